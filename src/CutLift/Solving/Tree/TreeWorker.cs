using System.Diagnostics;
using CutLift.Solving.Fast;

namespace CutLift.Solving.Tree;

/// <summary>
/// One thread's share of the search. It takes the open node with the best bound and searches under it depth first,
/// which keeps its diagrams and pooled cuts in use, and hands back the nodes whose bound has fallen far behind.
/// </summary>
internal sealed class TreeWorker
{
    private static readonly double DiveShare = Tune.Real("DIVE", 0.5);
    private static readonly int WalkSteps = Tune.Int("WALK", 1000), FirstWalks = Tune.Int("WALKS", 10), WalkEvery = Tune.Int("EVERY", 20);

    private readonly int number;
    private readonly Frontier frontier;
    private readonly Incumbent incumbent;
    private readonly SolveContext context;
    private readonly NodeSolver solver;
    private readonly Brancher brancher;
    private readonly LocalSearch localSearch;
    private readonly List<OpenNode> held = [];
    private long nodes, nextWalk, lastSuccess;

    public TreeWorker(DiagramRows rows, Frontier frontier, Incumbent incumbent, SolveContext context)
        : this(0, new NodeSolver(rows, incumbent, context), new PseudoCosts(incumbent.Profits.Length), frontier, incumbent, context)
    {
    }

    private TreeWorker(
        int number, NodeSolver solver, PseudoCosts history, Frontier frontier, Incumbent incumbent, SolveContext context)
    {
        (this.number, this.solver, this.frontier, this.incumbent, this.context) = (number, solver, frontier, incumbent, context);
        brancher = new Brancher(solver.Lp, history, solver.Rows);
        localSearch = new LocalSearch(solver.Rows, incumbent, context.Options.Seed + (number * 7919), context.Stop);
    }

    public SolveStatistics Statistics => solver.Rows.Statistics;

    /// <summary>The bound when cutting ended at the first node of the search, unless that closed it.</summary>
    public double? RootBound { get; private set; }

    /// <summary>Called between nodes, when the worker's diagrams and cuts may be copied.</summary>
    public Action? BetweenNodes { get; set; }

    /// <summary>Another worker, which starts with this one's diagrams and cuts, and shares what it learns of branching.</summary>
    public TreeWorker Fork(int other) => new(other, solver.Fork(), brancher.History, frontier, incumbent, context);

    public void Run()
    {
        while (frontier.Take(number) is OpenNode node)
        {
            SearchUnder(node);
            held.ForEach(frontier.Push);
            held.Clear();
            frontier.Release(number);
        }
    }

    private void SearchUnder(OpenNode node)
    {
        solver.Load(node);
        while (true)
        {
            OpenNode? child = null;
            if (Process(node.Step) is Branching branching)
            {
                Basis basis = solver.Lp.Save();
                held.Add(Child(basis, branching.Variable, !branching.One));
                held.Add(child = Child(basis, branching.Variable, branching.One));
            }

            BetweenNodes?.Invoke();
            HandBackNodes();
            if (held.Count == 0 || !frontier.Advance(number, held.Max(other => other.Bound)))
            {
                return;
            }

            node = held[^1];
            held.RemoveAt(held.Count - 1);
            if (ReferenceEquals(node, child))
            {
                solver.Descend(node);
            }
            else
            {
                solver.Load(node);
            }
        }
    }

    /// <summary>Drops held nodes that are beaten, and gives up those that others need or that can wait.</summary>
    private void HandBackNodes()
    {
        held.RemoveAll(node => !incumbent.MayBeBeaten(node.Bound));
        if (frontier.WantsNodes && held.Count > 1)
        {
            frontier.Push(held[0]);
            held.RemoveAt(0);
        }

        double cutoff = incumbent.Cutoff;
        while (held.Count > 0 && !frontier.IsCrowded && held[^1].Bound - cutoff < DiveShare * (frontier.Bound - cutoff))
        {
            frontier.Push(held[^1]);
            held.RemoveAt(held.Count - 1);
        }
    }

    /// <summary>Bounds the node that the solver is at, and says how to branch unless it is closed.</summary>
    private Branching? Process(Step? step)
    {
        bool first = nodes++ == 0 && number == 0;
        double before = solver.Bound;
        bool isOpen = solver.Settle();
        if (first)
        {
            isOpen = isOpen && Walk(2) && solver.Cut(atRoot: true) && Walk(FirstWalks);
        }

        isOpen = isOpen && solver.Cut(atRoot: first);
        if (step is Step taken && incumbent.Solution is not null)
        {
            brancher.History.Learn(taken, before - Math.Max(solver.Bound, incumbent.Cutoff));
        }

        if (isOpen && first)
        {
            (RootBound, Statistics.RootTime) = (solver.Bound, context.Elapsed);
        }

        isOpen = isOpen && (Statistics.Separations < nextWalk || Walk(1));
        while (isOpen)
        {
            Branching branching = brancher.Choose(solver.Fixings, incumbent.Cutoff, context.Stop);
            if (!branching.IsForced)
            {
                return branching;
            }

            solver.Fix(branching.Variable, branching.One);
            isOpen = solver.Settle() && solver.Cut(atRoot: false);
        }

        return null;
    }

    /// <summary>Looks for better solutions near the LP's point. False if one of them closes the node.</summary>
    private bool Walk(int times)
    {
        (long started, double before) = (Stopwatch.GetTimestamp(), incumbent.Profit);
        for (int walk = 0; walk < times; walk++)
        {
            localSearch.Run(solver.Lp.Point, solver.Fixings, WalkSteps);
        }

        Statistics.HeuristicTime += Stopwatch.GetElapsedTime(started);
        lastSuccess = incumbent.Profit > before ? Statistics.Separations : lastSuccess;
        nextWalk = Statistics.Separations + WalkEvery + (long)Math.Sqrt(Statistics.Separations - lastSuccess);
        return incumbent.Profit == before || solver.Settle();
    }

    private OpenNode Child(Basis basis, int variable, bool one)
    {
        sbyte[] fixings = [.. solver.Fixings];
        fixings[variable] = one ? (sbyte)1 : (sbyte)0;
        return new OpenNode(fixings, basis, solver.Bound, new Step(variable, one, Math.Abs(fixings[variable] - solver.Lp.Point[variable])));
    }
}
