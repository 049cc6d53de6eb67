using CutLift.Modeling;
using static CutLift.Solving.Presolve.Reductions.RowAlgebra;

namespace CutLift.Solving.Presolve.Reductions;

/// <summary>
/// Projects out a continuous column with no cost that at most one row pushes up and one pushes down, as the deviation
/// in
/// <c>a·x + Ω·s ≤ b + t</c> and <c>‖Dx‖ ≤ s</c>. It has a value if each limit from below is under each from above.
/// </summary>
internal static class LinkingColumns
{
    public static bool Apply(Draft draft) => Apply(draft, draft.ContinuousColumns);

    /// <summary>The same for the columns that link a bare cone, <c>‖Dx‖ ≤ s</c>, to another row.</summary>
    public static bool ApplyToHeads(Draft draft) => Apply(draft, draft.ContinuousColumns.Where(j =>
        draft.RowsOf(j).Count == 2
            && draft.RowsOf(j).Exists(at => draft.Rows[at] is ConeRow { Terms: [_], Upper: 0 })));

    private static bool Apply(Draft draft, IEnumerable<int> columns)
    {
        bool changed = false;
        foreach (int j in columns)
        {
            if (draft.Costs[j] == 0 && draft.RowsOf(j).Count is 1 or 2 && draft.IsLinearIn(j))
            {
                changed |= TryProject(draft, j);
            }
        }

        return changed;
    }

    private static bool TryProject(Draft draft, int j)
    {
        int[] places = [.. draft.RowsOf(j)];
        Row?[] rows = Array.ConvertAll(places, place => AsUpper(draft.Rows[place]!));
        Row? below = Array.Find(rows, row => row is not null && CoefficientOf(row.LinearTerms, j) < 0);
        Row? above = Array.Find(rows, row => row is not null && CoefficientOf(row.LinearTerms, j) > 0);
        if ((below is null ? 0 : 1) + (above is null ? 0 : 1) < rows.Length
            || (below, above) is (ConeRow, not (null or LinearRow)) or (not (null or LinearRow), ConeRow))
        {
            return false;
        }

        Array.ForEach(places, place => draft.Replace(place, null));
        if (below is not null && above is not null)
        {
            draft.Add(below is ConeRow ? Cancelled(below, above, j) : Cancelled(above, below, j));
        }

        AddAtBound(draft, below, j, draft.Upper[j], other: above);
        AddAtBound(draft, above, j, draft.Lower[j], other: below);

        // A nonlinear row is the less forgiving, so the column takes its value from that.
        Row tight = below is null || (below is LinearRow && above is not (null or LinearRow)) ? above! : below;
        Func<double[], double> value = Solved(tight, j, tight.Range.Upper);
        draft.Remove(j, double.IsFinite(tight.Range.Upper) ? value : _ => 0);
        return true;
    }

    /// <summary>The positive sum of two rows in which the column cancels. Only the first may be a cone.</summary>
    private static Row Cancelled(Row first, Row second, int j)
    {
        // The linear row keeps its numbers and its name, since it is the one that the user thinks of.
        double factor = -CoefficientOf(second.LinearTerms, j) / CoefficientOf(first.LinearTerms, j);
        Term[] terms = Sum(Without(second.LinearTerms, j), factor, Without(first.LinearTerms, j));
        double upper = Sum(second.Range.Upper, factor * first.Range.Upper);
        Product[] products = [.. ProductsOf(second), .. Scaled(ProductsOf(first), factor)];
        return first is ConeRow cone
            ? new ConeRow(second.Name, terms, factor * cone.Scale, cone.Norm, upper)
            : Polynomial(second.Name, terms, products, double.NegativeInfinity, upper);
    }

    /// <summary>
    /// Adds a row with the column at the bound that suits it best, unless the other row keeps it from there.
    /// </summary>
    private static void AddAtBound(Draft draft, Row? row, int j, double bound, Row? other)
    {
        if (row is null || double.IsInfinity(bound) || (other is not null && KeepsFrom(draft, other, j, bound)))
        {
            return;
        }

        double upper = Sum(row.Range.Upper, -CoefficientOf(row.LinearTerms, j) * bound);
        draft.Add(With(row, Without(row.LinearTerms, j), double.NegativeInfinity, upper));
    }

    private static bool KeepsFrom(Draft draft, Row row, int j, double bound) =>
        draft.RangeOf(row.LinearTerms, without: j).Least + draft.RangeOfNonlinearPart(row).Least
        + (CoefficientOf(row.LinearTerms, j) * bound) >= row.Range.Upper;
}
