using CutLift.Modeling;

namespace CutLift.Solving.State;

/// <summary>
/// What a search asks of a solution. The feasibility rule forgives a share of a row's largest term, which for a big M
/// is as much as the rest of the row. Integers are exact, so here their linear terms earn no such share.
/// </summary>
internal static class SearchRule
{
    /// <summary>The share of a row's terms that their sum may lose to rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>Whether the row holds at a point whose integers are whole.</summary>
    public static bool Holds(Model model, Row row, ReadOnlySpan<double> point) =>
        Feasibility.Violation(model, row, point) == 0 && Overreach(model, row, point) == 0;

    /// <summary>The bounds and rows that a point misses, as the checker lists them.</summary>
    public static IReadOnlyList<Violation> Check(Model model, double[] point) =>
        Checker.Check(model, point) is [_, ..] faults
            ? faults
            : [.. model.Rows.Select(row => new Violation(ViolationKind.Row, row.Name, Overreach(model, row, point)))
                .Where(fault => fault.Amount > 0)];

    /// <summary>The violation of a row that holds only by the size of its integer terms, and otherwise 0.</summary>
    private static double Overreach(Model model, Row row, ReadOnlySpan<double> point)
    {
        if (row is not (LinearRow or ConeRow))
        {
            return 0;
        }

        (double linear, double size, double largest, bool isMixed) = (0, 0, row.Floor, false);
        foreach ((int j, double coefficient) in row.LinearTerms)
        {
            double term = coefficient * point[j];
            (linear, size) = (linear + term, size + Math.Abs(term));
            if (!model.Variables[j].IsIntegral)
            {
                (largest, isMixed) = (Math.Max(largest, Math.Abs(term)), true);
            }
        }

        if (!isMixed)
        {
            return 0;
        }

        double value = row is ConeRow ? row.ValueAt(point) : linear;
        double excess = Math.Max(value - row.Range.Upper, row.Range.Lower - value);
        return excess > (Feasibility.Continuous * Math.Max(largest, value - linear)) + (Rounding * size) ? excess : 0;
    }
}
