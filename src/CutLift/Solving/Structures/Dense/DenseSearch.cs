using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Dense;

/// <summary>
/// Branch and bound on the semidefinite bound, whose small subtrees are enumerated. It first bounds the whole model,
/// and gives up if the next route has the better root. Its open nodes are parts already.
/// </summary>
internal sealed class DenseSearch(Model model, SolveContext context)
    : QueueSearch(new Incumbent(model, context.Start))
{
    private readonly Box widest = new(model);
    private DenseTree? tree;
    private DenseNode? root;

    protected override SearchOutcome Search(IReadOnlyList<Part> parts, Func<int, bool> pauseWhen)
    {
        root ??= BoundRoot();
        List<DenseNode> open = [.. parts.Select(NodeOf).Where(node => Incumbent.MayBeBeaten(node.Bound))];
        SolveStatus status = context.Stop.IsCancellationRequested ? context.StopReason : SolveStatus.Interrupted;
        if (tree is not null && !HasGivenUp)
        {
            open = tree.Run(open, pauseWhen);
            status = tree.Limit ?? status;
        }

        long nodes = tree?.Nodes ?? context.NodesBefore;
        double? rootBound = Incumbent.MayBeBeaten(root.Bound) ? Incumbent.Scale.ToModelAsIs(root.Bound) : null;
        if (open.Count == 0)
        {
            status = Incumbent.HasSolution ? SolveStatus.Optimal : SolveStatus.Infeasible;
            return new SearchOutcome(status, Solution, Incumbent.Value, rootBound, Math.Max(nodes, 1));
        }

        double? bound = Incumbent.Scale.ToModel(open.Max(node => node.Bound));
        return new SearchOutcome(status, Solution, bound, rootBound, nodes) { Open = open.Select(PartOf) };
    }

    private DenseNode BoundRoot()
    {
        var whole = new DenseNode(widest.Fixings, Incumbent.Scale.FromModel(null), null);
        try
        {
            tree = new DenseTree(new LiftedModel(model, Incumbent, context.Stop), Incumbent, context);
        }
        catch (OperationCanceledException) when (context.Stop.IsCancellationRequested)
        {
            return whole;
        }

        (DenseNode bounded, HasGivenUp) = new RootTrial(model, Incumbent, context).Run(tree.FirstWorker, whole);
        tree.FirstWorker.CheckKnownSolution(whole, [bounded]);
        if (!HasGivenUp && context.Statistics.RootTime == TimeSpan.Zero)
        {
            context.Statistics.RootTime = context.Elapsed;
        }

        return bounded;
    }

    private DenseNode NodeOf(Part part)
    {
        Box box = widest.Copy();
        double bound = box.Narrow(part) ? Incumbent.Scale.FromModel(part.Bound) : double.NegativeInfinity;
        return new DenseNode(box.Fixings, Math.Min(bound, root!.Bound), root.Multipliers);
    }

    private Part PartOf(DenseNode node)
    {
        Box box = widest.Copy();
        box.Load(new SavedBox(node.Fixings, []));
        return box.ToPart(model, Incumbent.Scale.ToModelAsIs(node.Bound));
    }
}
