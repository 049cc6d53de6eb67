namespace CutLift.Solving.State;

/// <summary>A binary variable held at a value.</summary>
internal readonly record struct Fixing(int Variable, bool One);

/// <summary>A general integer variable held between two finite whole numbers.</summary>
internal readonly record struct IntegerRange(int Variable, double Lower, double Upper);

/// <summary>A piece of a search: the solutions that agree with some fixings and ranges.</summary>
/// <param name="Fixings">The fixings, beyond the model's own bounds.</param>
/// <param name="Bound">
/// None of those solutions has a better objective value than this; null if nothing is known.
/// </param>
internal sealed record Part(IReadOnlyList<Fixing> Fixings, double? Bound)
{
    public static Part Whole { get; } = new([], null);

    /// <summary>The ranges, at most one for a variable. The model's own bounds hold as well.</summary>
    public IReadOnlyList<IntegerRange> Ranges { get; init; } = [];

    /// <summary>Tells apart the work of several owners in one search inside SCIP. Halves keep it.</summary>
    public int Owner { get; init; }

    public bool IsWhole => Fixings.Count == 0 && Ranges.Count == 0;

    public bool Holds(double[] point) => Fixings.All(fixing => point[fixing.Variable] == (fixing.One ? 1 : 0))
        && Ranges.All(range => point[range.Variable] >= range.Lower && point[range.Variable] <= range.Upper);
}
