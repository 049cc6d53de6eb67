using CutLift.Diagrams.Exact;
using CutLift.Modeling;

namespace CutLift.Solving.Structures.Bins;

/// <summary>
/// A model read as items that go into bins. A packing gives each item its bin, or <see cref="Nowhere"/>. Its cost is
/// its negated profit, less <see cref="BaseCost"/>.
/// </summary>
internal sealed class BinModel
{
    public const int Nowhere = -1;

    public required Model Model { get; init; }

    public required Bin[] Bins { get; init; }

    /// <summary>
    /// What it costs to leave each item out, over its cheapest choice; infinite if it must be packed.
    /// </summary>
    public required double[] SkipCosts { get; init; }

    /// <summary>The cost of each item's cheapest choice, and of the columns that never move.</summary>
    public required double BaseCost { get; init; }

    /// <summary>The fixings that the model's bounds and rows state outright.</summary>
    public required sbyte[] Fixings { get; init; }

    public required Budget[] Budgets { get; init; }

    /// <summary>
    /// The rows that are no part of the structure. Bounds ignore them, and solutions are held to them.
    /// </summary>
    public required Row[] SideRows { get; init; }

    public int Items => SkipCosts.Length;

    public bool HasEqualBins => Bins.Index().Any(bin => bin.Item.Type != bin.Index);

    /// <summary>Whether a packing's cost depends only on which bins it opens.</summary>
    public bool CountsOnlyBins => SkipCosts.All(double.IsPositiveInfinity)
        && Bins.All(bin => bin.OverflowPrice == 0 && !bin.Costs.AsSpan().ContainsAnyExcept(0));

    public bool IsRequired(int item) => double.IsPositiveInfinity(SkipCosts[item]);

    public bool MayGo(int item, Bin bin) => bin.Columns[item] >= 0 && Fixings[bin.Columns[item]] != 0
        && (bin.Opener < 0 || Fixings[bin.Opener] != 0);

    /// <summary>Whether a bin is open even when it is empty.</summary>
    public static bool IsOpenAnyway(Bin bin, sbyte[] fixings) =>
        bin.Opener < 0 || fixings[bin.Opener] == 1 || (fixings[bin.Opener] == Domain.Free && bin.OpeningCost < 0);

    /// <summary>The value of a variable that no packing raises.</summary>
    public static double RestOf(Variable variable, sbyte[] fixings) =>
        fixings[variable.Index] == 1 ? 1 : variable.Lower;

    /// <summary>A bound on costs as one on profits, with room for the rounding in the base.</summary>
    public double ProfitBound(double cost) => -(BaseCost + cost) + (1e-13 * Math.Abs(BaseCost));

    /// <summary>No packing costs more.</summary>
    public double HighestCost() =>
        Bins.Sum(bin => Math.Max(0, bin.OpeningCost) + bin.OverflowCost(bin.Limit))
        + Enumerable.Range(0, Items).Sum(i => Math.Max(IsRequired(i) ? 0 : SkipCosts[i], Bins.Max(b => b.Costs[i])));

    /// <summary>The items of each bin, in rising order.</summary>
    public int[][] ContentsOf(int[] packing)
    {
        ILookup<int, int> items = Enumerable.Range(0, Items).ToLookup(item => packing[item]);
        return [.. Enumerable.Range(0, Bins.Length).Select(k => items[k].ToArray())];
    }

    public int[] PackingOf(double[] point) =>
    [
        .. Enumerable.Range(0, Items)
            .Select(i => Array.FindIndex(Bins, bin => bin.Columns[i] >= 0 && point[bin.Columns[i]] > 0.5)),
    ];
}
