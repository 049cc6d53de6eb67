namespace CutLift.Solving.Structures.Bins;

/// <summary>
/// Finds the items that gain most in a bin: their profits, less what their overflow costs. For a unit vector (α, β) the
/// root is at least <c>α√V + β·F</c>, and over a range of the variance V, <c>√V</c> is at least its secant. So each range
/// relaxes to a linear knapsack. Ranges are halved until the secant is close, and then searched depth first, with the
/// knapsack for bounds and the true load for what fits.
/// </summary>
internal sealed class Pricer(Bin bin, Effort effort)
{
    /// <summary>How far a secant may be under the root, as a share of an average item.</summary>
    private const double SecantError = 0.01;

    private readonly List<BinLoad> path = [];
    private readonly List<int> taken = [];
    private readonly double[] direction = new double[bin.Factors];
    private int[] items = [];
    private double[] weights = [], keys = [], profits = [];
    private double ownShare, tolerance, mostVariance, best, unexplored;
    private int count;
    private long stepsLeft;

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
        stepsLeft = mostSteps;
        Gather(group);
        if (count > 0)
        {
            Aim(start);
            double most = start.Variance + items.Take(count).Sum(item => bin.Variances[item]);
            (double low, double high) = (Math.Sqrt(start.Variance), Math.Min(Math.Sqrt(most), bin.Limit - start.Mean));
            SearchRange(start, low, Math.Max(low, high));
        }

        effort.Add((30.0 + (5 * bin.Factors)) * (mostSteps - stepsLeft));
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
                double size = bin.SizeOf(item);
                keys[count] = -profits[item] / size;
                items[count++] = item;
                sizes += size;
            }
        }

        tolerance = SecantError * sizes / Math.Max(1, count);
    }

    /// <summary>Points (α, β) along the risk of a greedy choice, near which the good sets lie.</summary>
    private void Aim(BinLoad start)
    {
        ownShare = 1;
        if (bin.Factors == 0)
        {
            return;
        }

        Array.Sort(keys, items, 0, count);
        BinLoad greedy = LoadAt(0);
        greedy.Extend(start, items[0]);
        for (int at = 1; at < count && greedy.LoadWith(items[at], BinLoad.None) <= bin.Capacity; at++)
        {
            greedy.Add(items[at]);
        }

        double square = greedy.Variance;
        foreach (double factor in greedy.Factors)
        {
            square += factor * factor;
        }

        ownShare = square > 1e-200 ? Math.Sqrt(greedy.Variance / square) : 1;
        for (int f = 0; f < direction.Length; f++)
        {
            direction[f] = square > 1e-200 ? greedy.Factors[f] / Math.Sqrt(square) : 0;
        }
    }

    /// <summary>Covers the sets whose own deviation <c>√V</c> lies in a range.</summary>
    private void SearchRange(BinLoad start, double low, double high)
    {
        // The secant is (V + low·high) / (low + high).
        double slope = high > 0 ? ownShare / (low + high) : 0;
        for (int at = 0; at < count; at++)
        {
            keys[at] = -profits[items[at]] / WeightOf(items[at], slope);
        }

        Array.Sort(keys, items, 0, count);
        for (int at = 0; at < count; at++)
        {
            weights[at] = WeightOf(items[at], slope);
        }

        stepsLeft -= count;
        double used = start.Mean + (slope * (start.Variance + (low * high))) + Along(start.Factors);
        double bound = Bound(0, used, 0);
        if (bound <= best || used > bin.Limit)
        {
            return;
        }

        if (slope * (high - low) * (high - low) / 4 > tolerance && high - low > 1e-3 * high)
        {
            SearchRange(start, (low + high) / 2, high);
            SearchRange(start, low, (low + high) / 2);
            return;
        }

        mostVariance = high * high * (1 + 1e-12);
        Descend(start, 0, used, 0);
        unexplored = stepsLeft <= 0 ? Math.Max(unexplored, bound) : unexplored;
    }

    private double WeightOf(int item, double slope) =>
        Math.Max(0, bin.Means[item] + (slope * bin.Variances[item]) + Along(bin.LoadingsOf(item)));

    private double Along(ReadOnlySpan<double> factors)
    {
        double sum = 0;
        for (int f = 0; f < factors.Length; f++)
        {
            sum += direction[f] * factors[f];
        }

        return sum;
    }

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

    /// <summary>The knapsack with split items. Only those that gain more than the overflow costs go past the capacity.</summary>
    private double Bound(int first, double used, double profit)
    {
        for (int at = first; at < count; at++)
        {
            double ratio = -keys[at], room = (ratio > bin.OverflowPrice ? bin.Limit : bin.Capacity) - used;
            if (weights[at] > room)
            {
                return room > 0 ? profit + (ratio * room) - bin.OverflowCost(used + room) : profit - bin.OverflowCost(used);
            }

            used += weights[at];
            profit += profits[items[at]];
        }

        return profit - bin.OverflowCost(used);
    }
}
