using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving.Heuristics;
using CutLift.Solving.Rows;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.InScip;

/// <summary>
/// Runs our heuristics beside SCIP's, and keeps both at the same best solution. To SCIP it is a separator, because
/// those see every LP, also in a long root.
/// </summary>
internal sealed class HeuristicBridge : SeparatorPlugin
{
    private readonly ScipEngine engine;
    private readonly Candidates candidates;
    private readonly ModelLoader loader;
    private readonly SolveContext context;
    private readonly HeuristicHost host;
    private readonly HeuristicSet heuristics;
    private readonly NodeView view;
    private readonly double[] point;
    private Guide? root;
    private double? taken;
    private bool hasLeftRoot;

    /// <param name="engine">SCIP, with the model loaded.</param>
    /// <param name="model">A model that our own search could take.</param>
    /// <param name="loader">What loaded it.</param>
    /// <param name="candidates">What makes solutions of SCIP's points.</param>
    /// <param name="context">The solve.</param>
    public HeuristicBridge(
        ScipEngine engine, Model model, ModelLoader loader, Candidates candidates, SolveContext context)
        : base(engine)
    {
        (this.engine, this.loader, this.candidates, this.context) = (engine, loader, candidates, context);
        Incumbent incumbent = context.Shared?.Incumbent ?? new Incumbent(model, context.Start);
        var rows = new RowSet(model, model.Rows, context, new SolveStatistics());
        var boxes = new SearchApart(model, rows, incumbent, context);
        host = new HeuristicHost(model, rows, incumbent, boxes, new Random(context.Options.Seed), context.Stop);
        heuristics = new HeuristicSet(host, context.Options.Without, context.Statistics);
        view = new NodeView(engine, model, [.. Enumerable.Range(0, model.Variables.Count)]);
        point = new double[model.Variables.Count];
        Include("cutlift", inTree: true);
        Ask(Moment.Start, new Guide(view.Box, point, view.ReducedCosts, double.PositiveInfinity));
    }

    protected override ScipResult Separate()
    {
        if (engine.BestValue != taken && candidates.Best(engine.BestSolution(point.Length)) is double[] found)
        {
            taken = engine.BestValue;
            host.Propose(found);
        }

        Node.ReadPoint(point);
        view.ReadBox();
        view.ReadReducedCosts(Math.Abs(host.Incumbent.Scale.Unit));
        host.Rows.Balance.AddOtherWork(view.WorkPerRound + (30.0 * engine.NonZeros));
        var guide = new Guide(view.Box, point, view.ReducedCosts, host.Incumbent.Scale.FromModel(engine.Bound));
        if (Node.Depth == 0 || root is null)
        {
            Ask(root is null ? Moment.FirstLp : Moment.RootRound, guide);
            root = new Guide(view.Box.Copy(), [.. point], [.. view.ReducedCosts], guide.Bound);
        }
        else
        {
            Ask(hasLeftRoot ? Moment.Node : Moment.RootCut, hasLeftRoot ? guide : root.Value);
            Ask(Moment.BetweenNodes, root.Value);
            hasLeftRoot = true;
        }

        return ScipResult.DidNotFind;
    }

    private void Ask(Moment moment, Guide guide)
    {
        if (heuristics.At(moment, guide) && host.Incumbent.Solution is double[] best && context.Part.Holds(best))
        {
            loader.Suggest(best);
        }
    }
}
