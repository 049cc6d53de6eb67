using CutLift.Diagrams.Exact;
using CutLift.Solving.Relaxations;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>
/// Picks the variable to branch on. Weights and pseudo-costs rank the candidates, and a few pivots of each child's LP
/// decide among the first.
/// </summary>
internal sealed class Brancher(NodeSolver solver, PseudoCosts history, Incumbent incumbent, SolveContext context)
{
    private const int MostProbed = 5, ProbePivots = 20;
    private const double PseudoWeight = 0.5, WeightPower = 3;

    private readonly NodeLp lp = solver.Lp;
    private readonly VariableWeights weights = new(solver.Rows, history.Variables);
    private readonly double[] keys = new double[history.Variables];
    private readonly int[] candidates = new int[history.Variables];
    private readonly int mostProbed = context.Options.Without.HasFlag(Ingredients.Probing) ? 0 : MostProbed;
    private readonly double weightPower = context.Options.Without.HasFlag(Ingredients.Weights) ? 0 : WeightPower;

    public PseudoCosts History => history;

    /// <summary>
    /// The children of the solver's node, the more promising one last. Where probing rules one out, the node takes
    /// the other's value and is bounded again; there are none if that closes it.
    /// </summary>
    public OpenNode[] Branch()
    {
        Choice choice;
        while ((choice = Choose()).IsForced)
        {
            solver.Fix(choice.Variable, choice.One);
            if (!solver.Settle() || !solver.Cut(atRoot: false))
            {
                return [];
            }
        }

        Basis basis = lp.Save();
        return [Child(basis, choice.Variable, !choice.One), Child(basis, choice.Variable, choice.One)];
    }

    /// <summary>Chooses among the free variables, of which there must be one.</summary>
    private Choice Choose()
    {
        int count = Rank(), first = count > 0 ? candidates[0] : solver.Fixings.IndexOf(Domain.Free);
        (Choice best, double bestScore) = (new Choice(first, lp.Point[first] > 0.5, IsForced: false), -1);
        double cutoff = incumbent.Cutoff;
        for (int i = 0; i < Math.Min(count, mostProbed) && lp.IsOptimal && !context.Stop.IsCancellationRequested; i++)
        {
            int variable = candidates[i];
            double down = lp.Estimate - lp.Probe(variable, false, cutoff, ProbePivots);
            double up = double.IsInfinity(down) ? 0 : lp.Estimate - lp.Probe(variable, true, cutoff, ProbePivots);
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
            if (solver.Fixings[variable] == Domain.Free && lp.Point[variable] is > 1e-6 and < 1 - 1e-6)
            {
                keys[count] = -Score(variable, Expected(variable, false), Expected(variable, true));
                candidates[count++] = variable;
            }
        }

        keys.AsSpan(0, count).Sort(candidates.AsSpan(0, count));
        return count;
    }

    private double Score(int variable, double down, double up) =>
        Math.Max(down, 1e-9) * Math.Max(up, 1e-9) * Math.Pow(weights[variable], weightPower);

    private double Expected(int variable, bool one) => history.Expected(StepOf(variable, one));

    private Step StepOf(int variable, bool one) => new(variable, one, Math.Abs((one ? 1 : 0) - lp.Point[variable]));

    private OpenNode Child(Basis basis, int variable, bool one)
    {
        sbyte[] fixings = [.. solver.Fixings];
        fixings[variable] = one ? (sbyte)1 : (sbyte)0;
        return new OpenNode(fixings, basis, solver.Bound, StepOf(variable, one));
    }

    /// <summary>A variable and the value to try first. If that is forced, the other holds no better solution.</summary>
    private readonly record struct Choice(int Variable, bool One, bool IsForced);
}
