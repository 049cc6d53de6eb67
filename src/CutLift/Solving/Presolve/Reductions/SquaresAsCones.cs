using CutLift.Modeling;

namespace CutLift.Solving.Presolve.Reductions;

/// <summary>
/// Turns a quadratic row with the square of a continuous column into the cone that it is. A variance that is a sum over
/// binaries is a sum of their squares too.
/// </summary>
internal static class SquaresAsCones
{
    public static bool Apply(Draft draft)
    {
        bool changed = false;
        for (int place = 0, count = draft.Rows.Count; place < count; place++)
        {
            if (draft.Rows[place] is QuadraticRow row && row.NonlinearVariables.Any(draft.IsContinuous)
                && (ConeOf(row, draft) ?? ConeOf(Folded(row, draft), draft)) is ConeRow cone)
            {
                draft.Replace(place, cone);
                changed = true;
            }
        }

        return changed;
    }

    /// <summary>Completing the square of a column that has a linear term too can cancel most of its digits.</summary>
    private static ConeRow? ConeOf(QuadraticRow row, Draft draft) =>
        row.Terms.Any(term => draft.IsContinuous(term.Variable))
            ? null
            : QuadraticCone.Of(row, j => (draft.Lower[j], draft.Upper[j]));

    private static QuadraticRow Folded(QuadraticRow row, Draft draft)
    {
        ILookup<bool, Term> terms = row.Terms.ToLookup(term => draft.IsBinary(term.Variable));
        IEnumerable<Product> squares =
            terms[true].Select(term => new Product(term.Variable, term.Variable, term.Coefficient));
        return new QuadraticRow(row.Name, terms[false], [.. row.Products, .. squares], row.Lower, row.Upper);
    }
}
