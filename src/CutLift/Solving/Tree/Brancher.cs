using CutLift.Diagrams.Exact;

namespace CutLift.Solving.Tree;

/// <summary>
/// Picks the variable to branch on. Pseudo-costs, which are the mean falls of the bound after a child's cuts, rank
/// the candidates, and a few pivots of each child's LP decide among the first.
/// </summary>
internal sealed class Brancher(NodeLp lp, PseudoCosts history, Fast.DiagramRows rows)
{
    private static readonly int MostProbed = Tune.Int("PROBED", 5), ProbePivots = Tune.Int("PIVOTS", 20);
    private static readonly double PseudoWeight = Tune.Real("PSEUDO", 0.5);

    private readonly double[] keys = new double[history.Variables];
    private readonly int[] candidates = new int[history.Variables];

    private static readonly double Heavy = Tune.Real("HEAVY", 1.5), WA = Tune.Real("WA", 0.3), WB = Tune.Real("WB", 0.5), Dyn = Tune.Real("DYN", 1), Wide = Tune.Real("WIDE", 0), PP = Tune.Real("PP", 1), Tune0 = Tune.Real("BASE", 0.1);
    private readonly double[] weights = new double[history.Variables];

    public PseudoCosts History => history;

    /// <summary>Chooses among the free variables, of which there must be one.</summary>
    public Branching Choose(ReadOnlySpan<sbyte> domain, double cutoff, CancellationToken stop)
    {
        Array.Fill(weights, 1e-9);
        Array.Clear(keys);
        for (int j = 0; j < domain.Length; j++)
        {
            keys[j] = lp.Point[j];
        }

        for (int row = 0; row < rows.Count; row++)
        {
            if (rows[row] is BinaryCone cone)
            {
                double price = Math.Pow(lp.RowPrice(row) + (Tune0 * 0.1), PP) * Math.Pow(rows.FixingsOf(row).Free + 1, Wide);
                int k = cone.Variables.Length;
                double[] x = new double[k], cross = new double[k], w = new double[k];
                for (int i = 0; i < k; i++)
                {
                    x[i] = lp.Point[cone.Variables[i]];
                }

                double square = cone.Norm.ValueAndCross(x, cross);
                for (int i = 0; i < k; i++)
                {
                    square += x[i] * (1 - x[i]) * cone.Norm.Gram(i, i);
                }

                double norm = Math.Sqrt(square + 1e-30), mean = 1e-30;
                for (int i = 0; i < k; i++)
                {
                    double length = cone.Norm.ColumnLength[i];
                    double effect = Dyn > 0 ? cone.Linear[i] + ((cross[i] + ((0.5 - x[i]) * length * length)) / norm) : cone.Linear[i] + (WA * length);
                    mean += w[i] = Math.Abs(effect) + (WB * length);
                }

                for (int i = 0; i < k; i++)
                {
                    weights[cone.Variables[i]] += price * w[i] * k / mean;
                }
            }
        }

        for (int j = 0; j < domain.Length; j++)
        {
            weights[j] = Math.Pow(weights[j], Heavy);
        }

        int count = Rank(domain);
        if (count == 0)
        {
            int any = domain.IndexOf(Domain.Free);
            return new Branching(any, lp.Point[any] > 0.5, IsForced: false);
        }

        (Branching best, double bestScore) = (new Branching(candidates[0], lp.Point[candidates[0]] > 0.5, false), -1);
        for (int i = 0; i < Math.Min(count, MostProbed) && lp.IsOptimal && !stop.IsCancellationRequested; i++)
        {
            int variable = candidates[i];
            double down = lp.Estimate - lp.Probe(variable, false, cutoff, ProbePivots);
            double up = double.IsInfinity(down) ? 0 : lp.Estimate - lp.Probe(variable, true, cutoff, ProbePivots);
            if (double.IsInfinity(down + up))
            {
                return new Branching(variable, double.IsInfinity(down), IsForced: true);
            }

            down += PseudoWeight * Expected(variable, false);
            up += PseudoWeight * Expected(variable, true);
            (down, up) = (down * weights[variable], up * weights[variable]);
            if (Score(down, up) > bestScore)
            {
                (best, bestScore) = (new Branching(variable, up < down, false), Score(down, up));
            }
        }

        return best;
    }

    private static double Score(double down, double up) => Math.Max(down, 1e-9) * Math.Max(up, 1e-9);

    private int Rank(ReadOnlySpan<sbyte> domain)
    {
        int count = 0;
        for (int variable = 0; variable < domain.Length; variable++)
        {
            if (domain[variable] == Domain.Free && lp.Point[variable] is > 1e-6 and < 1 - 1e-6)
            {
                (keys[count], candidates[count]) = (-Score(Expected(variable, false), Expected(variable, true)) * weights[variable] * weights[variable], variable);
                count++;
            }
        }

        keys.AsSpan(0, count).Sort(candidates.AsSpan(0, count));
        return count;
    }

    private double Expected(int variable, bool one) =>
        history.Expected(new Step(variable, one, one ? 1 - lp.Point[variable] : lp.Point[variable]));
}

/// <summary>A variable and the value to try first. If that is forced, the other holds no better solution.</summary>
internal readonly record struct Branching(int Variable, bool One, bool IsForced);
