using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.InScip;

/// <summary>
/// The method <c>auto</c> inside SCIP: all of SCIP's own machinery, with our handlers and heuristics beside it.
/// </summary>
internal static class AssistedSearch
{
    private const int RoundsOfCuts = 5;

    public static SearchOutcome Run(Model model, SolveContext context)
    {
        RowPlan plan = RowPlan.DiagramsFirst(model) with { IsAssisted = !model.IsLinear };
        return ScipSearch.Run(model, context, plan, engine => Configure(engine, plan));
    }

    private static void Configure(ScipEngine engine, RowPlan plan)
    {
        if (!plan.DiagramRows.Except(plan.EngineRows).Any())
        {
            return;
        }

        engine.Set("separating/maxrounds", RoundsOfCuts);
        engine.Set("separating/maxstallrounds", RoundsOfCuts);
        engine.Set("separating/maxbounddist", 1);
        if (plan.EngineRows.Count == 0)
        {
            // SCIP's own techniques have no row to work on.
            engine.TurnOffHeuristics();
            engine.TurnOffPresolving();
            engine.TurnOffSeparation();
            engine.Set("conflict/enable", "false");
        }
    }
}
