namespace CutLift.Solving.Structures.Bins;

/// <summary>What an item takes of one of its bin's linear rows.</summary>
internal readonly record struct Use(int Row, double Amount);

/// <summary>The column that buys a bin more capacity, and how much of it a unit of load takes.</summary>
internal sealed record Overflow(int Column, double PerLoad);

/// <summary>
/// One cone, with the linear rows that hold nothing but its variables. The load of a set of items is
/// <c>Σ mean + √(Σ variance + ‖Σ loadings‖²)</c>, in units of the largest item, and no item lowers it. Arrays go by
/// item, and costs are negated profits.
/// </summary>
internal sealed class Bin
{
    /// <summary>The variable that puts each item here, or −1.</summary>
    public required int[] Columns { get; init; }

    public required double[] Means { get; init; }

    public required double[] Variances { get; init; }

    /// <summary>Each item's share in the common factors, item after item.</summary>
    public required double[] Loadings { get; init; }

    /// <summary>What each item costs here, over its cheapest choice.</summary>
    public required double[] Costs { get; init; }

    public required double EmptyVariance { get; init; }

    public required double[] EmptyFactors { get; init; }

    /// <summary>The load that costs nothing.</summary>
    public required double Capacity { get; init; }

    /// <summary>No feasible load is larger, with the feasibility rule's allowance and room for rounding.</summary>
    public required double Limit { get; init; }

    public required Overflow? Overflow { get; init; }

    /// <summary>The cost of a unit of load over the capacity.</summary>
    public required double OverflowPrice { get; init; }

    /// <summary>The variable without which the bin stays empty, or −1.</summary>
    public required int Opener { get; init; }

    public required double OpeningCost { get; init; }

    public required Use[][] Uses { get; init; }

    /// <summary>What each linear row has room for.</summary>
    public required double[] Rooms { get; init; }

    /// <summary>The first bin that is equal to this one.</summary>
    public int Type { get; set; }

    public int Factors => EmptyFactors.Length;

    public ReadOnlySpan<double> LoadingsOf(int item) => Loadings.AsSpan(item * Factors, Factors);

    public double OverflowCost(double load) => load > Capacity ? OverflowPrice * (load - Capacity) : 0;

    /// <summary>The item's load on its own, leaving aside what the empty bin has.</summary>
    public double SizeOf(int item)
    {
        double square = Variances[item];
        foreach (double loading in LoadingsOf(item))
        {
            square += loading * loading;
        }

        return Means[item] + Math.Sqrt(square);
    }
}
