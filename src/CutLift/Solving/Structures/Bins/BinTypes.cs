namespace CutLift.Solving.Structures.Bins;

/// <summary>Finds the bins that are equal, whatever the scale of their rows and the order of their factors.</summary>
internal static class BinTypes
{
    /// <summary>What the scaling of a row may change in a number. A bin's limit has far more room than this.</summary>
    private const double Rounding = 4e-15;

    private static readonly Comparer<double[]> Lexically =
        Comparer<double[]>.Create((left, right) => left.AsSpan().SequenceCompareTo(right));

    public static void Mark(Bin[] bins)
    {
        var types = new Dictionary<double[], int>(EqualityComparer<double[]>.Create(AreAlike, HashOf));
        foreach ((int k, Bin bin) in bins.Index())
        {
            double[] numbers = NumbersOf(bin);
            bin.Type = types.TryAdd(numbers, k) ? k : types[numbers];
        }
    }

    private static double[] NumbersOf(Bin bin) =>
    [
        bin.Capacity, bin.Limit, bin.OverflowPrice, bin.OpeningCost, bin.EmptyVariance, bin.Factors,
        bin.Opener < 0 ? 0 : 1, bin.Overflow is null ? 0 : 1,
        .. bin.Columns.Select(j => j < 0 ? 0.0 : 1), .. bin.Means, .. bin.Variances, .. bin.Costs,
        .. Enumerable.Range(0, bin.Factors).Select(f => FactorOf(bin, f)).Order(Lexically).SelectMany(factor => factor),
        .. RowsOf(bin).Order(Lexically).SelectMany(row => row),
    ];

    /// <summary>A factor's numbers, with the sign that makes the first positive.</summary>
    private static double[] FactorOf(Bin bin, int f)
    {
        double[] numbers = [bin.EmptyFactors[f], .. bin.Means.Select((_, item) => bin.LoadingsOf(item)[f])];
        return Array.Find(numbers, x => x != 0) < 0 ? Array.ConvertAll(numbers, x => -x) : numbers;
    }

    /// <summary>Each linear row as its items with their shares of its room, and −1 at the end.</summary>
    private static IEnumerable<double[]> RowsOf(Bin bin) => bin.Uses
        .SelectMany((uses, item) => uses.Select(use => (use.Row, Item: item, Share: use.Amount / bin.Rooms[use.Row])))
        .GroupBy(use => use.Row)
        .Select(row => (double[])[.. row.Select(use => use.Item), .. row.Select(use => -use.Share), -1]);

    private static bool AreAlike(double[]? left, double[]? right) => left.AsSpan().SequenceEqual(
        right, EqualityComparer<double>.Create((x, y) => x == y || Math.Abs(x - y) <= Rounding * Math.Abs(x)));

    private static int HashOf(double[] numbers)
    {
        var hash = new HashCode();
        foreach (double number in numbers)
        {
            hash.Add((float)number);
        }

        return hash.ToHashCode();
    }
}
