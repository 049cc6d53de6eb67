using CutLift.Modeling;
using CutLift.Solving.Dispatch;
using CutLift.Solving.Presolve;
using CutLift.Solving.Resuming;
using CutLift.Solving.Searches.InScip;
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
        IModelMap searched = Preparation.Of(model, method, context);
        context.Start = options.Start is null ? null : StartRepair.Run(model, searched, options.Start, context);
        if (options.DebugSolution is { } known)
        {
            context.KnownSolution = Checker.Check(model, known) is [Violation first, ..]
                ? throw new OptionException($"The debug solution violates '{first.Name}'.")
                : new KnownSolution(searched.Project(Checker.Round(model, known)));
        }

        SearchOutcome outcome = searched.Model.Variables.Any(variable => variable.Lower > variable.Upper)
            ? new SearchOutcome(SolveStatus.Infeasible)
            : Unboundedness.Around(searched.Model, context, () => options.Work is WorkOptions work
                ? FolderSolve.Run(
                    model, searched, context, work, inner => Dispatcher.Open(searched.Model, method, inner))
                : Dispatcher.Search(searched.Model, method, context));
        return Conclude(model, searched, context, outcome);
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

    /// <summary>Checks the solution against the model as the user gave it, and takes the figures from that.</summary>
    internal static SolveResult Conclude(
        Model model, IModelMap searched, SolveContext context, SearchOutcome outcome)
    {
        double[]? solution = outcome.Solution is null ? null : Checker.Round(model, searched.Restore(outcome.Solution));
        if (solution is not null)
        {
            SolutionCheck.SettleHelpers(model, solution, isProved: outcome.Status == SolveStatus.Optimal);
            SolutionCheck.RequireFeasible(model, solution);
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
