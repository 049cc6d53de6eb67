using MathNet.Numerics.Distributions;

namespace CutLift.Modeling;

/// <summary>
/// Uncertain coefficients ξ, such as costs or loads, with a joint normal distribution. They make chance constraints:
/// <c>ξ·x ≤ b</c> holds with probability p exactly where <c>μ·x + Φ⁻¹(p)·√(xᵀΣx) ≤ b</c>, which is a cone.
/// </summary>
public sealed class NormalCoefficients
{
    private readonly double[] means;

    /// <summary>The rows of a matrix D with <c>DᵀD = Σ</c>, over the places of the coefficients.</summary>
    private readonly Term[][] root;

    private NormalCoefficients(double[] means, Term[][] root) => (this.means, this.root) = (means, root);

    /// <summary>Independent coefficients, from their means and standard deviations.</summary>
    /// <exception cref="ArgumentException">The lengths differ, or a deviation is negative or not finite.</exception>
    public static NormalCoefficients Independent(IEnumerable<double> means, IEnumerable<double> standardDeviations)
    {
        double[] centre = FiniteCopy(means), deviations = FiniteCopy(standardDeviations);
        if (deviations.Length != centre.Length)
        {
            throw new ArgumentException($"There are {deviations.Length} deviations for {centre.Length} means.");
        }

        return Array.FindIndex(deviations, deviation => deviation < 0) is >= 0 and int place
            ? throw new ArgumentException($"Standard deviation {place} is negative.", nameof(standardDeviations))
            : new(centre, [.. deviations.Select((deviation, i) => new[] { new Term(i, deviation) })]);
    }

    /// <summary>Correlated coefficients, from their means and covariance matrix, which may be singular.</summary>
    /// <exception cref="ArgumentException">
    /// The matrix has the wrong size, or is not finite, symmetric and positive semidefinite.
    /// </exception>
    public static NormalCoefficients Correlated(IEnumerable<double> means, double[,] covariance)
    {
        ArgumentNullException.ThrowIfNull(covariance);
        double[] centre = FiniteCopy(means);
        (int rows, int columns) = (covariance.GetLength(0), covariance.GetLength(1));
        return rows == centre.Length && columns == centre.Length
            ? new(centre, Covariance.Root(covariance))
            : throw new ArgumentException(
                $"The covariance matrix is {rows} by {columns}, but there are {centre.Length} means.",
                nameof(covariance));
    }

    /// <summary>The constraint that <c>ξ·x ≤ limit</c> holds with at least this probability.</summary>
    /// <param name="variables">x: a variable or a linear expression for each coefficient.</param>
    /// <param name="limit">A number or a linear expression.</param>
    /// <param name="probability">At least 0.5 and below 1.</param>
    public Constraint SumAtMost(IEnumerable<Expression> variables, Expression limit, double probability) =>
        Tail(variables, probability, 1) <= limit;

    /// <summary>The constraint that <c>ξ·x ≥ limit</c> holds with at least this probability.</summary>
    /// <inheritdoc cref="SumAtMost" path="/param"/>
    public Constraint SumAtLeast(IEnumerable<Expression> variables, Expression limit, double probability) =>
        Tail(variables, probability, -1) >= limit;

    /// <summary>
    /// The value that <c>ξ·x</c> stays under with this probability: <c>μ·x + Φ⁻¹(p)·√(xᵀΣx)</c>. Minimise a high
    /// quantile of a cost, or maximise a low one of a return, which is minus its value at risk.
    /// </summary>
    /// <param name="variables">x: a variable or a linear expression for each coefficient.</param>
    /// <param name="probability">Above 0 and below 1.</param>
    public Expression Quantile(IEnumerable<Expression> variables, double probability)
    {
        ArgumentNullException.ThrowIfNull(variables);
        return probability is > 0 and < 1
            ? MeanPlus(Normal.InvCDF(0, 1, probability), [.. variables])
            : throw new ArgumentOutOfRangeException(
                nameof(probability), probability, "The probability must be above 0 and below 1.");
    }

    private static double[] FiniteCopy(IEnumerable<double> numbers)
    {
        ArgumentNullException.ThrowIfNull(numbers);
        return [.. numbers.Select(Expression.Finite)];
    }

    private Expression Tail(IEnumerable<Expression> variables, double probability, int side)
    {
        ArgumentNullException.ThrowIfNull(variables);
        if (probability is not (>= 0.5 and < 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(probability),
                probability,
                "The probability must be at least 0.5, or the constraint is no cone, and below 1, which no normal "
                + "distribution reaches.");
        }

        return MeanPlus(side * Normal.InvCDF(0, 1, probability), [.. variables]);
    }

    private Expression MeanPlus(double deviations, Expression[] x)
    {
        Expression mean = Expression.Dot(means, x);
        Expression deviation = Expression.Norm(root.Select(row =>
            Expression.Dot(row.Select(term => term.Coefficient), row.Select(term => x[term.Variable]))));
        return mean + (deviations * deviation);
    }
}
