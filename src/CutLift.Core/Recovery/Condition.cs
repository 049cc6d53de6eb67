using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary><c>Body + Scale·‖Entries‖ ≤ 0</c>: a row or a bound, over binaries and free helpers.</summary>
/// <param name="Name">The name of the row behind it.</param>
/// <param name="Body">Linear if there are entries; its products are of binaries.</param>
/// <param name="Forgiven">A violation that the checker is sure to forgive in the original model, at any point.</param>
internal sealed record Condition(string Name, Polynomial Body, double Forgiven)
{
    public Rounded Scale { get; init; } = 1;

    public Polynomial[] Entries { get; init; } = [];

    /// <summary>Whether it comes from a cone or a quadratic row, and so is to become a 0-1 row.</summary>
    public bool IsGoal { get; init; }

    /// <summary>Whether the checker judges this cone on its square, so that it forgives less of a long norm.</summary>
    public bool IsJudgedSquared { get; init; }

    /// <summary>Linear functions that never exceed the left side, such as <c>−t</c> for <c>‖y‖ − t</c>.</summary>
    public Polynomial[] Floors { get; init; } = [];

    public int Length => Entries.Append(Body).Sum(part => 1 + part.Monomials.Length);

    /// <summary>How far rounding may have moved the left side at a 0-1 point.</summary>
    public double Error =>
        Body.Error + (Scale.Error * NormOf(entry => entry.Size)) + (Scale.Value * NormOf(e => e.Error));

    /// <summary>No 0-1 point makes the scaled norm longer.</summary>
    public double LongestNorm => Scale.Size * NormOf(entry => Math.Max(entry.Most().Size, entry.Least().Size));

    /// <summary>The helpers that occur, each once.</summary>
    public int[] HelpersAmong(Domains domains)
    {
        var helpers = new List<int>();
        foreach (Polynomial part in Entries.Append(Body))
        {
            // Products are of binaries.
            foreach (Monomial monomial in part.Monomials)
            {
                if (domains.IsHelper(monomial.First))
                {
                    helpers.Add(monomial.First);
                }
            }
        }

        return [.. helpers.Distinct()];
    }

    /// <summary>Whether every 0-1 point is seen to satisfy this condition, which must be over binaries alone.</summary>
    public bool AlwaysHolds(CancellationToken cancellationToken)
    {
        Rounded most = Body.Most();
        if (Entries.Length > 0)
        {
            return most.Value + most.Error + (LongestNorm * (1 + 1e-12)) <= 0;
        }

        return most.Value <= 0 || (most.IsZero && most.Size <= Forgiven) || IsSumOfSquares(-Body, cancellationToken);
    }

    /// <summary>
    /// 1 if the left side never falls as the helper grows, −1 if it never rises, and otherwise 0. A helper may occur in
    /// the norm too, as both of a rotated cone's do, so long as the norm cannot outrun the body.
    /// </summary>
    public int Slope(int helper) =>
        Scale.Value * NormOf(entry => entry[helper].Value) <= Math.Abs(Body[helper].Value) * (1 + 1e-14)
            ? double.Sign(Body[helper].Value)
            : 0;

    public Condition Substitute(int helper, Polynomial value) => this with
    {
        Body = Body.Substitute(helper, value),
        Entries = Array.ConvertAll(Entries, entry => entry.Substitute(helper, value)),
        Floors = Array.ConvertAll(Floors, floor => floor.Substitute(helper, value)),
    };

    public static bool IsSumOfSquares(Polynomial function, CancellationToken cancellationToken) => !function.IsLinear
        && CompletedSquares.Of(function.Terms, function.Products, function.Constant.Value, cancellationToken)
            is { Negative: null, Constant: >= 0 };

    private double NormOf(Func<Polynomial, double> measure)
    {
        double norm = 0;
        foreach (Polynomial entry in Entries)
        {
            norm = double.Hypot(norm, measure(entry));
        }

        return norm;
    }
}
