using System.Diagnostics;
using CutLift.Solving.State;

namespace CutLift.Solving.Heuristics;

/// <summary>The heuristics of one thread of any search.</summary>
internal sealed class HeuristicSet(HeuristicHost host, Ingredients without, SolveStatistics statistics)
{
    /// <summary>
    /// The one table of heuristics, in the order of their turns. An entry gives null if it does not apply.
    /// </summary>
    private static readonly Func<HeuristicHost, IHeuristic?>[] Table =
    [
        LocalSearch.For,
        Annealing.For,
        NeighbourhoodSearch.For,
    ];

    private readonly IHeuristic[] heuristics =
        without.HasFlag(Ingredients.Heuristics) ? [] : [.. Table.Select(make => make(host)).OfType<IHeuristic>()];

    /// <summary>Runs those that are due. True if there is a better solution afterwards.</summary>
    public bool At(Moment moment, Guide guide)
    {
        if (heuristics.Length == 0)
        {
            return false;
        }

        long started = Stopwatch.GetTimestamp();
        double before = host.Incumbent.Profit;
        TimeSpan countedApart = TimeOnRows();
        for (int i = 0; i < heuristics.Length && !host.Stop.IsCancellationRequested; i++)
        {
            heuristics[i].At(moment, guide);
        }

        statistics.HeuristicTime += Stopwatch.GetElapsedTime(started) - (TimeOnRows() - countedApart);
        return host.Incumbent.Profit > before;
    }

    private TimeSpan TimeOnRows() =>
        statistics.BuildTime + statistics.SeparateTime + statistics.LiftTime + statistics.PropagateTime;
}
