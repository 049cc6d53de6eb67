using CutLift.Modeling;
using CutLift.Solving.Presolve;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.InScip;

/// <summary>Solves the small continuous models in which <see cref="Recession"/> looks for directions.</summary>
internal static class Directions
{
    private const int MostNodes = 100;

    /// <summary>
    /// Tangents with which the LP's objective is bounded, where only cones hold it in. SCIP does not cut an unbounded
    /// LP well, and would branch without end.
    /// </summary>
    public static IEnumerable<LinearRow> Fences(Model model, SolveContext context) =>
        Recession.Of(model)?.Fences(directions => Solve(directions, context)) ?? [];

    public static double[]? Solve(Model directions, SolveContext context)
    {
        var options = new SolveOptions { NodeLimit = MostNodes, Memory = context.Memory };
        using var own = new SolveContext(options, null, context.Stop);
        try
        {
            // A vertex of an LP holds its equalities to rounding, which a heuristic's point need not.
            var plan = RowPlan.EngineFirst(directions);
            return ScipSearch.Run(directions, own, plan, engine => engine.TurnOffHeuristics()).Solution;
        }
        catch (SolverException)
        {
            return null; // no direction, and the search itself will say if SCIP cannot run
        }
    }
}
