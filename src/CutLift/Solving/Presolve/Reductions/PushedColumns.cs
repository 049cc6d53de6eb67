using CutLift.Modeling;
using static CutLift.Solving.Presolve.Reductions.RowAlgebra;

namespace CutLift.Solving.Presolve.Reductions;

/// <summary>
/// A column goes as far as the objective pushes it. If no row stands in its way, that is its bound. If it is continuous
/// and its one row always stops it before that, the row is an equality.
/// </summary>
internal static class PushedColumns
{
    public static bool Apply(Draft draft)
    {
        bool changed = false;
        foreach (int j in draft.Columns)
        {
            if (draft.Lower[j] < draft.Upper[j] && draft.IsLinearIn(j))
            {
                changed |= (draft.Gain(j) <= 0 && Push(draft, j, -1)) || (draft.Gain(j) >= 0 && Push(draft, j, 1));
            }
        }

        return changed;
    }

    /// <summary>Whether a row has a side that moving a column of its linear part this way works against.</summary>
    public static bool Resists(Row row, int j, int direction) =>
        double.IsFinite(direction * CoefficientOf(row.LinearTerms, j) > 0 ? row.Range.Upper : row.Range.Lower);

    private static bool Push(Draft draft, int j, int direction)
    {
        double bound = direction > 0 ? draft.Upper[j] : draft.Lower[j];
        List<int> places = draft.RowsOf(j);
        if (!places.Exists(place => Resists(draft.Rows[place]!, j, direction)))
        {
            bool isIdle = places.Count == 0 && draft.Costs[j] == 0;
            bound = isIdle ? Math.Clamp(0, draft.Lower[j], draft.Upper[j]) : bound;
            (draft.Lower[j], draft.Upper[j]) = double.IsFinite(bound)
                ? (bound, bound)
                : (draft.Lower[j], draft.Upper[j]);
            return double.IsFinite(bound);
        }

        if (draft.Costs[j] == 0 || !draft.IsContinuous(j) || places is not [int only]
            || AsUpper(draft.Rows[only]!) is not LinearRow row
            || draft.RangeOf(row.Terms, without: j).Least + (CoefficientOf(row.Terms, j) * bound) < row.Upper)
        {
            return false;
        }

        draft.Replace(only, new LinearRow(row.Name, row.Terms, row.Upper, row.Upper));
        return true;
    }
}
