using CutLift.Modeling;
using CutLift.Solving.Explaining;

namespace CutLift.Solving;

/// <summary>How far the search for a <see cref="Conflict"/> has come.</summary>
public enum ConflictStatus
{
    /// <summary>The rows and bounds have no solution, and would have one without any one of them.</summary>
    Irreducible,

    /// <summary>They have no solution, but the time ran out before each was shown to be needed.</summary>
    Unfinished,

    /// <summary>The model has a solution, so there is no conflict.</summary>
    Feasible,

    /// <summary>The time ran out before it was known whether the model has a solution.</summary>
    Undecided,
}

/// <summary>
/// Rows and bounds of a model that cannot hold together. Integer variables stay whole, and binaries within 0 and 1.
/// </summary>
public sealed class Conflict
{
    internal Conflict(ConflictStatus status) => Status = status;

    /// <summary>Whether there is a conflict, and whether it is as small as can be.</summary>
    public ConflictStatus Status { get; }

    /// <summary>Its rows, in the model's order.</summary>
    public IReadOnlyList<Row> Rows { get; internal init; } = [];

    /// <summary>The variables whose lower bounds take part.</summary>
    public IReadOnlyList<Variable> LowerBounds { get; internal init; } = [];

    /// <summary>The variables whose upper bounds take part.</summary>
    public IReadOnlyList<Variable> UpperBounds { get; internal init; } = [];

    /// <summary>Says why a model is infeasible, by solving it with ever fewer of its rows and bounds.</summary>
    /// <param name="model">The model, which must not change meanwhile.</param>
    /// <param name="timeLimit">The time after which it ends with what it has; by default a minute.</param>
    /// <param name="cancellationToken">Ends it as the time limit does.</param>
    /// <exception cref="ArgumentOutOfRangeException">The time limit is negative.</exception>
    /// <exception cref="SolverException">The solve of the whole model failed.</exception>
    public static Conflict Find(Model model, TimeSpan? timeLimit = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        TimeSpan limit = timeLimit ?? TimeSpan.FromMinutes(1);
        ArgumentOutOfRangeException.ThrowIfLessThan(limit, TimeSpan.Zero, nameof(timeLimit));
        return new ConflictFilter(model, limit, cancellationToken).Run();
    }
}
