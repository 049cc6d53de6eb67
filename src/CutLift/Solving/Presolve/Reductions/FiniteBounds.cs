using CutLift.Modeling;
using static CutLift.Solving.Presolve.Reductions.RowAlgebra;

namespace CutLift.Solving.Presolve.Reductions;

/// <summary>
/// Finds bounds for columns that have none, or generous ones: how far their rows let them go, and how far they ever
/// need to go if the objective holds them back. A continuous bound keeps a margin, so that it never binds.
/// </summary>
internal static class FiniteBounds
{
    private const int MostPasses = 20;
    private const double Margin = 1e-4;

    public static bool Apply(Draft draft)
    {
        bool changed = true;
        int pass = 0;
        for (; changed && pass < MostPasses; pass++)
        {
            changed = false;
            foreach (Row row in draft.Rows.OfType<Row>())
            {
                changed |= FromRow(draft, row);
            }

            foreach (int j in draft.Columns.Where(draft.IsLinearIn))
            {
                changed |= draft.Gain(j) <= 0 && FromNeed(draft, j, 1);
                changed |= draft.Gain(j) >= 0 && FromNeed(draft, j, -1);
            }
        }

        return pass > 1;
    }

    private static bool FromRow(Draft draft, Row row)
    {
        bool hasNorm = row is ConeRow { Scale: > 0 } && !row.NonlinearVariables.All(draft.IsBinary);
        if (!hasNorm && Array.TrueForAll(row.LinearTerms, term => draft.IsBinary(term.Variable)))
        {
            return false;
        }

        (double least, double most) = draft.RangeOfNonlinearPart(row);
        bool changed = FromSum(draft, row.LinearTerms, row.Range.Upper - least)
            | FromSum(draft, Term.Scaled(row.LinearTerms, -1), most - row.Range.Lower);
        if (hasNorm && row is ConeRow cone)
        {
            // No entry is longer than the norm.
            double longest = (cone.Upper - draft.RangeOf(cone.Terms).Least) / cone.Scale;
            foreach (NormEntry entry in cone.Norm)
            {
                changed |= FromSum(draft, entry.Terms, longest + entry.Offset)
                    | FromSum(draft, Term.Scaled(entry.Terms, -1), longest - entry.Offset);
            }
        }

        return changed;
    }

    /// <summary>Bounds from <c>terms ≤ side</c>. If one term has no least value, only that one gets a bound.</summary>
    private static bool FromSum(Draft draft, Term[] terms, double side)
    {
        double least = 0, size = Math.Abs(side);
        int endless = 0;
        foreach (Term term in terms)
        {
            double own = LeastOf(term);
            endless += double.IsFinite(own) ? 0 : 1;
            least += double.IsFinite(own) ? own : 0;
            size += double.IsFinite(own) ? Math.Abs(own) : 0;
        }

        bool changed = false;
        foreach (Term term in terms.Where(term => !draft.IsBinary(term.Variable) && double.IsFinite(side)))
        {
            double own = LeastOf(term);
            if (endless == (double.IsFinite(own) ? 0 : 1))
            {
                double room = side - least + (double.IsFinite(own) ? own : 0) + (2e-9 * size);
                changed |= Limit(
                    draft, term.Variable, Math.Sign(term.Coefficient), room / Math.Abs(term.Coefficient), false);
            }
        }

        return changed;

        double LeastOf(Term term) =>
            term.Coefficient * (term.Coefficient > 0 ? draft.Lower[term.Variable] : draft.Upper[term.Variable]);
    }

    /// <summary>Past the value at which all rows that it helps hold anyway, a column only does harm.</summary>
    private static bool FromNeed(Draft draft, int j, int direction)
    {
        double need = direction > 0 ? draft.Lower[j] : -draft.Upper[j];
        foreach (Row row in draft.RowsOf(j).Select(place => draft.Rows[place]!))
        {
            if (PushedColumns.Resists(row, j, -direction))
            {
                double slope = direction * CoefficientOf(row.LinearTerms, j);
                (double least, double most) = draft.RangeOf(row.LinearTerms, without: j);
                (double less, double more) = draft.RangeOfNonlinearPart(row);
                double excess = slope < 0 ? most + more - row.Range.Upper : row.Range.Lower - least - less;
                need = Math.Max(need, excess / Math.Abs(slope));
            }
        }

        return Limit(draft, j, direction, need, roundsOut: true);
    }

    /// <summary>Takes <c>direction·x ≤ limit</c> as a bound, if that at least halves the column's range.</summary>
    private static bool Limit(Draft draft, int j, int direction, double limit, bool roundsOut)
    {
        (double far, double near) = direction > 0
            ? (draft.Upper[j], draft.Lower[j])
            : (-draft.Lower[j], -draft.Upper[j]);
        limit = draft.IsContinuous(j) ? limit + (Margin * Math.Abs(limit))
            : roundsOut ? Math.Ceiling(limit + (1e-12 * Math.Abs(limit)))
            : Math.Floor(limit + 1e-6);

        // A limit that leaves no value is left to the search, which knows what the rule forgives.
        limit = Math.Max(limit, near);
        if (!double.IsFinite(limit) || !(limit < far) || (double.IsFinite(far) && !(limit - near <= (far - near) / 2)))
        {
            return false;
        }

        (direction > 0 ? draft.Upper : draft.Lower)[j] = (direction * limit) + 0.0;
        return true;
    }
}
