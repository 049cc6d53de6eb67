using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Parts;

namespace CutLift.Solving.Engine;

/// <summary>Keeps one SCIP and the searches of the model's other parts at the same best solution.</summary>
internal sealed class SolutionExchange(ScipEngine engine, Model model, FeasibilityGuard guard, SharedWork shared)
{
    private readonly Merit merit = new(model.Sense);

    // The value that SCIP last pruned against, whether its own solution's or a limit.
    private double? known;

    /// <summary>Hands on SCIP's best solution, if that is new.</summary>
    public void Give()
    {
        if (engine.BestValue is double value && value != known
            && engine.BestSolution(model.Variables.Count) is double[] solution)
        {
            known = value;
            guard.Tidy(solution);
            shared.Offer(solution);
        }
    }

    /// <summary>Has SCIP prune against a better solution from elsewhere. Its part may then end as infeasible.</summary>
    public void Take()
    {
        // SCIP refuses a limit that its own rounding makes looser than the last.
        if (shared.Value is double value and > -ScipEngine.Infinity and < ScipEngine.Infinity
            && merit.OfValue(value) - (1e-9 * Math.Max(1, Math.Abs(value))) > merit.OfValue(known))
        {
            engine.LimitObjective(value);
            known = value;
        }
    }
}
