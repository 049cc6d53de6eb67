using CutLift.Solving.Heuristics;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>
/// One thread's share of the search. It takes the open node with the best bound and searches under it depth first,
/// which keeps its diagrams and pooled cuts in use, and hands back the nodes whose bound has fallen behind.
/// </summary>
internal sealed class TreeWorker : IDisposable
{
    // A dive lets its bound fall behind the best by this share of the gap, and by half that after so many nodes.
    private const double DiveShare = 0.5, DiveNodes = 25;

    /// <summary>
    /// With more columns than this, a root takes long, and a neighbourhood is quicker as a model apart.
    /// </summary>
    private const int MostSmallColumns = 600;

    private readonly int number;
    private readonly Frontier frontier;
    private readonly Incumbent incumbent;
    private readonly SolveContext context;
    private readonly NodeSolver solver;
    private readonly Brancher brancher;
    private readonly SearchInPlace inPlace;
    private readonly HeuristicSet heuristics;
    private readonly List<OpenNode> held = [];
    private readonly bool isLarge;
    private bool isAtRoot;

    public TreeWorker(NodeSolver solver, Frontier frontier, SolveContext context)
        : this(0, solver, new PseudoCosts(solver.Model.Variables.Count), frontier, context) => isAtRoot = true;

    private TreeWorker(int number, NodeSolver solver, PseudoCosts history, Frontier frontier, SolveContext context)
    {
        (this.number, this.solver, this.frontier, this.context) = (number, solver, frontier, context);
        incumbent = solver.Incumbent;
        brancher = new Brancher(solver, history, context);
        inPlace = new SearchInPlace(solver, brancher, context.Stop);
        isLarge = !solver.Lp.IsQuick || solver.Box.Length > MostSmallColumns;
        IBoxSearch boxes = isLarge ? new SearchApart(solver.Model, solver.Rows, incumbent, context) : inPlace;
        var random = new Random(context.Options.Seed + (number * 7919));
        var host = new HeuristicHost(solver.Model, solver.Rows, incumbent, boxes, random, context.Stop);
        heuristics = new HeuristicSet(host, context.Options.Without, Statistics);
    }

    public SolveStatistics Statistics => solver.Rows.Statistics;

    public double Work => solver.Rows.Balance.Total;

    /// <summary>The first node of the search when its cutting ended, unless that closed it.</summary>
    public CutRoot? Root { get; private set; }

    public LinearDifficulty? Difficulty { get; private set; }

    /// <summary>Called between nodes, when the worker's diagrams and cuts may be copied.</summary>
    public Action? BetweenNodes { get; set; }

    /// <summary>Another worker, which starts with this one's diagrams and cuts, and shares its pseudo-costs.</summary>
    public TreeWorker Fork(int other) => new(other, solver.Fork(), brancher.History, frontier, context) { Root = Root };

    public void Dispose() => solver.Dispose();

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
            bool hasLeft = LookBetweenNodes();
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
        if (step is Step taken && incumbent.HasSolution)
        {
            brancher.History.Learn(taken, before - Math.Max(solver.Bound, incumbent.Cutoff));
        }

        return isOpen && Look(Moment.Node);
    }

    private bool BoundRoot()
    {
        // Better solutions fix more variables by reduced costs, which makes for stronger cuts.
        Func<bool>? afterRound = isLarge ? () => Look(Moment.RootRound) : null;
        heuristics.At(Moment.Start, solver.Guide);
        frontier.Tell(number, solver.Bound);
        bool isOpen = solver.Settle();
        Difficulty = new LinearDifficulty(solver);
        isOpen = isOpen && Look(Moment.FirstLp) && solver.Cut(atRoot: true, afterRound)
            && Look(Moment.RootCut) && solver.Cut(atRoot: true, afterRound);
        if (isOpen)
        {
            Root = new CutRoot(solver);
            Statistics.RootTime = Statistics.RootTime > TimeSpan.Zero ? Statistics.RootTime : context.Elapsed;
        }

        return isOpen && Look(Moment.Node);
    }

    /// <summary>
    /// Lets the heuristics look near the node's LP point. False if a better solution closes the node.
    /// </summary>
    private bool Look(Moment moment)
    {
        bool isOpen = !heuristics.At(moment, solver.Guide) || solver.Settle();
        if (moment == Moment.RootRound && isOpen)
        {
            frontier.Tell(number, solver.Bound);
        }

        return isOpen;
    }

    /// <summary>True if the heuristics have taken the solver from its node.</summary>
    private bool LookBetweenNodes()
    {
        inPlace.HasMovedSolver = false;
        if (Root is not null)
        {
            inPlace.Root = Root.Node;
            heuristics.At(Moment.BetweenNodes, Root.Guide);
        }

        return inPlace.HasMovedSolver;
    }
}
