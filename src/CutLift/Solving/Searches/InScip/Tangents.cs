using CutLift.Modeling;

namespace CutLift.Solving.Searches.InScip;

/// <summary>
/// The linear inequality that a convex row implies at a point that violates it, over variables of any kind.
/// </summary>
internal static class Tangents
{
    /// <summary>The inequality <c>terms ≤ rightSide</c>, or null for a row that is not known to be convex.</summary>
    public static (Term[] Terms, double RightSide)? Of(Model model, Row row, double[] point) => row switch
    {
        LinearRow linear when Dot(linear.Terms, point) > linear.Upper => (linear.Terms, linear.Upper),
        LinearRow linear => ([.. Times(linear.Terms, -1)], -linear.Lower),
        ConeRow cone => Of(cone, point),
        QuadraticRow quadratic when quadratic.AsCone(model) is ConeRow cone => Of(cone, point),
        _ => null,
    };

    /// <summary>
    /// For the unit vector u along <c>Dx − h</c> at the point, <c>u·(Dx − h)</c> is at most the norm everywhere.
    /// </summary>
    private static (Term[] Terms, double RightSide) Of(ConeRow cone, double[] point)
    {
        double[] entries = Array.ConvertAll(cone.Norm, entry => Dot(entry.Terms, point) - entry.Offset);
        double norm = entries.Aggregate(0.0, double.Hypot), rightSide = cone.Upper;
        var terms = new List<Term>(cone.Terms);
        for (int k = 0; k < entries.Length && norm > 0; k++)
        {
            double weight = cone.Scale * entries[k] / norm;
            terms.AddRange(Times(cone.Norm[k].Terms, weight));
            rightSide += weight * cone.Norm[k].Offset;
        }

        return (Term.Collect(terms), rightSide);
    }

    private static double Dot(Term[] terms, double[] point) =>
        terms.Sum(term => term.Coefficient * point[term.Variable]);

    private static IEnumerable<Term> Times(Term[] terms, double factor) =>
        terms.Select(term => term with { Coefficient = factor * term.Coefficient });
}
