using CutLift.Solving.Heuristics;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>The first node of a search once it is cut. Its LP fixes more with each better solution.</summary>
internal sealed class CutRoot(NodeSolver solver)
{
    private readonly double lpBound = solver.LpBound;

    public OpenNode Node { get; } = solver.Save();

    public Guide Guide { get; } =
        new(solver.Box.Copy(), [.. solver.Lp.Point], [.. solver.Lp.ReducedProfits], solver.Bound);

    /// <summary>The box that holds all solutions of the root that reach the cutoff.</summary>
    public Box BoxAbove(double cutoff)
    {
        Box box = Guide.Box.Copy();
        ReducedCostFixing.Apply(box, Guide.ReducedProfits, Math.Max(0, lpBound - cutoff));
        return box;
    }
}
