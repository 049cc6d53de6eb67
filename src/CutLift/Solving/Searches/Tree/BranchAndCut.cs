using System.Runtime.ExceptionServices;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>
/// One tree on its threads. It may search many parts in turn, and keeps its diagrams, cuts and count of nodes between
/// them.
/// </summary>
internal sealed class BranchAndCut : IDisposable
{
    /// <summary>A search that ends within this many nodes starts no second thread.</summary>
    private const int NodesBeforeThreads = 8;

    private readonly Model model;
    private readonly SolveContext context;
    private readonly Incumbent incumbent;
    private readonly Box widest;
    private readonly Frontier frontier;
    private readonly List<TreeWorker> workers;
    private readonly List<Thread> threads = [];
    private readonly PausedNodes paused;
    private ExceptionDispatchInfo? failure;

    public BranchAndCut(Model model, Incumbent incumbent, SolveContext context, KnownSolution? known, long nodesBefore)
    {
        (this.model, this.incumbent, this.context) = (model, incumbent, context);
        var solver = new NodeSolver(model, incumbent, context, known);
        widest = solver.Widest;
        frontier = new Frontier(incumbent, context, widest.Length) { Nodes = nodesBefore };
        workers = [new TreeWorker(solver, frontier, context)];
        workers[0].BetweenNodes = context.Options.Threads > 1 ? StartThreads : null;
        paused = new PausedNodes(model.Variables.Count);
    }

    public CutRoot? Root => workers[0].Root;

    /// <summary>Whether the linear rows are what makes the model hard; null until that is known.</summary>
    public bool? IsHeldByLinearRows => Root is null ? null : workers[0].Difficulty!.Judge(Root.Node.Bound);

    public double Work => workers[0].Work;

    public long Nodes => frontier.Nodes;

    /// <summary>The last bound on the profits of the open nodes. It still holds after a worker has failed.</summary>
    public double Bound => frontier.Bound;

    /// <summary>
    /// Searches these parts for solutions better than the best so far. The status is optimal or infeasible once
    /// none is left in them, whether the best solution came from them or not. The outcome holds no solution.
    /// </summary>
    /// <param name="parts">The parts.</param>
    /// <param name="pauseWhen">
    /// Asked before each node, with the number of open nodes, whether to end as interrupted.
    /// </param>
    /// <param name="spread">Whether to open many nodes soon, for a split.</param>
    public SearchOutcome Run(IEnumerable<Part> parts, Func<int, bool> pauseWhen, bool spread)
    {
        frontier.IsSpreading = spread;
        frontier.Start(parts.Select(RootOf), pauseWhen);
        RunGuarded(workers[0]);
        threads.ForEach(thread => thread.Join());
        threads.Clear();
        failure?.Throw();
        foreach (TreeWorker other in workers.Skip(1))
        {
            context.Statistics.Absorb(other.Statistics);
        }

        List<OpenNode> left = frontier.Remaining();
        if (left.Count == 0)
        {
            SolveStatus status = incumbent.HasSolution ? SolveStatus.Optimal : SolveStatus.Infeasible;
            return new SearchOutcome(status, Bound: incumbent.Value, Nodes: Nodes);
        }

        double? bound = incumbent.Scale.ToModel(left.Max(node => node.Bound));
        paused.Keep(frontier.Limit == SolveStatus.Interrupted && !context.Stop.IsCancellationRequested ? left : []);
        return new SearchOutcome(frontier.Limit!.Value, Bound: bound, Nodes: Nodes) { Open = left.Select(PartOf) };
    }

    public void Dispose() => workers.ForEach(worker => worker.Dispose());

    private void RunGuarded(TreeWorker worker)
    {
        try
        {
            worker.Run();
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            frontier.Abandon();
        }
    }

    private void StartThreads()
    {
        // One more at a time, and only while there is a node for it, so that small searches start few.
        if (threads.Count + 1 < context.Options.Threads && frontier.Nodes >= NodesBeforeThreads + threads.Count)
        {
            if (workers.Count == threads.Count + 1)
            {
                workers.Add(workers[0].Fork(workers.Count));
            }

            TreeWorker worker = workers[threads.Count + 1];
            threads.Add(new Thread(() => RunGuarded(worker)) { IsBackground = true });
            threads[^1].Start();
        }
    }

    private OpenNode RootOf(Part part)
    {
        Box box = widest.Copy();
        double bound = box.Narrow(part) ? incumbent.Scale.FromModel(part.Bound) : double.NegativeInfinity;
        return paused.Resume(box.Save(), bound);
    }

    private Part PartOf(OpenNode node)
    {
        Box box = widest.Copy();
        box.Load(node.Box);
        return box.ToPart(model, incumbent.Scale.ToModelAsIs(node.Bound));
    }
}
