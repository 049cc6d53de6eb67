namespace CutLift.Modeling;

/// <summary>A binary variable, or one minus it.</summary>
internal readonly record struct Literal(int Variable, bool Negated);

public sealed partial class Model
{
    /// <summary>
    /// The binaries that a reader added to stand for long products. Other solvers' solutions do not list them,
    /// so their values are worked out from the factors.
    /// </summary>
    internal IReadOnlyList<(int Helper, Literal[] Factors)> ProductHelpers { get; set; } = [];
}
