using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Bins;

/// <summary>The open nodes of one run, which its threads share, and the decision to stop.</summary>
/// <param name="incumbent">The best solution.</param>
/// <param name="context">The solve.</param>
/// <param name="pauseWhen">Asked before each node, with the number of open nodes, whether to pause.</param>
internal sealed class BinQueue(Incumbent incumbent, SolveContext context, Func<int, bool> pauseWhen)
{
    private readonly object gate = new();
    private readonly PriorityQueue<BinNode, (double Bound, long Age)> open = new();

    // The bound of the node that each busy worker holds.
    private readonly Dictionary<int, double> held = [];
    private long pushed;

    public long Nodes { get; set; }

    /// <summary>Why the search must stop, once it must.</summary>
    public SolveStatus? Limit { get; private set; }

    public int Count => open.Count;

    /// <summary>The nodes that may hold a better solution, once no worker is busy.</summary>
    public List<BinNode> Remaining() =>
        [.. open.UnorderedItems.Select(item => item.Element).Where(node => incumbent.MayBeBeaten(node.Bound))];

    /// <summary>
    /// Puts nodes in the place of the one that a worker holds, if any. Of equals the first goes first.
    /// </summary>
    public void Replace(int worker, IEnumerable<BinNode> nodes)
    {
        lock (gate)
        {
            held.Remove(worker);
            foreach (BinNode node in nodes.Reverse())
            {
                // Among bounds that round to the same value the newest node goes first, which makes a dive.
                double step = incumbent.Scale.Step;
                double rounded = step > 0 ? step * Math.Floor((node.Bound / step) + 1e-6) : node.Bound;
                open.Enqueue(node, (-rounded, -pushed++));
            }

            Monitor.PulseAll(gate);
        }
    }

    /// <summary>The best open node, after waiting for one if others are at work; null when the run is over.</summary>
    public BinNode? Take(int worker)
    {
        lock (gate)
        {
            while (true)
            {
                while (open.TryPeek(out BinNode? best, out _) && !incumbent.MayBeBeaten(best.Bound))
                {
                    open.Dequeue();
                }

                if (open.Count + held.Count == 0 || !Review(worker, betweenNodes: true))
                {
                    return null;
                }

                if (open.TryDequeue(out BinNode? node, out _))
                {
                    held[worker] = node.Bound;
                    Nodes++;
                    return node;
                }

                Monitor.Wait(gate, millisecondsTimeout: 100);
            }
        }
    }

    /// <summary>A worker in the midst of a node tells its bound. False if it must give the node back.</summary>
    public bool Tell(int worker, double bound)
    {
        lock (gate)
        {
            held[worker] = bound;
            return (Review(worker, betweenNodes: false) || Limit == SolveStatus.NodeLimit)
                && !context.Stop.IsCancellationRequested;
        }
    }

    /// <summary>Stops every worker, because one has failed.</summary>
    public void Abandon()
    {
        lock (gate)
        {
            Limit = SolveStatus.Interrupted;
            Monitor.PulseAll(gate);
        }
    }

    private bool Review(int worker, bool betweenNodes)
    {
        double bound =
            Merit.Best(open.TryPeek(out BinNode? best, out _) ? held.Values.Append(best.Bound) : held.Values);
        (double? value, double? proved) = (incumbent.Value, incumbent.Scale.ToModel(Math.Max(bound, incumbent.Profit)));
        if (worker == 0)
        {
            context.Report(Nodes, value, proved); // on the caller's thread
        }

        Limit ??= betweenNodes
            ? context.LimitReached(Nodes, value, proved, () => pauseWhen(open.Count + held.Count))
            : context.LimitReached(nodes: 0, value, proved);
        return Limit is null;
    }
}
