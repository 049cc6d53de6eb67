namespace CutLift.Solving.Structures.Bins;

/// <summary>
/// The fewest bins for items that may be split: sort them by variance over mean, and fill one bin after another.
/// </summary>
/// <remarks>
/// Take a split packing in bins of one size, with means and variances that are not negative, and its bin A of the most
/// variance. If A has room, it takes a piece from another bin. If another bin B has a piece of a higher ratio than one
/// in A, they trade amounts that keep A's load. A then gains variance δ and sheds mean δ/(2√v_A), so B's load changes
/// by δ/(2√v_A) − δ/(2√v_B) ≤ 0. Neither step lowers v_A, so A ends up full of the highest ratios, and the same holds
/// for the other bins with the rest. Unequal bins are relaxed to equal ones: each item gets its least mean and variance
/// as shares of a bin's limit. Common factors, linear rows and optional items are left out, which only frees room.
/// </remarks>
internal static class SortingBound
{
    /// <summary>Far more than the rounding of a bin's sums.</summary>
    private const double Full = 1 + 1e-9;

    /// <summary>A bound on the cost of every packing; infinite if there are too few bins.</summary>
    public static double CostOf(BinModel model)
    {
        int needed = FewestBins(Enumerable.Range(0, model.Items).Where(model.IsRequired).Select(i => Least(model, i)));
        double[] opened =
            [.. model.Bins.Select(bin => bin.OpeningCost).Order().Where((cost, at) => at < needed || cost < 0)];
        return needed > model.Bins.Length ? double.PositiveInfinity : opened.Sum() - (1e-13 * opened.Sum(Math.Abs));
    }

    /// <summary>The bins that it takes if each holds <c>Σ mean + √Σ variance ≤ 1</c>.</summary>
    public static int FewestBins(IEnumerable<(double Mean, double Variance)> items)
    {
        int bins = 0;
        double mean = 0, variance = 0;
        foreach ((double ownMean, double ownVariance) in items.OrderBy(item => Math.Atan2(item.Mean, item.Variance)))
        {
            if (!(ownMean + Math.Sqrt(ownVariance) <= Full))
            {
                return int.MaxValue;
            }

            double share = 1;
            if (mean + ownMean + Math.Sqrt(variance + ownVariance) > Full)
            {
                share -= ShareThatFills(Full - mean, variance, ownMean, ownVariance);
                bins++;
                mean = variance = 0;
            }

            bins = Math.Max(bins, 1);
            mean += share * ownMean;
            variance += share * ownVariance;
        }

        return bins;
    }

    /// <summary>
    /// The lesser root of <c>(room − s·mean)² = held + s·variance</c>, in a form without cancellation.
    /// </summary>
    private static double ShareThatFills(double room, double held, double mean, double variance)
    {
        double root = Math.Sqrt((variance * variance) + (4 * mean * ((room * variance) + (mean * held))));
        double share = 2 * ((room * room) - held) / ((2 * room * mean) + variance + root);
        return share < 1 ? Math.Max(0, share) : 1;
    }

    private static (double Mean, double Variance) Least(BinModel model, int item)
    {
        double mean = double.PositiveInfinity, variance = double.PositiveInfinity;
        foreach (Bin bin in model.Bins.Where(bin => bin.Columns[item] >= 0))
        {
            mean = Math.Min(mean, bin.Means[item] / bin.Limit);
            variance = Math.Min(variance, bin.Variances[item] / bin.Limit / bin.Limit);
        }

        return (mean, variance);
    }
}
