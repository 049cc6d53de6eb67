using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Presolve;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.InScip;

/// <summary>A search by SCIP, with our handlers for the diagram rows and for the feasibility rule.</summary>
internal static class ScipSearch
{
    /// <summary>Searches. <paramref name="configure"/> sets the method's parameters and adds its plugins.</summary>
    public static SearchOutcome Run(Model model, SolveContext context, RowPlan plan, Action<ScipEngine> configure)
    {
        SearchOutcome? outcome = Search(model, model.Objective, context, plan, configure);
        if (outcome is not null)
        {
            double? elsewhere = context.Shared?.Incumbent.Value;
            return SecondProof.IsOwed(outcome, plan) ? SecondProof.Run(model, outcome, elsewhere, SearchAgain)
                : SecondProof.IsCheap(outcome, model, plan) ? SecondProof.Try(model, outcome, elsewhere, SearchAgain)
                : outcome;
        }

        // The relaxation is unbounded, so the model is unbounded if it has a solution at all.
        outcome = Search(model, new Objective(model.Sense, []), context, plan, configure)
            ?? throw new SolverException("SCIP calls a model without an objective unbounded.");
        return outcome.Solution is null
            ? new SearchOutcome(outcome.Status, Nodes: outcome.Nodes)
            : new SearchOutcome(SolveStatus.Unbounded, Nodes: outcome.Nodes);

        SearchOutcome? SearchAgain(Action<ScipEngine> more)
        {
            context.Note("The proof is checked by a search with no presolving, whose bounds start anew.");
            return Search(model, model.Objective, context, plan, configure + more);
        }
    }

    /// <summary>Throws for a parameter that SCIP would refuse, before any long work is done.</summary>
    public static void TryParameters(IReadOnlyDictionary<string, string> parameters)
    {
        if (parameters.Count == 0)
        {
            return;
        }

        using var engine = new ScipEngine(_ => { });
        foreach ((string name, string value) in parameters)
        {
            engine.Set(name, value);
        }
    }

    /// <summary>The outcome, or null if SCIP finds the model unbounded or cannot tell that from infeasible.</summary>
    private static SearchOutcome? Search(
        Model model, Objective objective, SolveContext context, RowPlan plan, Action<ScipEngine> configure)
    {
        if (context.Stop.IsCancellationRequested)
        {
            return new SearchOutcome(context.StopReason, context.Start);
        }

        using var engine = new ScipEngine(context.Note);
        var loader = new ModelLoader(engine, model);
        bool hasObjective = ReferenceEquals(objective, model.Objective);
        IEnumerable<Row> fences = hasObjective ? Directions.Fences(model, context) : [];
        loader.Load([.. plan.EngineRows, .. fences, .. OpenSwitches.Fences(model)], objective, context.Part);
        configure(engine);
        var candidates = new Candidates(model, objective, plan.EngineRows);
        _ = new FeasibilityGuard(engine, model, plan.EngineRows, candidates);
        OpenSwitches.AddTo(engine, model);
        _ = new PolishedSolutions(engine, candidates, loader);
        SolutionExchange? exchange =
            hasObjective && context.Shared is { } shared ? new(engine, model, candidates, shared) : null;
        var monitor = new SearchMonitor(engine, context, exchange) { HasObjective = hasObjective };
        if (plan.DiagramRows.Count > 0)
        {
            _ = new RowBridge(engine, model, plan.DiagramRows, context);
        }

        if (plan.IsAssisted && hasObjective)
        {
            CutBridge.AddTo(engine, model, plan, context);
            _ = TreeSearch.Obstacle(model) is null
                ? new HeuristicBridge(engine, model, loader, candidates, context)
                : null;
        }

        ApplyOptions(engine, context);
        if (context.Start is not null)
        {
            loader.Suggest(context.Start);
        }
        else
        {
            exchange?.Take();
        }

        ScipStatus ending = engine.Solve(context.Stop);
        if (ending is ScipStatus.Unbounded or ScipStatus.InfeasibleOrUnbounded)
        {
            return null;
        }

        exchange?.Give();
        double[]? solution = candidates.Best(engine.BestSolution(model.Variables.Count));
        SolveStatus status = StatusOf(ending, context, monitor);
        if (status == SolveStatus.Infeasible && solution is null)
        {
            double? rootBound = exchange is null ? null : monitor.RootBound;
            return new SearchOutcome(status, RootBound: rootBound, Nodes: engine.Nodes);
        }

        // SCIP's bounds leave out the nodes that the guard closed, whose best solution it has kept.
        var merit = new Merit(model.Sense);
        double kept = merit.OfValue(candidates.Kept is null ? null : objective.ValueAt(candidates.Kept));
        double? bound = status == SolveStatus.Infeasible ? merit.ToModel(kept) : Settled(engine.Bound);
        status = status == SolveStatus.Infeasible ? SolveStatus.Optimal : status;
        return new SearchOutcome(status, solution, bound, Settled(monitor.RootBound), engine.Nodes);

        double? Settled(double? proved) => hasObjective
            ? BoundCheck.Settle(
                model, solution, merit.ToModel(Math.Max(kept, merit.OfBound(proved))), BoundCheck.LpTolerance)
            : null;
    }

    private static void ApplyOptions(ScipEngine engine, SolveContext context)
    {
        SolveOptions options = context.Options;
        engine.Set("randomization/randomseedshift", options.Seed);

        // The guard ends the solve. Well before that, SCIP should search depth first and start no sub-searches.
        engine.Set("limits/memory", Math.Clamp(context.Memory.Room >> 20, 1, 1L << 40));
        engine.Set("memory/savefac", 0.5 / options.Threads);
        AvoidLongSteps(engine, context.Memory.Room / options.Threads);

        if (options.NodeLimit is long nodes)
        {
            engine.Set("limits/totalnodes", Math.Min(nodes, 1e14));
        }

        // With a limit of its own, SCIP also plans its LP solves and sub-searches to end in time.
        if (options.TimeLimit - context.Elapsed is TimeSpan left)
        {
            engine.Set("limits/time", Math.Max(0, left.TotalSeconds));
        }

        foreach ((string name, string value) in options.ScipParameters)
        {
            engine.Set(name, value);
        }
    }

    /// <summary>On a large model, some of SCIP's steps would overrun a limit, because nothing can stop them.</summary>
    private static void AvoidLongSteps(ScipEngine engine, long room)
    {
        const int BytesPerNonZero = 4096, MostNonZerosForNlp = 20_000;
        if (room < BytesPerNonZero * engine.NonZeros)
        {
            engine.Set("expr/pow/expandmaxexponent", 1); // multiplying out the squares of long sums
        }

        if (engine.NonZeros > MostNonZerosForNlp)
        {
            engine.Set("nlp/disable", "true"); // a copy of the rows for an NLP solver, which the bundled SCIP lacks
        }
    }

    private static SolveStatus StatusOf(ScipStatus ending, SolveContext context, SearchMonitor monitor) => ending switch
    {
        ScipStatus.Optimal => SolveStatus.Optimal,
        ScipStatus.Infeasible => SolveStatus.Infeasible,
        ScipStatus.TimeLimit => SolveStatus.TimeLimit,
        ScipStatus.NodeLimit or ScipStatus.TotalNodeLimit or ScipStatus.StallNodeLimit => SolveStatus.NodeLimit,
        ScipStatus.MemoryLimit => SolveStatus.MemoryLimit,
        ScipStatus.GapLimit => SolveStatus.GapLimit,
        ScipStatus.Interrupted when monitor.MetGapLimit => SolveStatus.GapLimit,
        _ when context.Stop.IsCancellationRequested => context.StopReason,
        ScipStatus.Unknown => throw new SolverException("SCIP stopped without a status."),
        _ => SolveStatus.Interrupted, // by one of SCIP's other limits, set through its parameters
    };
}
