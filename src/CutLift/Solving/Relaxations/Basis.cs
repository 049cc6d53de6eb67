namespace CutLift.Solving.Relaxations;

/// <summary>What a node's LP ended with, from which a child's starts.</summary>
/// <param name="Cuts">The tight cuts, and then any others.</param>
/// <param name="TightCuts">How many are tight.</param>
/// <param name="BasicVariables">The variables that those hold away from their bounds.</param>
internal sealed record Basis(StoredCut[] Cuts, int TightCuts, int[] BasicVariables)
{
    public static Basis Empty { get; } = new([], 0, []);

    /// <summary>
    /// The other variables that are at their upper bounds, for an LP that cannot tell from the costs.
    /// </summary>
    public int[]? AtUpper { get; init; }
}
