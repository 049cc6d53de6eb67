namespace CutLift.Solving.Structures.Bins;

/// <summary>
/// Finds the items that gain most in a bin: their profits, less what their overflow costs. For a unit vector (α, β) the
/// root is at least <c>α√V + β·F</c>, and over a range of the variance V, <c>√V</c> is at least its secant. So each
/// range relaxes to a linear knapsack. Ranges are halved until the secant is close, and then searched depth first, with
/// the knapsack for bounds and the true load for what fits.
/// </summary>
internal sealed class Pricer(Bin bin, Effort effort)
{
    /// <summary>
    /// How far a secant may be under the root, as a share of an average item, over the root of the steps.
    /// </summary>
    private const double SecantError = 0.3;

    private readonly List<BinLoad> path = [];
    private readonly List<int> taken = [];
    private readonly FactorAim aim = new(bin.Factors);
    private int[] items = [];
    private double[] weights = [], keys = [], profits = [];
    private double tolerance, mostVariance, best, unexplored;
    private int count;
    private long stepsInRange, stepsLeft;

    /// <summary>The sets that beat the floor in the last search, the best one last.</summary>
    public List<int[]> Found { get; } = [];

    /// <summary>Whether the last search had steps enough to find the best set.</summary>
    public bool IsExact => unexplored <= best;

    /// <summary>A bound on the gain of all sets of the group's free items, which is at least the floor.</summary>
    public double Search(BinGroup group, double[] itemProfits, double floor, long mostSteps)
    {
        Found.Clear();
        profits = itemProfits;
        BinLoad start = group.Load;
        double paid = bin.OverflowCost(start.Load);
        best = unexplored = floor - paid;
        stepsInRange = mostSteps;
        Gather(group);
        if (count > 0)
        {
            double most = start.Variance + items.Take(count).Sum(item => bin.Variances[item]);
            (double low, double high) = (Math.Sqrt(start.Variance), Math.Min(Math.Sqrt(most), bin.Limit - start.Mean));
            SearchRange(start, low, Math.Max(low, high));
        }

        return Math.Max(best, unexplored) + paid;
    }

    /// <summary>No item lowers the load, so only those with a profit matter.</summary>
    private void Gather(BinGroup group)
    {
        if (items.Length < group.Free.Length)
        {
            items = new int[group.Free.Length];
            weights = new double[items.Length];
            keys = new double[items.Length];
        }

        count = 0;
        double sizes = 0;
        foreach (int item in group.Free)
        {
            if (profits[item] > 0)
            {
                items[count++] = item;
                sizes += bin.SizeOf(item);
            }
        }

        tolerance = SecantError * sizes / Math.Max(1, count) / Math.Sqrt(stepsInRange + 1);
    }

    /// <summary>Covers the sets whose own deviation <c>√V</c> lies in a range.</summary>
    private void SearchRange(BinLoad start, double low, double high)
    {
        // The secant is (V + low·high) / (low + high).
        double ownShare = aim.Point((low + high) / 2), slope = high > 0 ? ownShare / (low + high) : 0;
        for (int at = 0; at < count; at++)
        {
            keys[at] = -profits[items[at]] / WeightOf(items[at], slope);
        }

        Array.Sort(keys, items, 0, count);
        for (int at = 0; at < count; at++)
        {
            weights[at] = WeightOf(items[at], slope);
        }

        effort.Add(count * (50.0 + (5 * bin.Factors)));
        double used = start.Mean + (slope * (start.Variance + (low * high))) + aim.Along(start.Factors);
        double bound = used > bin.Limit ? double.NegativeInfinity : Bound(0, used, 0);
        if (bound <= best || effort.MustStop)
        {
            unexplored = Math.Max(unexplored, bound);
            return;
        }

        Follow(start, used);
        if (slope * (high - low) * (high - low) / 4 > tolerance && high - low > 1e-3 * high)
        {
            SearchRange(start, (low + high) / 2, high);
            SearchRange(start, low, (low + high) / 2);
            return;
        }

        mostVariance = high * high * (1 + 1e-12);
        stepsLeft = stepsInRange;
        Descend(start, 0, used, 0);
        effort.Add((40.0 + (5 * bin.Factors)) * (stepsInRange - stepsLeft));
        unexplored = stepsLeft <= 0 ? Math.Max(unexplored, bound) : unexplored;
    }

    /// <summary>Turns the aim towards the knapsack's greedy choice.</summary>
    private void Follow(BinLoad start, double used)
    {
        BinLoad greedy = start;
        for (int at = 0; at < count && bin.Factors > 0 && used + (weights[at] / 2) < LimitFor(at); at++)
        {
            LoadAt(0).Extend(greedy, items[at]);
            greedy = LoadAt(0);
            used += weights[at];
        }

        aim.Follow(greedy.Factors);
    }

    /// <summary>Only an item that gains more than the overflow costs goes past the capacity.</summary>
    private double LimitFor(int at) => -keys[at] > bin.OverflowPrice ? bin.Limit : bin.Capacity;

    private double WeightOf(int item, double slope) =>
        Math.Max(0, bin.Means[item] + (slope * bin.Variances[item]) + aim.Along(bin.LoadingsOf(item)));

    private BinLoad LoadAt(int depth)
    {
        if (depth == path.Count)
        {
            path.Add(new BinLoad(bin));
        }

        return path[depth];
    }

    private void Descend(BinLoad load, int first, double used, double profit)
    {
        for (int at = first; at < count && stepsLeft > 0; at++)
        {
            int item = items[at];
            if (used + weights[at] > bin.Limit || load.Variance + bin.Variances[item] > mostVariance)
            {
                continue;
            }

            stepsLeft = (stepsLeft & 0xFFFF) == 0 && effort.MustStop ? 0 : stepsLeft - 1;
            if (Bound(at, used, profit) <= best)
            {
                return;
            }

            double after = load.LoadWith(item, BinLoad.None);
            if (after <= bin.Limit && load.RowsAllow(item, BinLoad.None))
            {
                BinLoad next = LoadAt(taken.Count);
                next.Extend(load, item);
                taken.Add(item);
                double gain = profit + profits[item] - bin.OverflowCost(after);
                Descend(next, at + 1, used + weights[at], profit + profits[item]);
                if (gain > best)
                {
                    best = gain;
                    Found.Add([.. taken]);
                }

                taken.RemoveAt(taken.Count - 1);
            }
        }
    }

    /// <summary>The knapsack with split items.</summary>
    private double Bound(int first, double used, double profit)
    {
        for (int at = first; at < count; at++)
        {
            double ratio = -keys[at], room = LimitFor(at) - used;
            if (weights[at] > room)
            {
                return profit + (room > 0 ? ratio * room : 0) - bin.OverflowCost(used + Math.Max(0, room));
            }

            used += weights[at];
            profit += profits[items[at]];
        }

        return profit - bin.OverflowCost(used);
    }
}
