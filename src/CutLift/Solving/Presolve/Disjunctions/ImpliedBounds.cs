using CutLift.Modeling;

namespace CutLift.Solving.Presolve.Disjunctions;

/// <summary>Bounds that every feasible point has: the variables' own, narrowed by the rows.</summary>
internal sealed class ImpliedBounds
{
    private const int MostPasses = 10;

    /// <summary>The share of a sum's terms that rounding may have changed it by.</summary>
    private const double Rounding = 1e-14;

    private readonly Model model;
    private readonly double[] lower, upper;

    /// <summary>The variables' own bounds.</summary>
    public ImpliedBounds(Model model)
    {
        this.model = model;
        lower = [.. model.Variables.Select(variable => variable.Lower)];
        upper = [.. model.Variables.Select(variable => variable.Upper)];
    }

    public static ImpliedBounds Propagated(Model model)
    {
        var bounds = new ImpliedBounds(model);
        IndicatorRow[][] byBinary =
            [.. model.Rows.OfType<IndicatorRow>().GroupBy(row => row.Condition.Variable, (_, rows) => rows.ToArray())];
        bool changed = true;
        for (int pass = 0; changed && pass < MostPasses; pass++)
        {
            changed = false;
            foreach (Row row in model.Rows.Where(row => row is LinearRow or ConeRow))
            {
                changed |= bounds.Narrow(row);
            }

            foreach (IndicatorRow[] rows in byBinary.Where(rows => rows.DistinctBy(row => row.Condition).Count() == 2))
            {
                changed |= bounds.NarrowEitherWay(rows);
            }
        }

        return bounds;
    }

    /// <summary>The most that the left side of a linear row or a cone can be.</summary>
    public double Most(Row row)
    {
        double norm = 0;
        foreach (NormEntry entry in row is ConeRow { Scale: > 0 } cone ? cone.Norm : [])
        {
            double longest = Math.Max(Most(entry.Terms, 1) - entry.Offset, Most(entry.Terms, -1) + entry.Offset);
            norm = double.Hypot(norm, ((ConeRow)row).Scale * longest);
        }

        return Most(row.LinearTerms, 1) + norm;
    }

    private double Most(Term[] terms, int sign) => terms.Sum(term => -Least(term, -sign));

    private double Least(Term term, int sign) =>
        sign * term.Coefficient * (sign * term.Coefficient > 0 ? lower : upper)[term.Variable];

    /// <summary>A norm is never negative, so a cone's linear part alone is under its side.</summary>
    private bool Narrow(Row row) => Narrow(row, 1, row.Range.Upper) | Narrow(row, -1, -row.Range.Lower);

    /// <summary>One binary's indicators hold either for 0 or for 1, so the wider of the two results is valid.</summary>
    private bool NarrowEitherWay(IndicatorRow[] rows)
    {
        int[] variables = [.. rows.SelectMany(row => row.Consequence.Support()).Distinct()];
        (double Lower, double Upper)[] before = Current();
        (double Lower, double Upper)[] atZero = Given(0), atOne = Given(1);
        Set([.. atZero.Zip(atOne, (a, b) => (Math.Min(a.Lower, b.Lower), Math.Max(a.Upper, b.Upper)))]);
        return !Current().SequenceEqual(before);

        (double Lower, double Upper)[] Current() => Array.ConvertAll(variables, j => (lower[j], upper[j]));

        (double Lower, double Upper)[] Given(int value)
        {
            Set(before);
            foreach (IndicatorRow row in rows.Where(row => row.ActiveValue == value))
            {
                Narrow(row.Consequence);
            }

            return Current();
        }

        void Set((double Lower, double Upper)[] ranges)
        {
            for (int k = 0; k < variables.Length; k++)
            {
                (lower[variables[k]], upper[variables[k]]) = ranges[k];
            }
        }
    }

    /// <summary>From <c>sign·terms ≤ side</c>. If one term has no least value, only that one gets a bound.</summary>
    private bool Narrow(Row row, int sign, double side)
    {
        if (double.IsInfinity(side))
        {
            return false;
        }

        Term[] terms = row.LinearTerms;
        double[] leasts = Array.ConvertAll(terms, term => Least(term, sign));
        int endless = leasts.Count(double.IsInfinity);
        double least = leasts.Where(double.IsFinite).Sum();
        double error = Rounding * (Math.Abs(side) + leasts.Where(double.IsFinite).Sum(Math.Abs));
        bool changed = false;
        for (int k = 0; k < terms.Length; k++)
        {
            if (endless == (double.IsFinite(leasts[k]) ? 0 : 1))
            {
                double room = side - least + (endless == 0 ? leasts[k] : 0);
                room = room == 0 ? 0 : room + error;
                changed |= Limit(terms[k].Variable, sign * terms[k].Coefficient, room, side);
            }
        }

        return changed;
    }

    /// <summary>Takes in <c>coefficient·x ≤ room</c>, but never crosses the bounds.</summary>
    private bool Limit(int j, double coefficient, double room, double side)
    {
        int direction = Math.Sign(coefficient);
        (double far, double near) = direction > 0 ? (upper[j], lower[j]) : (-lower[j], -upper[j]);
        double limit = model.Variables[j].IsIntegral
            ? Math.Floor(((room + (2e-9 * Math.Abs(side))) / Math.Abs(coefficient)) + Feasibility.Integrality)
            : room / Math.Abs(coefficient);
        limit = Math.Max(limit, near);
        if (!double.IsFinite(limit) || !(limit < far))
        {
            return false;
        }

        (direction > 0 ? upper : lower)[j] = (direction * limit) + 0.0;
        return true;
    }
}
