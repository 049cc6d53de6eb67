namespace CutLift.Modeling;

/// <summary>A comparison of two expressions. It has no effect until it is added to a <see cref="Model"/>.</summary>
public sealed class Constraint
{
    private readonly bool equality;

    /// <summary>States <c>smaller ≤ larger</c>, or that the two are equal.</summary>
    internal Constraint(Expression smaller, Expression larger, bool equality)
    {
        Difference = Expression.Flat(Expression.Flat(smaller) - Expression.Flat(larger));
        this.equality = equality;
    }

    internal FlatExpression Difference { get; }

    internal double Lower => equality ? 0 : double.NegativeInfinity;
}
