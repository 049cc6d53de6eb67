using System.Runtime.ExceptionServices;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>
/// Branch and cut for models whose variables are all binary, on a dense LP of our own. One instance may search many
/// parts in turn, and keeps its best solution, diagrams, cuts and count of nodes between them.
/// </summary>
internal sealed class TreeSearch
{
    /// <summary>A search that ends within this many nodes starts no second thread.</summary>
    private const int NodesBeforeThreads = 8;

    private readonly SolveContext context;
    private readonly Incumbent incumbent;
    private readonly Frontier frontier;
    private readonly List<TreeWorker> workers;
    private readonly List<Thread> threads = [];
    private readonly sbyte[] modelFixings;
    private readonly PausedNodes paused = new();
    private ExceptionDispatchInfo? failure;

    public TreeSearch(Model model, SolveContext context)
    {
        (this.context, incumbent) = (context, new Incumbent(model));
        frontier = new Frontier(incumbent, context);
        workers = [new TreeWorker(new DiagramRows(model, model.Rows, context), frontier, incumbent, context)];
        workers[0].BetweenNodes = context.Options.Threads > 1 ? StartThreads : null;
        modelFixings = new sbyte[model.Variables.Count];
        foreach (Variable variable in model.Variables)
        {
            modelFixings[variable.Index] = Domain.Of(variable.Lower, variable.Upper);
        }

        if (context.Start is not null)
        {
            Offer(context.Start);
        }
    }

    /// <summary>The best solution so far. Any thread may ask.</summary>
    public double[]? Solution => incumbent.Solution;

    /// <summary>Takes in a feasible solution from elsewhere. Any thread may do so at any time.</summary>
    public void Offer(double[] solution) => incumbent.Offer(solution);

    /// <summary>
    /// Searches these parts for solutions better than the best so far. The status is optimal or infeasible once
    /// none is left in them, whether the best solution came from them or not.
    /// </summary>
    /// <param name="parts">The parts.</param>
    /// <param name="pauseWhen">
    /// Asked before each node, with the number of open nodes, whether to end as interrupted.
    /// </param>
    /// <param name="spread">Whether to open many nodes soon, for a split.</param>
    public SearchOutcome Run(IEnumerable<Part> parts, Func<int, bool>? pauseWhen = null, bool spread = false)
    {
        frontier.IsSpreading = spread;
        frontier.Start(parts.Select(RootOf), pauseWhen);
        Work(workers[0]);
        threads.ForEach(thread => thread.Join());
        threads.Clear();
        failure?.Throw();
        foreach (TreeWorker other in workers.Skip(1))
        {
            context.Statistics.Absorb(other.Statistics);
        }

        List<OpenNode> left = frontier.Remaining();
        double? rootBound = workers[0].RootBound is double root ? incumbent.ToModelAsIs(root) : null;
        if (left.Count == 0)
        {
            SolveStatus status = incumbent.Solution is null ? SolveStatus.Infeasible : SolveStatus.Optimal;
            return new SearchOutcome(status, incumbent.Solution, incumbent.Value, rootBound, frontier.Nodes);
        }

        paused.Keep(pauseWhen is null ? [] : left);
        double? bound = incumbent.ToModel(left.Max(node => node.Bound));
        return new SearchOutcome(frontier.Limit!.Value, incumbent.Solution, bound, rootBound, frontier.Nodes)
        {
            Open = left.Select(PartOf),
        };
    }

    private void Work(TreeWorker worker)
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
            threads.Add(new Thread(() => Work(worker)) { IsBackground = true });
            threads[^1].Start();
        }
    }

    private OpenNode RootOf(Part part)
    {
        sbyte[] fixings = [.. modelFixings];
        double bound = incumbent.FromModel(part.Bound);
        foreach ((int variable, bool one) in part.Fixings)
        {
            sbyte value = one ? (sbyte)1 : (sbyte)0;
            (bound, fixings[variable]) = (fixings[variable] == 1 - value ? double.NegativeInfinity : bound, value);
        }

        return paused.Resume(fixings, bound);
    }

    private Part PartOf(OpenNode node) => new(
        [
            .. Enumerable.Range(0, modelFixings.Length).Where(j => node.Fixings[j] != modelFixings[j])
                .Select(j => new Fixing(j, node.Fixings[j] == 1)),
        ],
        incumbent.ToModelAsIs(node.Bound));
}
