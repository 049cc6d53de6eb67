using System.Runtime.ExceptionServices;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Bins;

/// <summary>Branch and price, for models that put items into bins with a cone each.</summary>
internal sealed class BinSearch : QueueSearch
{
    /// <summary>
    /// Side rows that have turned a better packing down get this many nodes before the next route has a go.
    /// </summary>
    private const int NodesAgainstSideRows = 50;

    /// <summary>An open node's patterns take a few hundred bytes for each item.</summary>
    private const int MostItemsWithPatterns = 1_000_000;

    private readonly BinModel model;
    private readonly SolveContext context;
    private readonly List<BinWorker> workers;
    private readonly double sortingBound;
    private ExceptionDispatchInfo? failure;
    private double? rootBound;
    private long nodes;

    public BinSearch(BinModel model, SolveContext context)
        : base(new Incumbent(model.Model, context.Start))
    {
        (this.model, this.context) = (model, context);
        workers = [new BinWorker(model, Incumbent, context, 0)];
        sortingBound = model.ProfitBound(SortingBound.CostOf(model));
        nodes = context.NodesBefore;
    }

    /// <summary>This search, if the model has the structure and is likely to gain from it.</summary>
    public static Route? RouteFor(Model model, SolveOptions options)
    {
        // Without a capacity the tree's polymatroid cuts give each bin's hull, and so the same bound for less.
        if (BinReader.Read(model) is not BinModel bins
            || bins.Bins.All(bin => bin.Overflow is not null && bin.Capacity <= 0))
        {
            return null;
        }

        int types = bins.Bins.DistinctBy(bin => bin.Type).Count();
        return new Route(
            $"branch and price, since the model puts {bins.Items} items into {bins.Bins.Length} bins"
            + (types == 1 ? " of one type" : types < bins.Bins.Length ? $" of {types} types" : ""),
            context => new BinSearch(bins, context));
    }

    protected override SearchOutcome Search(IReadOnlyList<Part> parts, Func<int, bool> pauseWhen)
    {
        var queue = new BinQueue(Incumbent, context, open => HasGivenUp || pauseWhen(open)) { Nodes = nodes };
        CheckKnown(new BinNode([], double.PositiveInfinity), [new BinNode([], sortingBound)]);
        queue.Replace(0, parts.Select(part =>
            new BinNode([.. part.Fixings], Math.Min(sortingBound, Incumbent.Scale.FromModel(part.Bound)))));
        var threads = new List<Thread>();
        Work(queue, workers[0], 0, () => StartThread(queue, threads));
        threads.ForEach(thread => thread.Join());
        failure?.Throw();
        nodes = queue.Nodes;
        foreach (BinWorker worker in workers)
        {
            context.Statistics.HeuristicTime += worker.HeuristicTime;
            worker.HeuristicTime = TimeSpan.Zero;
        }

        List<BinNode> left = queue.Remaining();
        if (left.Count == 0)
        {
            SolveStatus status = Incumbent.HasSolution ? SolveStatus.Optimal : SolveStatus.Infeasible;
            return new SearchOutcome(status, Solution, Incumbent.Value, rootBound, nodes);
        }

        double? bound = Incumbent.Scale.ToModel(left.Max(node => node.Bound));
        return new SearchOutcome(queue.Limit!.Value, Solution, bound, rootBound, nodes)
        {
            Open = left.Select(node => new Part(node.Fixings, Incumbent.Scale.ToModelAsIs(node.Bound))),
        };
    }

    private void Judge(BinWorker worker, long searched)
    {
        bool isHeldBySideRows = worker.Refusals > 0 && model.SideRows.Length > 0;
        if (worker.IsOutmatched || (isHeldBySideRows && searched - context.NodesBefore >= NodesAgainstSideRows))
        {
            HasGivenUp = true;
        }
    }

    /// <summary>One more at a time, and only while there is a node for it, so that small searches start few.</summary>
    private void StartThread(BinQueue queue, List<Thread> threads)
    {
        int number = threads.Count + 1;
        if (number < context.Options.Threads && queue.Count > 1)
        {
            if (workers.Count == number)
            {
                workers.Add(new BinWorker(model, Incumbent, context, number));
            }

            BinWorker worker = workers[number];
            threads.Add(new Thread(() => Work(queue, worker, number, null)) { IsBackground = true });
            threads[^1].Start();
        }
    }

    private void Work(BinQueue queue, BinWorker worker, int number, Action? betweenNodes)
    {
        try
        {
            while (queue.Take(number) is BinNode node)
            {
                BinNode[] children = worker.Expand(node, bound => queue.Tell(number, bound));
                CheckKnown(node, children);
                if (node.Fixings.Length == 0 && children.Length > 0)
                {
                    rootBound = Incumbent.Scale.ToModelAsIs(children[0].Bound);
                    context.Statistics.RootTime = context.Elapsed;
                }

                Judge(worker, queue.Nodes);
                bool isCrowded = (long)queue.Count * model.Items > MostItemsWithPatterns || context.Memory.IsTight;
                queue.Replace(number, isCrowded ? children.Select(child => child with { Patterns = null }) : children);
                betweenNodes?.Invoke();
            }
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            queue.Abandon();
        }
    }

    /// <summary>
    /// A node that holds the debug solution must pass on a bound for it. Equal bins may trade places.
    /// </summary>
    private void CheckKnown(BinNode node, BinNode[] children)
    {
        if (context.KnownSolution?.Point is double[] known && new Part(node.Fixings, null).Holds(known))
        {
            double profit = Incumbent.ProfitOf(known) - 1e-6;
            if (Incumbent.MayBeBeaten(profit) && !Array.Exists(children, child => child.Bound >= profit))
            {
                throw KnownSolution.Lost("a bound on bins");
            }
        }
    }
}
