using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>
/// One thread's share of the search. It takes the open node with the best bound and searches under it depth first,
/// which keeps its diagrams and pooled cuts in use, and hands back the nodes whose bound has fallen behind.
/// </summary>
internal sealed class TreeWorker
{
    private const int WalksBeforeCuts = 2, WalksAfterCuts = 10;

    // A dive lets its bound fall behind the best by this share of the gap, and by half that after so many nodes.
    private const double DiveShare = 0.5, DiveNodes = 25;

    private readonly int number;
    private readonly Frontier frontier;
    private readonly Incumbent incumbent;
    private readonly SolveContext context;
    private readonly NodeSolver solver;
    private readonly Brancher brancher;
    private readonly HeuristicSchedule heuristics;
    private readonly List<OpenNode> held = [];
    private bool isAtRoot;

    public TreeWorker(DiagramRows rows, Frontier frontier, Incumbent incumbent, SolveContext context)
        : this(0, new(rows, incumbent, context), new(incumbent.Profits.Length), frontier, incumbent, context) =>
        isAtRoot = true;

    private TreeWorker(
        int number, NodeSolver solver, PseudoCosts history, Frontier frontier, Incumbent best, SolveContext context)
    {
        (this.number, this.solver, this.frontier, incumbent, this.context) = (number, solver, frontier, best, context);
        brancher = new Brancher(solver, history, incumbent, context);
        heuristics = new HeuristicSchedule(solver, brancher, incumbent, context, number);
    }

    public SolveStatistics Statistics => solver.Rows.Statistics;

    /// <summary>The bound when cutting ended at the first node of the search, unless that closed it.</summary>
    public double? RootBound { get; private set; }

    /// <summary>Called between nodes, when the worker's diagrams and cuts may be copied.</summary>
    public Action? BetweenNodes { get; set; }

    /// <summary>Another worker, which starts with this one's diagrams and cuts, and shares its pseudo-costs.</summary>
    public TreeWorker Fork(int other)
    {
        var worker = new TreeWorker(other, solver.Fork(), brancher.History, frontier, incumbent, context);
        worker.heuristics.Root = heuristics.Root;
        return worker;
    }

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
        for (int dived = 1; ; dived++)
        {
            OpenNode[] children = Bound(node.Step) ? brancher.Branch() : [];
            held.AddRange(children);
            BetweenNodes?.Invoke();
            bool hasLeft = heuristics.BetweenNodes();
            HandBackNodes(dived);
            if (held.Count == 0 || !frontier.Advance(number, held.Max(other => other.Bound)))
            {
                return;
            }

            node = held[^1];
            held.RemoveAt(held.Count - 1);
            if (!hasLeft && children is [_, OpenNode child] && ReferenceEquals(node, child))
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
    private void HandBackNodes(int dived)
    {
        held.RemoveAll(node => !incumbent.MayBeBeaten(node.Bound));
        if (frontier.WantsNodes && held.Count > 1)
        {
            frontier.Push(held[0]);
            held.RemoveAt(0);
        }

        double lag = DiveShare * (frontier.Bound - incumbent.Cutoff) / (1 + Math.Pow(dived / DiveNodes, 2));
        while (held.Count > 0 && !frontier.IsCrowded && held[^1].Bound < frontier.Bound - lag)
        {
            frontier.Push(held[^1]);
            held.RemoveAt(held.Count - 1);
        }
    }

    /// <summary>Bounds the node that the solver is at. False if that closes it.</summary>
    private bool Bound(Step? step)
    {
        if (isAtRoot)
        {
            isAtRoot = false;
            return BoundRoot();
        }

        double before = solver.Bound;
        bool isOpen = solver.Settle() && solver.Cut(atRoot: false);
        if (step is Step taken && incumbent.Solution is not null)
        {
            brancher.History.Learn(taken, before - Math.Max(solver.Bound, incumbent.Cutoff));
        }

        return isOpen && heuristics.AtNode();
    }

    private bool BoundRoot()
    {
        // Better solutions fix more variables by reduced costs, which makes for stronger cuts.
        bool isOpen = solver.Settle() && heuristics.Walk(WalksBeforeCuts) && solver.Cut(atRoot: true)
            && heuristics.Walk(WalksAfterCuts) && solver.Cut(atRoot: true);
        if (isOpen)
        {
            (RootBound, Statistics.RootTime) = (solver.Bound, context.Elapsed);
            heuristics.Root = new OpenNode([.. solver.Fixings], solver.Lp.Save(), solver.Bound);
        }

        return isOpen && heuristics.AtNode();
    }
}
