using CutLift.Cuts.Local;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Rows;

/// <summary>
/// The linear inequality that a convex row implies at a point that violates it, over variables of any kind.
/// </summary>
internal static class Tangents
{
    /// <summary>The inequality <c>terms ≤ rightSide</c>, or null for a row that is not known to be convex.</summary>
    public static (Term[] Terms, double RightSide)? Of(Model model, Row row, ReadOnlySpan<double> point) => row switch
    {
        LinearRow linear when IsNearerUpper(linear, point) => (linear.Terms, linear.Upper),
        LinearRow linear => (Term.Scaled(linear.Terms, -1), -linear.Lower),
        ConeRow cone => Of(cone, point),
        QuadraticRow quadratic when quadratic.AsCone(model) is ConeRow cone => Of(cone, point),
        _ => null,
    };

    /// <summary>Whether the upper side is the one that the point comes nearer to breaking, or breaks more.</summary>
    public static bool IsNearerUpper(Row row, ReadOnlySpan<double> point) =>
        row.ValueAt(point) is double value && value - row.Range.Upper > row.Range.Lower - value;

    /// <summary>Writes the tangent as a cut for a box with finite bounds. False if the row has none.</summary>
    public static bool Write(Model model, Row row, Box box, ReadOnlySpan<double> point, CutBuffer cut) =>
        Of(model, row, point) is (Term[] terms, double rightSide) && Write(row, terms, rightSide, box, cut);

    /// <summary>
    /// Writes an inequality that follows from a row as a cut, with room for rounding and for what the rule allows.
    /// Fixed columns move to the right side, so that a big M cannot swamp the rest in the LP.
    /// </summary>
    public static bool Write(Row row, Term[] terms, double rightSide, Box box, CutBuffer cut)
    {
        double side = row is ConeRow cone ? cone.Upper : rightSide, magnitude = 1;
        bool integral = true;
        cut.Start(terms.Length, rightSide);
        foreach ((int variable, double coefficient) in terms)
        {
            bool isFixed = box.IsIntegral(variable) && !box.IsOpen(variable);
            cut.RightSide -= isFixed ? coefficient * box.Lower(variable) : 0;
            cut.Add(variable, isFixed ? 0 : coefficient);
            magnitude = Math.Max(magnitude, box.IsIntegral(variable) ? box.Magnitude(variable) : 0);
            integral &= box.IsIntegral(variable);
        }

        double rounding = 1e-14 * ((magnitude * RowNumbers.Of(row).Size) + Math.Abs(side));
        cut.RightSide += rounding + (integral ? Feasibility.Allowance(row, side) : 0);
        cut.Normalize(binaries: 0);
        return double.IsFinite(cut.RightSide);
    }

    /// <summary>
    /// For the unit vector u along <c>Dx − h</c> at the point, <c>u·(Dx − h)</c> is at most the norm everywhere.
    /// </summary>
    private static (Term[] Terms, double RightSide) Of(ConeRow cone, ReadOnlySpan<double> point)
    {
        double[] entries = new double[cone.Norm.Length];
        double norm = 0, rightSide = cone.Upper;
        for (int k = 0; k < entries.Length; k++)
        {
            entries[k] = Term.Dot(cone.Norm[k].Terms, point) - cone.Norm[k].Offset;
            norm = double.Hypot(norm, entries[k]);
        }

        var terms = new List<Term>(cone.Terms);
        for (int k = 0; k < entries.Length && norm > 0; k++)
        {
            double weight = cone.Scale * entries[k] / norm;
            terms.AddRange(Term.Scaled(cone.Norm[k].Terms, weight));
            rightSide += weight * cone.Norm[k].Offset;
        }

        return (Term.Collect(terms), rightSide);
    }
}
