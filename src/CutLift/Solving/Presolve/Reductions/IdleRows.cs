using CutLift.Modeling;

namespace CutLift.Solving.Presolve.Reductions;

/// <summary>
/// Drops the sides of linear rows that the bounds imply, and turns a row of one continuous column into bounds.
/// </summary>
internal static class IdleRows
{
    public static bool Apply(Draft draft)
    {
        bool changed = false;
        for (int place = 0, count = draft.Rows.Count; place < count; place++)
        {
            if (draft.Rows[place] is not LinearRow row)
            {
                continue;
            }

            (double least, double most) = draft.RangeOf(row.Terms);
            (bool needsLower, bool needsUpper) = (!(least >= row.Lower), !(most <= row.Upper));
            if (!(needsLower || needsUpper) || TryAsBounds(draft, row))
            {
                draft.Replace(place, null);
                changed = true;
            }
            else if (row.Lower < row.Upper && double.IsFinite(row.Upper - row.Lower) && needsLower != needsUpper)
            {
                (double lower, double upper) =
                    needsLower ? (row.Lower, double.PositiveInfinity) : (double.NegativeInfinity, row.Upper);
                draft.Replace(place, new LinearRow(row.Name, row.Terms, lower, upper));
                changed = true;
            }
        }

        return changed;
    }

    /// <summary>Bounds that would cross are left to the search, which knows what the rule forgives.</summary>
    private static bool TryAsBounds(Draft draft, LinearRow row)
    {
        if (row.Terms is not [(int j, double coefficient)] || !draft.IsContinuous(j))
        {
            return false;
        }

        double lower = Math.Max(draft.Lower[j], (coefficient > 0 ? row.Lower : row.Upper) / coefficient);
        double upper = Math.Min(draft.Upper[j], (coefficient > 0 ? row.Upper : row.Lower) / coefficient);
        if (!(upper - lower >= 0))
        {
            return false;
        }

        (draft.Lower[j], draft.Upper[j]) = (lower, upper);
        return true;
    }
}
