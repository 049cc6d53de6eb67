using CutLift.Modeling;

namespace CutLift.Solving;

/// <summary>Why a solve ended.</summary>
public enum SolveStatus
{
    /// <summary>The solution is proved to be a best one.</summary>
    Optimal,

    /// <summary>It is proved that there is no solution.</summary>
    Infeasible,

    /// <summary>There are solutions of any objective value, however good.</summary>
    Unbounded,

    /// <summary>The time ran out.</summary>
    TimeLimit,

    /// <summary>The limit on search nodes was reached.</summary>
    NodeLimit,

    /// <summary>The gap fell to its limit.</summary>
    GapLimit,

    /// <summary>The limit on memory was reached.</summary>
    MemoryLimit,

    /// <summary>The solve was cancelled.</summary>
    Interrupted,
}

/// <summary>What a solve found and proved. A figure that does not exist is null.</summary>
public sealed class SolveResult
{
    internal SolveResult(Model model) => Model = model;

    /// <summary>Why the solve ended.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>The objective value of <see cref="Solution"/>.</summary>
    public double? Objective { get; internal init; }

    /// <summary>No solution is better than this.</summary>
    public double? Bound { get; internal init; }

    /// <summary>The fraction <c>|bound − objective| / |objective|</c>.</summary>
    public double? Gap => RelativeGap(Objective, Bound);

    /// <summary>The bound when cutting at the root ended.</summary>
    public double? RootBound { get; internal init; }

    /// <summary>The number of search nodes.</summary>
    public long Nodes { get; internal init; }

    /// <summary>The wall-clock time of the solve.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The best solution found, by variable index. It has passed the <see cref="Checker"/>.</summary>
    public IReadOnlyList<double>? Solution { get; internal init; }

    /// <summary>Counts of cuts and diagrams, and where the time went.</summary>
    public SolveStatistics Statistics { get; internal init; } = new();

    internal Model Model { get; }

    /// <summary>The bounds as the search proved them, before rounding was taken out of them.</summary>
    internal (double? Final, double? Root) ProvedBounds { get; init; }

    /// <summary>A variable's value in <see cref="Solution"/>.</summary>
    /// <exception cref="InvalidOperationException">There is no solution.</exception>
    public double this[Variable variable]
    {
        get
        {
            ArgumentNullException.ThrowIfNull(variable);
            if (Solution is null)
            {
                throw new InvalidOperationException($"The solve ended as {Status}, without a solution.");
            }

            return variable.Model == Model && variable.Index < Solution.Count
                ? Solution[variable.Index]
                : throw new ArgumentException($"'{variable}' is no variable of the solved model.", nameof(variable));
        }
    }

    internal static double? RelativeGap(double? objective, double? bound) => (objective, bound) switch
    {
        (double value, double proved) when value == proved => 0,
        (double value, double proved) when value != 0 => Math.Abs(proved - value) / Math.Abs(value),
        _ => null,
    };
}
