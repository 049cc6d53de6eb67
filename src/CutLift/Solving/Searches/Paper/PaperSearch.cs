using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Searches.InScip;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Paper;

/// <summary>The paper's set-up: the cones stay in the engine, whose own cuts and presolving are off.</summary>
internal static class PaperSearch
{
    public static SearchOutcome Run(Model model, SolveContext context, Stage[] atRoot, Stage[] inTree)
    {
        var rows = new PaperRows(model, context);
        RowSeparator[][] rootStages = [], treeStages = [];
        try
        {
            rootStages = Array.ConvertAll(atRoot, rows.Prepare);
            treeStages = Array.ConvertAll(inTree, rows.Prepare);
        }
        catch (OperationCanceledException) when (context.Stop.IsCancellationRequested)
        {
            // The search below ends at once, with the status and the start that the user is owed.
        }

        var plan = RowPlan.EngineFirst(model);
        SearchOutcome outcome = ScipSearch.Run(model, context, plan, engine =>
        {
            Configure(engine, context.Options);
            _ = new CutLoop(engine, model.Variables.Count, rootStages, treeStages, context);
        });
        context.Statistics.DiagramRows = rows.WithDiagrams.Union(plan.DiagramRows).Count();
        return outcome;
    }

    public static void Configure(ScipEngine engine, SolveOptions options)
    {
        engine.TurnOffPresolving();
        engine.Set("presolving/maxrestarts", 0);
        engine.Set("estimation/restarts/restartpolicy", "n");
        engine.TurnOffSeparation();
        engine.Set("constraints/nonlinear/sepafreq", 1);
        engine.Set("separating/maxroundsroot", -1);
        engine.Set("separating/maxstallroundsroot", -1);
        engine.Set("separating/maxaddrounds", -1);

        // The cones' tangents come by the thousand, and the LP is much quicker without those that have gone slack.
        engine.Set("lp/rowagelimit", 3);
        if (options.NodeLimit == 1)
        {
            // Dives and strong branching would take longer than the cuts, and serve a tree that nobody searches.
            engine.KeepOnlyFastHeuristics();
            engine.Set("branching/mostinf/priority", 1_000_000);
        }
    }
}
