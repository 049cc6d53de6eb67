using CutLift.Solving.Relaxations;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>A subtree that is still to be searched. Any worker can take it up from this alone.</summary>
/// <param name="Box">Its bounds.</param>
/// <param name="Basis">Its parent's LP.</param>
/// <param name="Bound">No solution in it has more profit.</param>
/// <param name="Step">The branching that made it; null for a root.</param>
internal sealed record OpenNode(SavedBox Box, Basis Basis, double Bound, Step? Step = null);

/// <summary>A branching, and how far it moved the variable from the parent's LP value.</summary>
internal readonly record struct Step(int Variable, bool Up, double Distance);
