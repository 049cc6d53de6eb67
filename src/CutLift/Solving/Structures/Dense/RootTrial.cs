using CutLift.Modeling;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Dense;

/// <summary>Bounds the whole model, and judges whether the dense search or our own tree should have it.</summary>
internal sealed class RootTrial(Model model, Incumbent incumbent, SolveContext context)
{
    /// <summary>
    /// An ellipsoid of this many steps is searched in about the time that the tree needs for its root.
    /// </summary>
    private const double QuickSteps = 3e7;

    // A gap closes much faster here than in the tree. So the tree is preferred only below a share of our gap, and a
    // smaller one if the ellipsoid is a matter of seconds.
    private const double GapShare = 1.0 / 3, GapShareIfSmall = 0.1, SmallSteps = 3e9;

    /// <summary>A model that the tree ends within this many nodes pays nothing for the semidefinite bound.</summary>
    private const int TreeNodes = 20;

    /// <summary>The root with its bound and multipliers, and whether the tree is the better search.</summary>
    public (DenseNode Root, bool PrefersTree) Run(DenseWorker worker, DenseNode root)
    {
        // With a column for each product of a dense objective, the tree is slow and its bound is weak.
        bool isForced = context.Options.DenseSteps is not null;
        (double Root, double Last)? tree = isForced || DenseRoute.HasDenseObjective(model) ? null : RunTree();
        DenseNode own = IsOver(Cap(root, tree?.Last)) ? root : worker.BoundRoot(root);
        bool isQuick = isForced || worker.Steps <= QuickSteps;
        double share = worker.Steps <= SmallSteps ? GapShareIfSmall : GapShare;
        if (!isQuick && !IsOver(Report(Cap(own, tree?.Last))))
        {
            own = worker.BoundSharply(own);
            tree ??= IsOver(own) || model.Rows.All(row => row is LinearRow) ? null : RunTree();
        }

        double rival = tree?.Root ?? double.PositiveInfinity;
        bool isBehind = incumbent.HasSolution
            ? rival - incumbent.Profit < share * (own.Bound - incumbent.Profit)
            : rival < own.Bound;
        root = Report(Cap(own, tree?.Last));
        return (root, !IsOver(root) && (own.Multipliers is null ? !isForced : isBehind && !isQuick));
    }

    private static DenseNode Cap(DenseNode node, double? most) =>
        node with { Bound = Math.Min(node.Bound, most ?? node.Bound) };

    private bool IsOver(DenseNode root) => !incumbent.MayBeBeaten(root.Bound) || context.Stop.IsCancellationRequested;

    private DenseNode Report(DenseNode root)
    {
        double? bound = incumbent.Scale.ToModel(Math.Max(root.Bound, incumbent.Profit));
        context.Report(context.NodesBefore, incumbent.Value, bound);
        return root;
    }

    /// <summary>The tree's bounds after its root and after a few nodes. Its solution is taken over.</summary>
    private (double Root, double Last) RunTree()
    {
        long nodes = Math.Min(TreeNodes, context.Options.NodeLimit ?? TreeNodes);
        SolveOptions options = context.Options with { NodeLimit = nodes, TimeLimit = null, GapLimit = 0, Threads = 1 };
        using var quiet = new SolveContext(options, null, context.Stop);
        quiet.Start = incumbent.Solution;
        quiet.KnownSolution = context.KnownSolution;
        using var tree = new TreeSearch(model, quiet);
        SearchOutcome outcome = tree.Run([Part.Whole], pauseWhen: null);
        if (outcome.Solution is double[] solution)
        {
            incumbent.Offer(solution);
        }

        context.Statistics.Absorb(quiet.Statistics);
        return outcome.Status is SolveStatus.Optimal or SolveStatus.Infeasible
            ? (double.NegativeInfinity, double.NegativeInfinity)
            : (incumbent.Scale.FromModel(outcome.RootBound), incumbent.Scale.FromModel(outcome.Bound));
    }
}
