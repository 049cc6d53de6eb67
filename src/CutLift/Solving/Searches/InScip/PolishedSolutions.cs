using CutLift.Scip;

namespace CutLift.Solving.Searches.InScip;

/// <summary>Hands SCIP the solutions made from points that were turned away, so that it prunes against them.</summary>
internal sealed class PolishedSolutions : HeuristicPlugin
{
    private readonly Candidates candidates;
    private readonly ModelLoader loader;
    private double[]? handed;

    public PolishedSolutions(ScipEngine engine, Candidates candidates, ModelLoader loader)
        : base(engine)
    {
        this.candidates = candidates;
        this.loader = loader;
        Include("polished");
    }

    protected override ScipResult BeforeNode()
    {
        if (candidates.Kept is double[] kept && kept != handed)
        {
            handed = kept;
            loader.Suggest(kept);
        }

        return ScipResult.DidNotRun;
    }
}
