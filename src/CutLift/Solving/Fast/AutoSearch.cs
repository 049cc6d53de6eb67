using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Engine;

namespace CutLift.Solving.Fast;

/// <summary>The method <c>auto</c>: gives each 0-1 row to diagrams, and picks the search that suits what is left.</summary>
internal static class AutoSearch
{
    private const int RoundsOfCuts = 5;

    public static SearchOutcome Run(Model model, SolveContext context)
    {
        var plan = RowPlan.DiagramsFirst(model);
        if (Tune.Int("OWN", 1) == 1 && plan.DiagramRows.Count > 0 && model.Objective.Products.Length == 0
            && model.Variables.All(variable => variable.Kind == VariableKind.Binary))
        {
            return new Tree.TreeSearch(model, context).Run();
        }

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
