using CutLift.Modeling;

namespace CutLift.Solving.Presolve.Reductions;

/// <summary>
/// A column t in a <see cref="RootRow"/> that nothing wants large is the root. If it only takes room in one linear row
/// over binaries, that row is squared and t goes. Otherwise t needs to be no larger than any root.
/// </summary>
internal static class Roots
{
    public static bool Apply(Draft draft)
    {
        bool changed = false;
        for (int place = 0; place < draft.Rows.Count; place++)
        {
            if (draft.Rows[place] is QuadraticRow row
                && RootRow.Of(draft.Source, row, j => draft.Lower[j]) is RootRow root
                && draft.Columns.Contains(root.Column))
            {
                int[] others = [.. draft.RowsOf(root.Column).Where(other => other != place)];
                changed |= IsHeldDown(draft, root.Column, others)
                    && ((others is [int only] && TrySquare(draft, root, place, only)) || TryBound(draft, root));
            }
        }

        return changed;
    }

    private static bool IsHeldDown(Draft draft, int column, int[] places) => draft.Gain(column) <= 0
        && places.All(place => draft.Rows[place] is LinearRow row && !PushedColumns.Resists(row, column, -1));

    /// <summary>The bound keeps a margin, so that it never binds.</summary>
    private static bool TryBound(Draft draft, RootRow root)
    {
        double most = Math.Max(draft.Lower[root.Column], 1.001 * Math.Sqrt(MostOf(root)));
        bool isTighter = most < draft.Upper[root.Column] / 2;
        draft.Upper[root.Column] = isTighter ? most : draft.Upper[root.Column];
        return isTighter;
    }

    private static double MostOf(RootRow root) => Math.Max(0, root.Constant)
        + root.Terms.Sum(term => Math.Max(0, term.Coefficient))
        + root.Products.Sum(pair => Math.Max(0, pair.Coefficient));

    /// <summary><c>a·x + t ≤ b</c> and <c>g(x) ≤ t²</c> become <c>a·x ≤ b</c> and <c>g(x) ≤ (b − a·x)²</c>.</summary>
    private static bool TrySquare(Draft draft, RootRow root, int rootPlace, int linearPlace)
    {
        int t = root.Column;
        if (draft.Costs[t] != 0 || draft.Lower[t] != 0
            || RowAlgebra.AsUpper(draft.Rows[linearPlace]!) is not LinearRow row
            || row.Terms.Length > SquaresBelow.MostVariables || row.Terms.Length > Math.Sqrt(8 * root.Products.Length)
            || !row.Terms.All(term => term.Variable == t || draft.IsBinary(term.Variable)))
        {
            return false;
        }

        double room = RowAlgebra.CoefficientOf(row.Terms, t), b = row.Upper / room;
        Term[] binaries = Array.FindAll(row.Terms, term => term.Variable != t), mean = Term.Scaled(binaries, 1 / room);
        double longest = b - draft.RangeOf(mean).Least;
        var squared = new QuadraticRow(
            draft.Rows[rootPlace]!.Name,
            [.. root.Terms, .. Term.Scaled(mean, 2 * b)],
            root.Products.Concat(mean.SelectMany(
                _ => mean, (i, j) => new Product(i.Variable, j.Variable, -i.Coefficient * j.Coefficient))),
            double.NegativeInfinity,
            (b * b) - root.Constant);
        if (draft.Upper[t] < Math.Min(longest, Math.Sqrt(MostOf(root)))
            || WithinTheRule(squared, root, draft.Rows[rootPlace]!) is not Row kept)
        {
            return false;
        }

        draft.Replace(rootPlace, kept);
        draft.Replace(linearPlace, new LinearRow(row.Name, binaries, double.NegativeInfinity, row.Upper));
        draft.Remove(t, point => Math.Min(root.RootAt(point), b - Term.Dot(mean, point)));
        return true;
    }

    /// <summary>
    /// The squared row, allowing no more than its own rounding needs; null if even that is more than the original row
    /// forgives. That is a share of its largest term, which at any point but 0 is at least its least variance.
    /// </summary>
    private static QuadraticRow? WithinTheRule(QuadraticRow squared, RootRow root, Row original)
    {
        double weight = Math.Abs(RowAlgebra.ProductsOf(original).Single(pair => pair.First == root.Column).Coefficient);
        double least = root.Products.Where(pair => pair.First == pair.Second).Select(pair => pair.Coefficient)
            .DefaultIfEmpty().Min();
        double forgiven = Feasibility.Continuous * Math.Max(original.Floor / weight, least);
        double size = RowNumbers.Of(squared).Size + Math.Abs(squared.Upper);
        double rounding = 1e-15 * ((RowNumbers.Of(original).Size / weight) + Math.Abs(root.Constant));
        double upper = squared.Upper - (1e-9 * Math.Abs(squared.Upper)) + rounding;
        return 2 * ((1e-13 * size) + rounding) <= forgiven && !double.IsInteger(upper)
            ? new QuadraticRow(squared.Name, squared.Terms, squared.Products, double.NegativeInfinity, upper)
            : null;
    }
}
