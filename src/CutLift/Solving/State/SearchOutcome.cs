namespace CutLift.Solving.State;

/// <summary>What a method's search ends with, in the variables of the model that it was given.</summary>
/// <param name="Status">Why it ended.</param>
/// <param name="Solution">The best solution, if any.</param>
/// <param name="Bound">The proved bound, if finite.</param>
/// <param name="RootBound">The bound when cutting at the root ended; null if that was the end of the search.</param>
/// <param name="Nodes">The search nodes.</param>
internal sealed record SearchOutcome(
    SolveStatus Status, double[]? Solution = null, double? Bound = null, double? RootBound = null, long Nodes = 0)
{
    /// <summary>
    /// Parts that between them hold every better solution that is left; null if the search cannot tell.
    /// </summary>
    public IEnumerable<Part>? Open { get; init; }
}
