using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>The open nodes that workers share, best bound first, and the decision to stop.</summary>
/// <param name="incumbent">The best solution.</param>
/// <param name="context">The solve.</param>
/// <param name="columns">The length of a node's box.</param>
internal sealed class Frontier(Incumbent incumbent, SolveContext context, int columns)
{
    /// <summary>
    /// Past this many open nodes, workers finish each subtree that they begin, so that no more pile up.
    /// </summary>
    private readonly int mostOpenNodes = Math.Clamp(20_000_000 / Math.Max(1, columns), 100, 100_000);

    private readonly object gate = new();
    private readonly PriorityQueue<OpenNode, double> open = new();

    // For each worker, the best bound among the nodes that it holds.
    private readonly double[] held = [.. Enumerable.Repeat(double.NegativeInfinity, context.Options.Threads)];
    private Func<int, bool>? pause;
    private int busy, waiting;

    public long Nodes { get; set; }

    /// <summary>Why the search must stop, once it must.</summary>
    public SolveStatus? Limit { get; private set; }

    /// <summary>Whether the search is being split, and so should grow wide rather than deep.</summary>
    public bool IsSpreading { get; set; }

    /// <summary>Whether workers should hand over the nodes that they hold, rather than go on with them.</summary>
    public bool WantsNodes => Limit is not null || (waiting > 0 && open.Count < waiting) || IsSpreading;

    public bool IsCrowded => open.Count > mostOpenNodes || context.Memory.IsTight;

    /// <summary>The best bound of all open nodes, held or not, as of the last <see cref="Advance"/>.</summary>
    public double Bound { get; private set; }

    /// <summary>Begins a search of these nodes.</summary>
    public void Start(IEnumerable<OpenNode> roots, Func<int, bool>? pauseWhen)
    {
        pause = pauseWhen;
        Limit = null;
        open.Clear();
        open.EnqueueRange(roots.Select(root => (root, -root.Bound)));
        Bound = BestBound();
    }

    /// <summary>The open nodes that may hold a better solution, once no worker is busy.</summary>
    public List<OpenNode> Remaining() =>
        [.. open.UnorderedItems.Select(item => item.Element).Where(node => incumbent.MayBeBeaten(node.Bound))];

    public void Push(OpenNode node)
    {
        lock (gate)
        {
            open.Enqueue(node, -node.Bound);
            Monitor.Pulse(gate);
        }
    }

    /// <summary>
    /// The best open node, after waiting for one if others are still at work; null when the search is over.
    /// </summary>
    public OpenNode? Take(int worker)
    {
        lock (gate)
        {
            while (true)
            {
                if (open.TryPeek(out OpenNode? best, out _) && !incumbent.MayBeBeaten(best.Bound))
                {
                    open.Clear();
                }

                if ((open.Count == 0 && busy == 0) || !Review(worker))
                {
                    Monitor.PulseAll(gate);
                    return null;
                }

                if (open.TryDequeue(out OpenNode? node, out _))
                {
                    held[worker] = node.Bound;
                    busy++;
                    Nodes++;
                    return node;
                }

                waiting++;
                Monitor.Wait(gate, millisecondsTimeout: 100);
                waiting--;
            }
        }
    }

    /// <summary>A worker asks to go on to another of the nodes that it holds. False if it must give them up.</summary>
    public bool Advance(int worker, double bestHeld)
    {
        lock (gate)
        {
            held[worker] = bestHeld;
            bool goOn = Review(worker);
            Nodes += goOn ? 1 : 0;
            return goOn;
        }
    }

    /// <summary>A worker in the midst of a long node reports how far it has come.</summary>
    public void Tell(int worker, double bound)
    {
        lock (gate)
        {
            held[worker] = bound;
            Report(worker);
        }
    }

    /// <summary>A worker holds no node any more.</summary>
    public void Release(int worker)
    {
        lock (gate)
        {
            held[worker] = double.NegativeInfinity;
            busy--;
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

    private double BestBound() =>
        Math.Max(held.Max(), open.TryPeek(out OpenNode? best, out _) ? best.Bound : double.NegativeInfinity);

    /// <summary>Reports progress and checks the limits; false once one is reached.</summary>
    private bool Review(int worker)
    {
        (double? value, double? proved) = Report(worker);
        Limit ??= context.LimitReached(Nodes, value, proved)
            ?? (pause?.Invoke(open.Count + busy) == true ? SolveStatus.Interrupted : null);
        return Limit is null;
    }

    private (double? Value, double? Proved) Report(int worker)
    {
        Bound = BestBound();
        (double? value, double? proved) = (incumbent.Value, incumbent.Scale.ToModel(Math.Max(Bound, incumbent.Profit)));
        if (worker == 0)
        {
            context.Report(Nodes, value, proved); // on the caller's thread
        }

        return (value, proved);
    }
}
