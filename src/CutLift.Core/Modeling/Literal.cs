namespace CutLift.Modeling;

/// <summary>A binary variable, or one minus it.</summary>
internal readonly record struct Literal(int Variable, bool Negated);
