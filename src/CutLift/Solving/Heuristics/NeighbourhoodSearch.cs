using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Heuristics;

/// <summary>
/// Frees a few variables of the best solution, and searches that small model for a few nodes. It frees those on which a
/// recent LP point disagrees with the solution, or is nearly indifferent. Until there is a solution, the LP's point
/// stands in for it.
/// </summary>
internal sealed class NeighbourhoodSearch : IHeuristic
{
    private const int MostNodes = 30;

    /// <summary>The work before which a small model's tree is left to itself.</summary>
    private const double FirstAt = 4e8;

    private readonly HeuristicHost host;
    private readonly double[] keys, point, costs;
    private readonly int[] order;
    private readonly bool hasEqualities;
    private readonly (int First, int Second)[] pairs;
    private double size = 40, dueAt;
    private int failures;

    public NeighbourhoodSearch(HeuristicHost host)
    {
        this.host = host;
        int count = host.Model.Variables.Count;
        (keys, point, costs) = (new double[count], new double[count], new double[count]);
        order = new int[count];
        dueAt = host.Boxes.IsApart ? FirstAt / 8 : FirstAt;
        var tied = new List<(int, int)>();
        foreach (LinearRow row in host.Model.Rows.OfType<LinearRow>())
        {
            hasEqualities |= row.Lower == row.Upper;
            if (row.Terms is [Term first, Term second])
            {
                tied.Add((first.Variable, second.Variable));
            }
        }

        pairs = [.. tied];
    }

    public static IHeuristic For(HeuristicHost host) => new NeighbourhoodSearch(host);

    public void At(Moment moment, Guide guide)
    {
        if (moment is Moment.RootRound or Moment.RootCut or Moment.Node)
        {
            guide.Point.AsSpan(0, point.Length).CopyTo(point);
            guide.ReducedProfits.AsSpan(0, costs.Length).CopyTo(costs);
        }

        bool mayRun = moment == Moment.BetweenNodes
            || (host.Boxes.IsApart && moment is Moment.RootRound or Moment.RootCut);
        if (mayRun && host.Clock >= dueAt && !host.Stop.IsCancellationRequested
            && host.Incumbent.MayBeBeaten(guide.Bound))
        {
            Run(guide);
        }
    }

    /// <summary>Searches one neighbourhood inside the guide's box.</summary>
    public void Run(Guide within)
    {
        double started = host.Clock, before = host.Incumbent.Profit;
        double[] centre = host.Incumbent.Solution ?? Array.ConvertAll(point, Math.Round);
        bool finished = host.Boxes.Search(Neighbourhood(within, centre), MostNodes);

        // The size hovers where half the searches finish, and each failure in a row lengthens the wait.
        double growth = host.Boxes.IsApart ? 1.15 : 1.05;
        size = Math.Clamp(finished ? size * growth : size / growth, 1, Math.Max(1, keys.Length));
        failures = host.Incumbent.Profit > before ? failures / 4 : failures + 1;
        dueAt = host.Clock + ((host.Clock - started) * (0.3 + failures));
    }

    private Box Neighbourhood(Guide within, double[] centre)
    {
        Box box = within.Box.Copy();
        double indifference = Math.Clamp(0.2 * (within.Bound - host.Incumbent.Profit), 1e-9, 0.05);
        int count = 0;
        for (int j = 0; j < centre.Length; j++)
        {
            if (box.IsOpen(j) && !StaysFree(box, j, centre[j]))
            {
                double disagreement = Math.Min(1, Math.Abs(point[j] - centre[j]));
                keys[count] = host.Random.NextDouble() * (indifference + Math.Abs(costs[j])) / (0.1 + disagreement);
                order[count++] = j;
            }
        }

        keys.AsSpan(0, count).Sort(order.AsSpan(0, count));
        for (int i = (int)size; i < count; i++)
        {
            box.Fix(order[i], Math.Clamp(centre[order[i]], box.Lower(order[i]), box.Upper(order[i])));
        }

        FreePartners(box, within.Box);
        return box;
    }

    /// <summary>
    /// General integers follow the binaries. Under equalities, a variable can only be set if one that is set may be
    /// cleared; propagation fixes again those that are of no use.
    /// </summary>
    private bool StaysFree(Box box, int j, double value) =>
        (box.Fixings[j] == Box.Integer && box.Integers.Length <= size)
        || (hasEqualities && value != 0)
        || (!host.Incumbent.HasSolution && Math.Abs(point[j] - value) > 1e-6);

    /// <summary>A row of two variables, such as <c>x ≤ open</c>, would keep a freed one from moving.</summary>
    private void FreePartners(Box box, Box within)
    {
        int[] uses = pairs.Length == 0 ? [] : new int[keys.Length];
        foreach ((int first, int second) in pairs)
        {
            uses[first]++;
            uses[second]++;
        }

        foreach ((int first, int second) in pairs)
        {
            (int leaf, int hub) = uses[first] <= uses[second] ? (first, second) : (second, first);
            if (box.IsOpen(leaf) && uses[leaf] == 1)
            {
                box.Set(hub, within.Lower(hub), within.Upper(hub));
            }
        }
    }
}
