using CutLift.Diagrams;
using CutLift.Modeling;
using CutLift.Recovery;
using CutLift.Solving.Dispatch;
using CutLift.Solving.Presolve;
using CutLift.Solving.Resuming;
using CutLift.Solving.Searches.InScip;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;

namespace CutLift.Solving;

/// <summary>Solves models. It prints nothing, and solves may run side by side in one process.</summary>
public static class Solver
{
    /// <summary>Searches until there is a proof, a limit is reached, or the token is cancelled.</summary>
    /// <param name="model">The model, which must not change during the solve.</param>
    /// <param name="options">The method and the limits; by default the fast path, with no limit.</param>
    /// <param name="progress">Receives figures and notes, on the thread that solves.</param>
    /// <param name="cancellationToken">
    /// Ends the solve as <see cref="SolveStatus.Interrupted"/>, with what it has.
    /// </param>
    /// <exception cref="ArgumentException">An option cannot be used.</exception>
    /// <exception cref="SolverException">The engine failed, or its numerics left no answer to vouch for.</exception>
    public static SolveResult Solve(
        Model model,
        SolveOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        options ??= new SolveOptions();
        Method method = Validate(options, model);
        ScipSearch.TryParameters(options.ScipParameters);
        using var context = new SolveContext(options, progress, cancellationToken);
        bool recovers = method.RecoversRows || model.Rows.Any(UnevenRows.Include);
        RecoveredModel recovered = recovers ? Recover(model, context) : new RecoveredModel(model, []);
        if (Scaling.Of(recovered.Model) is { Units: double[] units } scaling)
        {
            recovered = recovered.InUnits(scaling.Model, units);
        }

        UnevenRows.Judge(recovered.Model, context);

        // Behind helper variables a row forgives a little more than it does as a 0-1 row.
        double[]? start = FeasibleStart(model, options.Start, context);
        context.Start = start is null ? null : FeasibleStart(recovered.Model, recovered.Project(start), context);
        if (options.DebugSolution is { } known)
        {
            context.KnownSolution = Checker.Check(model, known) is [Violation first, ..]
                ? throw new OptionException($"The debug solution violates '{first.Name}'.")
                : new KnownSolution(recovered.Project(Checker.Round(model, known)));
        }

        SearchOutcome outcome = recovered.Model.Variables.Any(variable => variable.Lower > variable.Upper)
            ? new SearchOutcome(SolveStatus.Infeasible)
            : Unboundedness.Around(recovered.Model, context, () => options.Work is WorkOptions work
                ? SearchInFolder(model, recovered, context, work)
                : Search(recovered.Model, method, context));
        return Conclude(model, recovered, context, outcome);
    }

    internal static void RequireFeasible(Model model, double[] solution)
    {
        if (Checker.Check(model, solution) is [Violation first, ..])
        {
            throw new SolverException(FormattableString.Invariant(
                $"Numerical trouble: the best point found violates '{first.Name}' by {first.Amount:G6}."));
        }
    }

    /// <summary>A folder's bound is that of its open parts, of which a proof leaves none that matter.</summary>
    private static SearchOutcome SearchInFolder(
        Model model, RecoveredModel recovered, SolveContext context, WorkOptions work)
    {
        SearchOutcome outcome = FolderSolve.Run(model, recovered, context, work);
        return outcome.Status == SolveStatus.Optimal ? outcome with { Bound = null } : outcome;
    }

    /// <summary>Our own search has threads of its own. SCIP gets them by parts.</summary>
    private static SearchOutcome Search(Model model, Method method, SolveContext context) =>
        context.Options is { Threads: > 1, NodeLimit: null }
        && !IPartSearch.IsOwnSearch(model, context.Options)
        && model.Variables.Any(Halver.IsFreeBinary)
            ? new ScipParts(model, context).Run([Part.Whole], pauseWhen: null)
            : method.Search(model, context);

    /// <summary>
    /// Brings out the 0-1 rows behind helper variables, and tells the log which rows diagrams can serve.
    /// </summary>
    private static RecoveredModel Recover(Model model, SolveContext context)
    {
        RecoveredModel recovered = ConeRecovery.Run(model, mustGo: UnevenRows.Include);
        (int nonlinear, int binary) = (0, 0);
        foreach (Row row in recovered.Model.Rows.Where(row => row is not LinearRow))
        {
            (nonlinear, binary) = (nonlinear + 1, binary + (row.FirstNonBinary() is null ? 1 : 0));
        }

        int dropped = model.Variables.Count - recovered.Model.Variables.Count;
        context.Note(
            (nonlinear == 0 ? "Every row is linear" : $"Nonlinear rows that get diagrams: {binary} of {nonlinear}")
            + (dropped == 0 ? "." : $", with {dropped} helper {(dropped == 1 ? "variable" : "variables")} taken out."));
        foreach (string note in recovered.Notes)
        {
            context.Note(note);
        }

        return recovered;
    }

    private static Method Validate(SolveOptions options, Model model)
    {
        string? fault = options switch
        {
            { TimeLimit.Ticks: < 0 } => "The time limit must not be negative.",
            { NodeLimit: < 1 } => "The node limit must be at least 1.",
            { GapLimit: not >= 0 } => "The gap limit must not be negative.",
            { Threads: < 1 or > SolveOptions.MostThreads } =>
                $"The number of threads must be from 1 to {SolveOptions.MostThreads}.",
            { MemoryLimitBytes: < 1 } => "The memory limit must be positive.",
            { Width: < 1 } => "The width must be at least 1.",
            { Seed: < 0 } => "The seed must not be negative.",
            { Start.Count: int count } when count != model.Variables.Count =>
                $"The start has {count} values, but the model has {model.Variables.Count} variables.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new OptionException(fault);
        }

        return Methods.Find(options.Method) ?? throw new OptionException(
            $"There is no method '{options.Method}'. "
            + $"The methods are {string.Join(", ", Methods.All.Select(method => method.Name))}.");
    }

    private static double[]? FeasibleStart(Model model, IReadOnlyList<double>? start, SolveContext context)
    {
        if (start is null)
        {
            return null;
        }

        if (Checker.Check(model, start) is [Violation first, ..])
        {
            context.Note(FormattableString.Invariant(
                $"The start is set aside: it violates '{first.Name}' by {first.Amount:G6}."));
            return null;
        }

        return Checker.Round(model, start);
    }

    /// <summary>Checks the solution against the model as the user gave it, and takes the figures from that.</summary>
    internal static SolveResult Conclude(
        Model model, RecoveredModel searched, SolveContext context, SearchOutcome outcome)
    {
        double[]? solution = outcome.Solution is null ? null : Checker.Round(model, searched.Restore(outcome.Solution));
        if (solution is not null)
        {
            RequireFeasible(model, solution);
        }

        var merit = new Merit(model.Sense);
        double? objective = solution is null ? null : model.Objective.ValueAt(solution);
        double? bound = Checked(outcome.Bound);
        bound = outcome.Status == SolveStatus.Optimal ? objective : bound;
        if (context.Statistics.RootTime == TimeSpan.Zero)
        {
            context.Statistics.RootTime = context.Elapsed;
        }

        return new SolveResult(model)
        {
            Status = outcome.Status,
            Objective = objective,
            Bound = bound,
            RootBound = Checked(outcome.RootBound) ?? bound,
            ProvedBounds = (outcome.Bound, outcome.RootBound),
            Nodes = outcome.Nodes,
            Elapsed = context.Elapsed,
            Solution = solution,
            Statistics = context.Statistics,
        };

        // The two models' values of the solution may differ by rounding too.
        double? Checked(double? proved) => merit.ToModel(Math.Max(
            merit.OfValue(objective), merit.OfBound(BoundCheck.Settle(searched.Model, outcome.Solution, proved))));
    }
}
