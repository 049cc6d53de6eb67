using CutLift.Solving.Relaxations;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>
/// Picks the variable to branch on. Weights and pseudo-costs rank the candidates, and a few pivots of each child's LP
/// decide among the first.
/// </summary>
internal sealed class Brancher(NodeSolver solver, PseudoCosts history, SolveContext context)
{
    private const int MostProbed = 5, ProbePivots = 20;
    private const double PseudoWeight = 0.5, WeightPower = 3;

    private readonly NodeLp lp = solver.Lp;
    private readonly Box box = solver.Box;
    private readonly VariableWeights weights = new(solver.Rows, solver.Box.Length);
    private readonly TableTrials tables = new(solver, history, context);
    private readonly double[] keys = new double[history.Variables];
    private readonly int[] candidates = new int[history.Variables];
    private readonly int mostProbed = context.Options.Without.HasFlag(Ingredients.Probing) ? 0 : MostProbed;
    private readonly double weightPower = context.Options.Without.HasFlag(Ingredients.Weights) ? 0 : WeightPower;

    public PseudoCosts History => history;

    /// <summary>
    /// The children of the solver's node, the more promising one last. Where probing rules one out, the node becomes
    /// the other and is bounded again. There are none if that closes it, or tables do. After a stop, the node itself
    /// may come back.
    /// </summary>
    public OpenNode[] Branch()
    {
        if (box.HasChoice && tables.Finish(weights))
        {
            solver.Close();
            return [];
        }

        while (box.HasChoice)
        {
            (int variable, bool up, bool isForced) = Choose();
            if (!isForced)
            {
                Basis basis = lp.Save();
                return [Child(basis, variable, !up), Child(basis, variable, up)];
            }

            (double lower, double upper) = Side(variable, up);
            box.Set(variable, lower, upper);
            if (!solver.Settle() || !solver.Cut(atRoot: false))
            {
                return [];
            }
        }

        return [solver.Save()];
    }

    private Choice Choose()
    {
        int count = Rank(), first = count > 0 ? candidates[0] : LeastIntegral();
        var best = new Choice(first, lp.Point[first] > Floor(first) + 0.5, IsForced: false);
        double bestScore = -1;
        for (int i = 0; i < Math.Min(count, mostProbed) && lp is { IsOptimal: true, IsQuick: true }
            && !context.Stop.IsCancellationRequested; i++)
        {
            int variable = candidates[i];
            double down = ProbedFall(variable, false), up = double.IsInfinity(down) ? 0 : ProbedFall(variable, true);
            if (double.IsInfinity(down + up))
            {
                return new Choice(variable, double.IsInfinity(down), IsForced: true);
            }

            down += PseudoWeight * Expected(variable, false);
            up += PseudoWeight * Expected(variable, true);
            if (Score(variable, down, up) > bestScore)
            {
                (best, bestScore) = (new Choice(variable, up < down, IsForced: false), Score(variable, down, up));
            }
        }

        return best;
    }

    /// <summary>Sorts the fractional variables by their expected scores, and counts them.</summary>
    private int Rank()
    {
        weights.Update(lp);
        int count = 0;
        for (int variable = 0; variable < keys.Length; variable++)
        {
            if (box.IsOpen(variable) && lp.Point[variable] - Floor(variable) is > 1e-6 and < 1 - 1e-6)
            {
                keys[count] = -Score(variable, Expected(variable, false), Expected(variable, true));
                candidates[count++] = variable;
            }
        }

        keys.AsSpan(0, count).Sort(candidates.AsSpan(0, count));
        return count;
    }

    /// <summary>At a point that is integral within the tolerance, a big M may live on what is left.</summary>
    private int LeastIntegral() => Enumerable.Range(0, box.Length).Where(box.IsOpen).MaxBy(j =>
        j >= keys.Length ? -1 : Math.Abs(lp.Point[j] - Math.Round(lp.Point[j])) + (1e-13 * Math.Min(1, lp.Point[j])));

    private double ProbedFall(int variable, bool up)
    {
        (double lower, double upper) = Side(variable, up);
        return lp.Estimate - lp.Probe(variable, lower, upper, solver.Incumbent.Cutoff, ProbePivots);
    }

    /// <summary>The largest value of the lower child.</summary>
    private double Floor(int variable) =>
        Math.Clamp(Math.Floor(lp.Point[variable]), box.Lower(variable), box.Upper(variable) - 1);

    private (double Lower, double Upper) Side(int variable, bool up) =>
        up ? (Floor(variable) + 1, box.Upper(variable)) : (box.Lower(variable), Floor(variable));

    private double Score(int variable, double down, double up) =>
        Math.Max(down, 1e-9) * Math.Max(up, 1e-9) * Math.Pow(weights[variable], weightPower);

    private double Expected(int variable, bool up) => history.Expected(StepOf(variable, up));

    private Step StepOf(int variable, bool up) =>
        new(variable, up, Math.Abs(Floor(variable) + (up ? 1 : 0) - lp.Point[variable]));

    private OpenNode Child(Basis basis, int variable, bool up)
    {
        Step step = StepOf(variable, up);
        (double least, double most) = (box.Lower(variable), box.Upper(variable));
        (double lower, double upper) = Side(variable, up);
        box.Set(variable, lower, upper);
        var child = new OpenNode(box.Save(), basis, solver.Bound, step);
        box.Set(variable, least, most);
        return child;
    }

    /// <summary>A variable and the side to try first. If that is forced, the other holds no better solution.</summary>
    private readonly record struct Choice(int Variable, bool Up, bool IsForced);
}
