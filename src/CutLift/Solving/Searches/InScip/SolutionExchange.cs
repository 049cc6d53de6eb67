using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.InScip;

/// <summary>Keeps one SCIP and the searches of the model's other parts at the same best solution.</summary>
internal sealed class SolutionExchange : HeuristicPlugin
{
    private readonly Model model;
    private readonly Candidates candidates;
    private readonly SharedWork shared;
    private readonly Merit merit;

    // The value that SCIP last pruned against, whether its own solution's or a limit.
    private double? known;

    public SolutionExchange(ScipEngine engine, Model model, Candidates candidates, SharedWork shared)
        : base(engine)
    {
        this.model = model;
        this.candidates = candidates;
        this.shared = shared;
        merit = new Merit(model.Sense);
        Include("exchange");
    }

    /// <summary>Hands on SCIP's best solution, if that is new.</summary>
    public void Give()
    {
        if (Engine.BestValue is double value && value != known)
        {
            known = value;
            if (candidates.Best(Engine.BestSolution(model.Variables.Count)) is double[] best)
            {
                shared.Incumbent.Offer(best);
            }
        }
    }

    /// <summary>Has SCIP prune against a better solution from elsewhere. Its part may then end as infeasible.</summary>
    public void Take()
    {
        // SCIP refuses a limit that its own rounding makes looser than the last.
        if (shared.Incumbent.Value is double value and > -ScipEngine.Infinity and < ScipEngine.Infinity
            && merit.OfValue(value) - (1e-9 * Math.Max(1, Math.Abs(value))) > merit.OfValue(known))
        {
            Engine.LimitObjective(value);
            known = value;
        }
    }

    protected override ScipResult BeforeNode()
    {
        Give();
        Take();
        return ScipResult.DidNotRun;
    }
}
