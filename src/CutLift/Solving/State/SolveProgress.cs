namespace CutLift.Solving;

/// <summary>Where a solve stands. One comes with each better solution, each note, and a few times a second.</summary>
public sealed record SolveProgress
{
    internal SolveProgress()
    {
    }

    /// <summary>The wall-clock time since the solve began.</summary>
    public TimeSpan Elapsed { get; internal init; }

    /// <summary>The search nodes so far.</summary>
    public long Nodes { get; internal init; }

    /// <summary>The value of the best solution so far.</summary>
    public double? Objective { get; internal init; }

    /// <summary>No solution is better than this.</summary>
    public double? Bound { get; internal init; }

    /// <summary>The fraction <c>|bound − objective| / |objective|</c>.</summary>
    public double? Gap => SolveResult.RelativeGap(Objective, Bound);

    /// <summary>The cuts so far.</summary>
    public long Cuts { get; internal init; }

    /// <summary>A line for the log, such as how many rows got diagrams; null in a report of figures alone.</summary>
    public string? Note { get; internal init; }
}
