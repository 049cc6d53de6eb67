using System.Runtime.ExceptionServices;
using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Dense;

/// <summary>The open nodes of a dense search, best bound first, and the threads that take them.</summary>
internal sealed class DenseTree(LiftedModel lifted, Incumbent incumbent, SolveContext context)
{
    /// <summary>Past this many open nodes, new ones are searched depth first, so that no more pile up.</summary>
    private const int MostQueued = 50_000;

    private readonly object gate = new();
    private readonly PriorityQueue<DenseNode, double> queued = new();
    private readonly List<DenseNode> stacked = [], held = [];
    private readonly List<DenseWorker> workers = [new(lifted, incumbent, context)];
    private readonly List<Thread> threads = [];
    private Func<int, bool> pause = _ => false;
    private ExceptionDispatchInfo? failure;

    public DenseWorker FirstWorker => workers[0];

    public long Nodes { get; private set; } = context.NodesBefore;

    /// <summary>Why the last run ended, if it left nodes open.</summary>
    public SolveStatus? Limit { get; private set; }

    /// <summary>Searches these nodes, and gives those that are left.</summary>
    /// <param name="roots">The nodes.</param>
    /// <param name="pauseWhen">Asked before each node, with the number of open ones.</param>
    public List<DenseNode> Run(IEnumerable<DenseNode> roots, Func<int, bool> pauseWhen)
    {
        pause = pauseWhen;
        Limit = null;
        queued.EnqueueRange(roots.Select(root => (root, -root.Bound)));
        Work(workers[0]);
        threads.ForEach(thread => thread.Join());
        threads.Clear();
        failure?.Throw();
        List<DenseNode> left = [.. queued.UnorderedItems.Select(item => item.Element), .. stacked];
        queued.Clear();
        stacked.Clear();
        return left.FindAll(node => incumbent.MayBeBeaten(node.Bound));
    }

    private void Work(DenseWorker worker)
    {
        bool isFirst = worker == FirstWorker;
        try
        {
            while (Take(isFirst) is DenseNode node)
            {
                Replace(node, worker.Process(node));
            }
        }
        catch (Exception error)
        {
            lock (gate)
            {
                failure ??= ExceptionDispatchInfo.Capture(error);
                Limit = SolveStatus.Interrupted;
                Monitor.PulseAll(gate);
            }
        }
    }

    /// <summary>The next node, after waiting for one if others are still at work; null when the run is over.</summary>
    private DenseNode? Take(bool isFirst)
    {
        lock (gate)
        {
            while (true)
            {
                stacked.RemoveAll(node => !incumbent.MayBeBeaten(node.Bound));
                if (queued.Count > 0 && !incumbent.MayBeBeaten(queued.Peek().Bound))
                {
                    queued.Clear();
                }

                int waiting = queued.Count + stacked.Count;
                if (waiting + held.Count == 0 || !Review(isFirst))
                {
                    Monitor.PulseAll(gate);
                    return null;
                }

                if (waiting > 0)
                {
                    if (isFirst && waiting > 1 && threads.Count + 1 < context.Options.Threads
                        && !context.Memory.IsTight)
                    {
                        StartThread();
                    }

                    held.Add(stacked.Count > 0 ? stacked[^1] : queued.Dequeue());
                    stacked.Remove(held[^1]);
                    Nodes++;
                    return held[^1];
                }

                Monitor.Wait(gate, millisecondsTimeout: 100);
            }
        }
    }

    private void Replace(DenseNode node, DenseNode[] children)
    {
        lock (gate)
        {
            held.Remove(node);
            if (queued.Count > MostQueued || context.Memory.IsTight)
            {
                stacked.AddRange(children);
            }
            else
            {
                queued.EnqueueRange(children.Select(child => (child, -child.Bound)));
            }

            Monitor.PulseAll(gate);
        }
    }

    /// <summary>
    /// Reports progress, on the caller's thread alone, and checks the limits; false once one is reached.
    /// </summary>
    private bool Review(bool isFirst)
    {
        double bound = Merit.Best(held.Concat(stacked).Select(node => node.Bound));
        bound = Math.Max(bound, queued.Count > 0 ? queued.Peek().Bound : bound);
        double? value = incumbent.Value, proved = incumbent.Scale.ToModel(Math.Max(bound, incumbent.Profit));
        if (isFirst)
        {
            context.Report(Nodes, value, proved);
        }

        Limit ??= context.LimitReached(Nodes, value, proved, () => pause(queued.Count + stacked.Count + held.Count));
        return Limit is null;
    }

    private void StartThread()
    {
        if (workers.Count == threads.Count + 1)
        {
            workers.Add(new DenseWorker(lifted, incumbent, context));
        }

        DenseWorker worker = workers[threads.Count + 1];
        threads.Add(new Thread(() => Work(worker)) { IsBackground = true });
        threads[^1].Start();
    }
}
