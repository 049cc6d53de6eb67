using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Dense;

/// <summary>
/// Branch and bound on the semidefinite bound, whose small subtrees are enumerated. It first bounds the whole model,
/// and gives up if the next route has the better root. Its open nodes are parts already.
/// </summary>
internal sealed class DenseSearch(Model model, SolveContext context) : IPartSearch
{
    /// <summary>Subtrees differ much in size, which more in a part even out.</summary>
    private const int NodesInPart = 2;

    private readonly Incumbent incumbent = new(model, context.Start);
    private readonly Box widest = new(model);
    private DenseTree? tree;
    private DenseNode? root;

    public double[]? Solution => incumbent.Solution;

    /// <summary>The threads share out the nodes of a single part.</summary>
    public int OwnersAtOnce => 1;

    /// <summary>A pause saves the open nodes, so no split is needed.</summary>
    public int UsualParts => 1;

    public bool HasGivenUp { get; private set; }

    public void Offer(double[] solution) => incumbent.Offer(solution);

    public SearchOutcome Split(IReadOnlyList<Part> parts, int count) =>
        Search(parts, open => open >= NodesInPart * count);

    public SearchOutcome Run(IReadOnlyList<Part> parts, Func<bool>? pauseWhen) =>
        Search(parts, _ => pauseWhen?.Invoke() == true);

    /// <summary>After a pause, the open nodes start again from the multipliers of the root.</summary>
    public TimeSpan TimeBetweenPauses(TimeSpan elapsed) =>
        TimeSpan.FromSeconds(Math.Clamp(elapsed.TotalSeconds, 5, 120));

    public void Dispose()
    {
    }

    private SearchOutcome Search(IReadOnlyList<Part> parts, Func<int, bool> pauseWhen)
    {
        root ??= BoundRoot();
        List<DenseNode> open = [.. parts.Select(NodeOf).Where(node => incumbent.MayBeBeaten(node.Bound))];
        SolveStatus status = context.Stop.IsCancellationRequested ? context.StopReason : SolveStatus.Interrupted;
        if (tree is not null && !HasGivenUp)
        {
            open = tree.Run(open, pauseWhen);
            status = tree.Limit ?? status;
        }

        long nodes = tree?.Nodes ?? context.NodesBefore;
        double? rootBound = incumbent.MayBeBeaten(root.Bound) ? incumbent.Scale.ToModelAsIs(root.Bound) : null;
        if (open.Count == 0)
        {
            status = incumbent.HasSolution ? SolveStatus.Optimal : SolveStatus.Infeasible;
            return new SearchOutcome(status, Solution, incumbent.Value, rootBound, Math.Max(nodes, 1));
        }

        double? bound = incumbent.Scale.ToModel(open.Max(node => node.Bound));
        return new SearchOutcome(status, Solution, bound, rootBound, nodes) { Open = open.Select(PartOf) };
    }

    private DenseNode BoundRoot()
    {
        var whole = new DenseNode(widest.Fixings, incumbent.Scale.FromModel(null), null);
        try
        {
            tree = new DenseTree(new LiftedModel(model, incumbent, context.Stop), incumbent, context);
        }
        catch (OperationCanceledException) when (context.Stop.IsCancellationRequested)
        {
            return whole;
        }

        (DenseNode bounded, HasGivenUp) = new RootTrial(model, incumbent, context).Run(tree.FirstWorker, whole);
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
        double bound = box.Narrow(part) ? incumbent.Scale.FromModel(part.Bound) : double.NegativeInfinity;
        return new DenseNode(box.Fixings, Math.Min(bound, root!.Bound), root.Multipliers);
    }

    private Part PartOf(DenseNode node)
    {
        Box box = widest.Copy();
        box.Load(new SavedBox(node.Fixings, []));
        return box.ToPart(model, incumbent.Scale.ToModelAsIs(node.Bound));
    }
}
