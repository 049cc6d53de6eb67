using CutLift.Scip;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.InScip;

/// <summary>Reports SCIP's progress, records the root's bound, and stops the search at the gap limit.</summary>
internal sealed class SearchMonitor : SearchWatcher
{
    private readonly SolveContext context;
    private readonly SolutionExchange? exchange;
    private bool rootEnded;

    public SearchMonitor(ScipEngine engine, SolveContext context, SolutionExchange? exchange)
        : base(engine)
    {
        (this.context, this.exchange) = (context, exchange);
        Include();
    }

    /// <summary>False where SCIP searches without the objective, so that its figures are not the model's.</summary>
    public bool HasObjective { get; init; }

    public double? RootBound { get; private set; }

    public bool MetGapLimit { get; private set; }

    protected override void Advanced()
    {
        (double? objective, double? bound) = HasObjective ? (Engine.BestValue, Engine.Bound) : (null, null);
        exchange?.Give();
        context.Report(Engine.Nodes, objective, bound);
        MetGapLimit |= context.MeetsGapLimit(objective, bound);

        // SCIP forgets an interruption that comes before its solve has begun.
        if (MetGapLimit || context.Stop.IsCancellationRequested)
        {
            Engine.Interrupt();
        }
    }

    protected override void RootCuttingEnded()
    {
        if (!rootEnded)
        {
            (rootEnded, RootBound, context.Statistics.RootTime) = (true, Engine.Bound, context.Elapsed);
            context.Shared?.HasRootEnded |= context.Part.IsWhole && !context.Stop.IsCancellationRequested;
        }
    }
}
