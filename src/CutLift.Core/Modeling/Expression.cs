using System.Numerics;
using System.Runtime.CompilerServices;

namespace CutLift.Modeling;

/// <summary>
/// A formula in the variables of one model: linear or quadratic, plus multiples of any <see cref="Norm"/>s.
/// Expressions never change, so they may be shared freely, and adding two takes constant time whatever their length.
/// </summary>
public abstract class Expression
{
    private protected Expression()
    {
    }

    /// <summary>The model whose variables occur here; null for a constant.</summary>
    internal abstract Model? Owner { get; }

    /// <summary>A number as an expression.</summary>
    /// <exception cref="ArgumentException">The number is NaN or infinite.</exception>
    public static implicit operator Expression(double constant) => new FlatExpression(null, [], Finite(constant));

    /// <summary>The sum.</summary>
    public static Expression operator +(Expression left, Expression right) => new LazySum(left, 1, right, 1);

    /// <summary>The difference.</summary>
    public static Expression operator -(Expression left, Expression right) => new LazySum(left, 1, right, -1);

    /// <summary>The negative.</summary>
    public static Expression operator -(Expression expression) => -1 * expression;

    /// <summary>A multiple.</summary>
    public static Expression operator *(double factor, Expression expression) =>
        new LazySum(expression, Finite(factor), FlatExpression.Zero, 0);

    /// <summary>A multiple.</summary>
    public static Expression operator *(Expression expression, double factor) => factor * expression;

    /// <summary>The product of two linear expressions, or of a constant and any expression.</summary>
    /// <exception cref="ArgumentException">The product would be more than quadratic.</exception>
    public static Expression operator *(Expression left, Expression right) => Flat(left).Times(Flat(right));

    /// <summary>A fraction.</summary>
    public static Expression operator /(Expression expression, double divisor) => Finite(divisor) != 0
        ? 1 / divisor * expression
        : throw new DivideByZeroException("An expression cannot be divided by zero.");

    /// <summary>The constraint that the left side is at most the right.</summary>
    public static Constraint operator <=(Expression left, Expression right) => new(left, right, equality: false);

    /// <summary>The constraint that the left side is at least the right.</summary>
    public static Constraint operator >=(Expression left, Expression right) => new(right, left, equality: false);

    /// <summary>The constraint that the two sides are equal. To test for null, write <c>is null</c>.</summary>
    public static Constraint operator ==(Expression left, Expression right) => new(left, right, equality: true);

    /// <summary>Not a constraint; C# only demands this operator beside <c>==</c>.</summary>
    [Obsolete("'!=' is no constraint. To test for null, write 'is not null'.", error: true)]
    public static Constraint operator !=(Expression left, Expression right) =>
        throw new NotSupportedException("'!=' is no constraint.");

    /// <summary>The sum of any number of variables or expressions; 0 if there are none.</summary>
    public static Expression Sum(params IEnumerable<Expression> expressions)
    {
        ArgumentNullException.ThrowIfNull(expressions);
        return expressions.Aggregate((Expression)FlatExpression.Zero, (sum, next) => sum + next);
    }

    /// <summary>The sum of each coefficient times the variable or expression in the same place.</summary>
    /// <exception cref="ArgumentException">The lengths differ, or a coefficient is NaN or infinite.</exception>
    public static Expression Dot<TNumber>(IEnumerable<TNumber> coefficients, IEnumerable<Expression> expressions)
        where TNumber : INumber<TNumber>
    {
        ArgumentNullException.ThrowIfNull(coefficients);
        ArgumentNullException.ThrowIfNull(expressions);
        TNumber[] factors = [.. coefficients];
        Expression[] parts = [.. expressions];
        if (factors.Length != parts.Length)
        {
            throw new ArgumentException($"There are {factors.Length} coefficients for {parts.Length} variables.");
        }

        Expression sum = FlatExpression.Zero;
        for (int i = 0; i < parts.Length; i++)
        {
            sum = new LazySum(sum, 1, parts[i], Finite(double.CreateChecked(factors[i])));
        }

        return sum;
    }

    /// <summary>The square root of the sum of the squares of linear expressions.</summary>
    /// <exception cref="ArgumentException">An entry is not linear.</exception>
    public static Expression Norm(params IEnumerable<Expression> entries)
    {
        ArgumentNullException.ThrowIfNull(entries);
        Model? owner = null;
        var norm = new List<NormEntry>();
        foreach (FlatExpression entry in entries.Select(Flat))
        {
            owner = CommonOwner(owner, entry.Owner);
            norm.Add(entry.IsLinear
                ? new NormEntry(entry.Terms, 0 - entry.Constant)
                : throw new ArgumentException($"Entry {norm.Count} of the norm is not linear.", nameof(entries)));
        }

        return new FlatExpression(owner, [], 0) { Norms = [new ScaledNorm(1, [.. norm])] };
    }

    /// <summary>Whether this is the very same object, so that variables and expressions serve as keys.</summary>
    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    internal static FlatExpression Flat(Expression expression)
    {
        ArgumentNullException.ThrowIfNull(expression);
        return expression.Flatten();
    }

    internal static double Finite(double number) => double.IsFinite(number)
        ? number
        : throw new ArgumentException(FormattableString.Invariant($"A model's numbers must be finite, not {number}."));

    internal static Model? CommonOwner(Model? first, Model? second) =>
        first is null || second is null || first == second
            ? first ?? second
            : throw new ArgumentException("Variables of two different models cannot be combined.");

    private protected abstract FlatExpression Flatten();
}
