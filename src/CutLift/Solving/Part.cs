namespace CutLift.Solving;

/// <summary>A binary variable held at a value.</summary>
internal readonly record struct Fixing(int Variable, bool One);

/// <summary>A piece of a search: the solutions that agree with some fixings.</summary>
/// <param name="Fixings">The fixings, beyond the model's own bounds.</param>
/// <param name="Bound">
/// None of those solutions has a better objective value than this; null if nothing is known.
/// </param>
internal sealed record Part(IReadOnlyList<Fixing> Fixings, double? Bound)
{
    public static Part Whole { get; } = new([], null);

    /// <summary>Tells apart the work of several owners in one search inside SCIP. Halves keep it.</summary>
    public int Owner { get; init; }

    public bool Holds(double[] point) => Fixings.All(fixing => point[fixing.Variable] == (fixing.One ? 1 : 0));
}
