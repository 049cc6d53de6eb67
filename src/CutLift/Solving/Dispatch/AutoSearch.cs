using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Searches.InScip;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.State;

namespace CutLift.Solving.Dispatch;

/// <summary>
/// The method <c>auto</c>: gives each 0-1 row to diagrams, and picks the search that suits what is left.
/// </summary>
internal static class AutoSearch
{
    private const int RoundsOfCuts = 5;
    private const int MostDenseColumns = 1500, MostSideRows = 200;

    public static SearchOutcome Run(Model model, SolveContext context)
    {
        var plan = RowPlan.DiagramsFirst(model);
        return SuitsOwnSearch(model, plan, context.Options)
            ? new TreeSearch(model, context).Run([Part.Whole])
            : ScipSearch.Run(model, context, plan, engine => Configure(engine, plan));
    }

    /// <summary>
    /// Our own search needs binaries alone and few enough of them for a dense LP. It is the faster one where the
    /// diagram rows are what makes the model hard; SCIP is where linear or quadratic rows are, or where it is asked
    /// for.
    /// </summary>
    public static bool SuitsOwnSearch(Model model, RowPlan plan, SolveOptions options) =>
        options.ScipParameters.Count == 0
        && plan.DiagramRows.Count > 0
        && model.Objective.Products.Length == 0
        && model.Variables.Count <= MostDenseColumns
        && plan.EngineRows.Count <= MostSideRows
        && model.Variables.All(variable => variable.Kind == VariableKind.Binary)
        && plan.EngineRows.All(row => row is LinearRow);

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
