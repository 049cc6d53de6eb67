using System.Diagnostics;
using CutLift.Solving.Heuristics;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>
/// When one worker looks for better solutions. Each kind of search runs less often the longer it fails.
/// </summary>
internal sealed class HeuristicSchedule
{
    private const int WalkSteps = 1000, SeparationsBetweenWalks = 20;

    private readonly NodeSolver solver;
    private readonly Incumbent incumbent;
    private readonly CancellationToken stop;
    private readonly bool isOn;
    private readonly LocalSearch localSearch;
    private readonly NeighbourhoodSearch neighbourhoods;
    private long nextWalk, lastSuccess;

    public HeuristicSchedule(NodeSolver solver, Brancher brancher, Incumbent incumbent, SolveContext context, int worker)
    {
        (this.solver, this.incumbent, stop) = (solver, incumbent, context.Stop);
        isOn = !context.Options.Without.HasFlag(Ingredients.Heuristics);
        var random = new Random(context.Options.Seed + (worker * 7919));
        localSearch = new LocalSearch(solver.Rows, incumbent, random, stop);
        neighbourhoods = new NeighbourhoodSearch(solver, brancher, incumbent, random);
    }

    /// <summary>The node inside which neighbourhoods lie: the root once it is cut.</summary>
    public OpenNode? Root { get; set; }

    private long Separations => solver.Rows.Separations;

    /// <summary>
    /// Takes note of an open node's LP, and walks from it if that is due. False if that closes the node.
    /// </summary>
    public bool AtNode()
    {
        neighbourhoods.Observe();
        return Separations < nextWalk || Walk(1);
    }

    /// <summary>Looks for better solutions near the LP's point. False if one of them closes the node.</summary>
    public bool Walk(int times)
    {
        (long started, double before) = (Stopwatch.GetTimestamp(), incumbent.Profit);
        for (int walk = 0; walk < times && isOn; walk++)
        {
            localSearch.Run(solver.Lp.Point, solver.Fixings, WalkSteps);
        }

        solver.Rows.Statistics.HeuristicTime += Stopwatch.GetElapsedTime(started);
        lastSuccess = incumbent.Profit > before ? Separations : lastSuccess;
        nextWalk = Separations + SeparationsBetweenWalks + (long)Math.Sqrt(Separations - lastSuccess);
        return incumbent.Profit == before || solver.Settle();
    }

    /// <summary>Searches a neighbourhood if that is due. True if so, and then the solver has left its node.</summary>
    public bool BetweenNodes()
    {
        if (!isOn || Root is null || !neighbourhoods.IsDue)
        {
            return false;
        }

        neighbourhoods.Run(Root, stop);
        return true;
    }
}
