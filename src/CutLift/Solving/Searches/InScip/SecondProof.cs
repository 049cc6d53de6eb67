using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Presolve;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.InScip;

/// <summary>
/// Where a row stays uneven in any units, SCIP's reductions can lose solutions. Its proof then stands only if a second
/// search, which makes none of them, comes to the same end.
/// </summary>
internal static class SecondProof
{
    /// <summary>Cuts can lose solutions too, but a large model never ends without them.</summary>
    private const int MostNodesWithoutCuts = 1000;

    private const int MostCheapNodes = 100, MostCheapVariables = 100;

    public static bool IsOwed(SearchOutcome outcome, RowPlan plan) =>
        outcome.Status is SolveStatus.Optimal or SolveStatus.Infeasible && plan.EngineRows.Any(UnevenRows.Include);

    /// <param name="model">The model.</param>
    /// <param name="first">The proof.</param>
    /// <param name="elsewhere">The best value from other searches, against which the first may have pruned.</param>
    /// <param name="search">Searches again with further settings; null if SCIP finds the model unbounded.</param>
    public static SearchOutcome Run(
        Model model, SearchOutcome first, double? elsewhere, Func<Action<ScipEngine>, SearchOutcome?> search)
    {
        var merit = new Merit(model.Sense);
        double? value = first.Solution is null ? null : model.Objective.ValueAt(first.Solution);
        value = merit.ToModel(Math.Max(merit.OfValue(value), merit.OfValue(elsewhere)));
        long nodes = first.Nodes;
        SearchOutcome second = SearchAgain(LeaveOutCuts);
        if (second is { Status: SolveStatus.NodeLimit, Nodes: >= MostNodesWithoutCuts })
        {
            second = SearchAgain(MakeWary);
        }

        if (second.Status is SolveStatus.Optimal or SolveStatus.Infeasible)
        {
            return first with { Nodes = nodes };
        }

        double? bound = merit.ToModel(Math.Max(merit.OfValue(value), merit.OfBound(second.Bound)));
        return first with { Status = second.Status, Bound = bound, Nodes = nodes };

        SearchOutcome SearchAgain(Action<ScipEngine> settings)
        {
            SearchOutcome outcome = search(settings) ?? throw Disagreement();
            if (outcome.Solution is not null)
            {
                BoundCheck.Settle(model, outcome.Solution, value ?? throw Disagreement(), BoundCheck.LpTolerance);
            }

            nodes += outcome.Nodes;
            return outcome;
        }
    }

    /// <summary>
    /// On nonlinear rows with continuous variables, SCIP's presolving loses the optimum of about one small model in
    /// ten thousand. A short proof is cheap to try again without it.
    /// </summary>
    public static bool IsCheap(SearchOutcome outcome, Model model, RowPlan plan) =>
        outcome is { Status: SolveStatus.Optimal or SolveStatus.Infeasible, Nodes: <= MostCheapNodes }
        && model.Variables.Count <= MostCheapVariables
        && plan.EngineRows.Any(row => row is not LinearRow && row.Support().Any(j => !model.Variables[j].IsIntegral));

    /// <summary>The first proof, unless a few nodes of the other search refute it. Then that search's own.</summary>
    public static SearchOutcome Try(
        Model model, SearchOutcome first, double? elsewhere, Func<Action<ScipEngine>, SearchOutcome?> search)
    {
        var merit = new Merit(model.Sense);
        double[]? found = null;
        try
        {
            found = search(engine =>
            {
                MakeWary(engine);
                engine.Set("limits/nodes", MostCheapNodes);
            })?.Solution;
        }
        catch (SolverException)
        {
            // Trouble in the weaker search says nothing against the proof.
        }

        double best = Math.Max(MeritOf(first.Solution), merit.OfValue(elsewhere)), other = MeritOf(found);
        return found is not null && other - (BoundCheck.LpTolerance * Math.Abs(other)) > best
            && Checker.Check(model, found).Count == 0
            ? search(MakeWary) ?? throw Disagreement()
            : first;

        double MeritOf(double[]? point) => merit.OfValue(point is null ? null : model.Objective.ValueAt(point));
    }

    private static void LeaveOutCuts(ScipEngine engine)
    {
        MakeWary(engine);
        engine.TurnOffSeparation();
        engine.Set("constraints/nonlinear/sepafreq", 1);
        engine.Set("limits/nodes", MostNodesWithoutCuts);
    }

    private static void MakeWary(ScipEngine engine)
    {
        engine.TurnOffPresolving();
        engine.Set("constraints/linear/propfreq", -1);
        engine.Set("conflict/enable", "false");
        engine.Set("misc/allowweakdualreds", "false");
        engine.Set("misc/allowstrongdualreds", "false");
    }

    private static SolverException Disagreement() => new(
        "Numerical trouble: two searches disagree on a model with numbers of very different sizes in one row.");
}
