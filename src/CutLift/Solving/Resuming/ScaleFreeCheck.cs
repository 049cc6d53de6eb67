using CutLift.Modeling;

namespace CutLift.Solving.Resuming;

/// <summary>
/// Judges a point against the size of each row's own terms. The feasibility rule forgives 1e-6 in any row with a
/// continuous variable, which in small units can be the whole row, and solutions of format 1 may owe their value to it.
/// </summary>
internal static class ScaleFreeCheck
{
    /// <summary>Both are far above what an engine's tolerance and rounding leave in a sound solution.</summary>
    private const double Share = 1e-4, Noise = 1e-12;

    /// <summary>The name of a row that the point misses by a real share of its terms, or null.</summary>
    public static string? FindMissedRow(Model model, double[] point)
    {
        // An integer at 0 counts with its coefficient, which tells the row's unit all the same.
        double[] sizes =
            [.. model.Variables.Select(each => Math.Max(Math.Abs(point[each.Index]), each.IsIntegral ? 1 : 0))];
        return model.Rows.FirstOrDefault(row => row switch
        {
            LinearRow linear => Misses(Sum(linear.Terms, []), linear.Lower, linear.Upper),
            QuadraticRow square => Misses(Sum(square.Terms, square.Products), square.Lower, square.Upper),
            ConeRow cone => Misses(WithNorm(cone), double.NegativeInfinity, cone.Upper),
            _ => false,
        })?.Name;

        Activity Sum(Term[] terms, Product[] products) => new(
            terms.Sum(term => term.Coefficient * point[term.Variable])
            + products.Sum(each => each.Coefficient * point[each.First] * point[each.Second]),
            terms.Sum(term => Math.Abs(term.Coefficient) * sizes[term.Variable])
            + products.Sum(each => Math.Abs(each.Coefficient) * sizes[each.First] * sizes[each.Second]));

        Activity WithNorm(ConeRow cone)
        {
            Activity linear = Sum(cone.Terms, []);
            double squares = cone.Norm.Sum(entry => Math.Pow(Sum(entry.Terms, []).Value - entry.Offset, 2));
            double norm = cone.Scale * Math.Sqrt(squares);
            return new Activity(linear.Value + norm, linear.Size + norm);
        }
    }

    private static bool Misses(Activity activity, double lower, double upper) =>
        Math.Max(lower - activity.Value, activity.Value - upper) > (Share * activity.Size) + Noise;

    private readonly record struct Activity(double Value, double Size);
}
