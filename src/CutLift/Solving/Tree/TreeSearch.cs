using System.Diagnostics;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving.Fast;

namespace CutLift.Solving.Tree;

/// <summary>
/// Branch and cut for models whose variables are all binary, on a dense LP of our own. It takes the open node with
/// the best bound and dives from it while the bound stays promising.
/// </summary>
internal sealed class TreeSearch
{
    private static readonly double DiveShare = Tune.Real("DIVE", 0.5);
    private static readonly int WalkSteps = Tune.Int("WALK", 1000), FirstWalks = Tune.Int("WALKS", 10), WalkEvery = Tune.Int("EVERY", 10);

    private readonly SolveContext context;
    private readonly Incumbent incumbent;
    private readonly NodeSolver solver;
    private readonly Brancher brancher;
    private readonly LocalSearch localSearch;
    private readonly PriorityQueue<OpenNode, double> open = new();
    private readonly sbyte[] rootFixings;
    private double? rootBound;
    private long nodes;

    public TreeSearch(Model model, SolveContext context)
    {
        var rows = new DiagramRows(model, model.Rows, context);
        (this.context, incumbent) = (context, new Incumbent(model));
        solver = new NodeSolver(rows, incumbent, context.Stop);
        brancher = new Brancher(solver.Lp, model.Variables.Count);
        localSearch = new LocalSearch(rows, incumbent, context.Options.Seed);
        rootFixings = [.. model.Variables.Select(variable => Domain.Of(variable.Lower, variable.Upper))];
    }

    private double BestOpenBound => open.TryPeek(out OpenNode? node, out _) ? node.Bound : double.NegativeInfinity;

    public SearchOutcome Run()
    {
        if (context.Start is not null)
        {
            incumbent.Offer(context.Start);
        }

        Push(new OpenNode([.. rootFixings], Basis.Empty, incumbent.Profits.Sum(profit => Math.Max(0, profit))));
        while (open.Count > 0 && BestOpenBound >= incumbent.Cutoff)
        {
            if (LimitReached(BestOpenBound) is SolveStatus limit)
            {
                return new SearchOutcome(limit, incumbent.Solution, incumbent.ToModel(BestOpenBound), rootBound, nodes);
            }

            Dive(open.Dequeue());
        }

        SolveStatus status = incumbent.Solution is null ? SolveStatus.Infeasible : SolveStatus.Optimal;
        return new SearchOutcome(status, incumbent.Solution, incumbent.Value, rootBound, nodes);
    }

    private void Dive(OpenNode node)
    {
        solver.Load(node.Fixings, node.Basis, node.Bound);
        Step? step = node.Step;
        while (Process(step) is Branching branching)
        {
            (int variable, bool one) = (branching.Variable, branching.One);
            (Basis basis, double value) = (solver.Lp.Save(), solver.Lp.Point[variable]);
            step = new Step(variable, one, one ? 1 - value : value);
            Push(Child(basis, new Step(variable, !one, 1 - step.Value.Distance)));
            double best = BestOpenBound;
            bool promising = incumbent.Solution is null || solver.Bound - incumbent.Cutoff >= DiveShare * (best - incumbent.Cutoff);
            if (!promising || LimitReached(best) is not null)
            {
                Push(Child(basis, step.Value));
                return;
            }

            solver.Fix(variable, one);
        }
    }

    /// <summary>Bounds the node that the solver is at, and says how to branch unless it is closed.</summary>
    private Branching? Process(Step? step)
    {
        bool atRoot = nodes++ == 0;
        double before = solver.Bound;
        bool isOpen = solver.Settle();
        if (isOpen && atRoot)
        {
            Walk(2);
            isOpen = solver.Settle() && solver.Cut(atRoot);
            if (isOpen)
            {
                Walk(FirstWalks);
                isOpen = solver.Settle();
            }
        }

        isOpen = isOpen && solver.Cut(atRoot);
        if (step is var (variable, one, distance) && incumbent.Solution is not null)
        {
            brancher.Learn(variable, one, distance, before - Math.Max(solver.Bound, incumbent.Cutoff));
        }

        if (isOpen && atRoot)
        {
            (rootBound, context.Statistics.RootTime) = (incumbent.ToModelAsIs(solver.Bound), context.Elapsed);
            solver.Fixings.CopyTo(rootFixings, 0);
        }
        else if (isOpen && nodes % WalkEvery == 0)
        {
            Walk(1);
        }

        while (isOpen && solver.Fixings.Contains(Domain.Free))
        {
            Branching branching = brancher.Choose(solver.Fixings, incumbent.Cutoff);
            if (!branching.IsForced)
            {
                return branching;
            }

            solver.Fix(branching.Variable, branching.One);
            isOpen = solver.Settle() && solver.Cut(atRoot);
        }

        if (isOpen)
        {
            solver.Cut(atRoot);
        }

        return null;
    }

    private void Walk(int times)
    {
        long started = Stopwatch.GetTimestamp();
        for (int walk = 0; walk < times && !context.Stop.IsCancellationRequested; walk++)
        {
            localSearch.Run(solver.Lp.Point, Tune.Int("LOCALWALK", 1) == 1 ? solver.Fixings : rootFixings, WalkSteps);
        }

        context.Statistics.HeuristicTime += Stopwatch.GetElapsedTime(started);
    }

    private OpenNode Child(Basis basis, Step step)
    {
        sbyte[] fixings = [.. solver.Fixings];
        fixings[step.Variable] = step.One ? (sbyte)1 : (sbyte)0;
        return new OpenNode(fixings, basis, solver.Bound, step);
    }

    private void Push(OpenNode node) => open.Enqueue(node, -node.Bound);

    private SolveStatus? LimitReached(double bound)
    {
        (double? value, double? proved) = (incumbent.Value, incumbent.ToModel(Math.Max(bound, incumbent.Profit)));
        context.Report(nodes, value, proved);
        return context.Stop.IsCancellationRequested ? context.StopReason
            : context.MeetsGapLimit(value, proved) ? SolveStatus.GapLimit
            : nodes >= context.Options.NodeLimit ? SolveStatus.NodeLimit
            : null;
    }

    /// <summary>The branching that made a node, and how far it moved the variable from the parent's LP value.</summary>
    private readonly record struct Step(int Variable, bool One, double Distance);

    private sealed record OpenNode(sbyte[] Fixings, Basis Basis, double Bound, Step? Step = null);
}
