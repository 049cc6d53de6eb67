using CutLift.Modeling;

namespace CutLift.Solving.Presolve.Reductions;

/// <summary>
/// In <c>g(x) = t²</c>, with g never negative and t from 0 up, a t that nothing wants large may as well be at least the
/// root. That makes the row convex. A solution's t is then brought down to the root.
/// </summary>
internal static class RootEqualities
{
    public static bool Apply(Draft draft)
    {
        bool changed = false;
        foreach (int t in draft.ContinuousColumns.Where(t => draft.Lower[t] == 0 && draft.Gain(t) <= 0))
        {
            if (draft.RowsOf(t).FindAll(place => !LetsFall(draft.Rows[place]!, t)) is [int only]
                && draft.Rows[only] is QuadraticRow row && RadicandOf(row, t, draft) is RootRow root)
            {
                bool isUpper = Array.Find(row.Products, pair => pair.First == t).Coefficient < 0;
                draft.Replace(only, RowAlgebra.With(
                    row,
                    row.Terms,
                    isUpper ? double.NegativeInfinity : row.Lower,
                    isUpper ? row.Upper : double.PositiveInfinity));
                draft.Settle(t, point => root.RootAt(point));
                changed = true;
            }
        }

        return changed;
    }

    private static bool LetsFall(Row row, int t) =>
        !row.NonlinearVariables.Contains(t) && !PushedColumns.Resists(row, t, -1);

    private static RootRow? RadicandOf(QuadraticRow row, int t, Draft draft)
    {
        if (row.Lower != row.Upper || !Array.TrueForAll(row.Terms, term => draft.IsBinary(term.Variable))
            || Array.FindAll(row.Products, pair => pair.First == t || pair.Second == t) is not [Product square]
            || square.First != square.Second)
        {
            return null;
        }

        double factor = -1 / square.Coefficient;
        var root = new RootRow(
            t,
            Term.Scaled(row.Terms, factor),
            [.. RowAlgebra.Scaled(Array.FindAll(row.Products, pair => pair != square), factor)],
            -factor * row.Upper);
        Product[] folded = Product.Collect(
            [.. root.Products,
                .. root.Terms.Select(term => new Product(term.Variable, term.Variable, term.Coefficient))]);
        bool hasNoNegativePart = Array.TrueForAll(folded, pair => pair.Coefficient > 0
            && (pair.First == pair.Second || (draft.IsBinary(pair.First) && draft.IsBinary(pair.Second))));
        return root.Constant >= 0 && (hasNoNegativePart || CompletedSquares.Of([], folded, 0) is { Negative: null })
            ? root
            : null;
    }
}
