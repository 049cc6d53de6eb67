namespace CutLift.Solving.Structures.Bins;

/// <summary>The sums over the items in a bin.</summary>
internal sealed class BinLoad
{
    public const int None = -1;

    private readonly Bin bin;
    private readonly double[] factors, used;

    public BinLoad(Bin bin, ReadOnlySpan<int> items = default)
    {
        this.bin = bin;
        factors = new double[bin.Factors];
        used = new double[bin.Rooms.Length];
        Reset(items);
    }

    public double Mean { get; private set; }

    public double Variance { get; private set; }

    public ReadOnlySpan<double> Factors => factors;

    public int Count { get; private set; }

    public double Load => LoadWith(None, None);

    public bool IsFeasible
    {
        get
        {
            bool holds = Load <= bin.Limit;
            for (int row = 0; row < used.Length && holds; row++)
            {
                holds = used[row] <= bin.Rooms[row];
            }

            return holds;
        }
    }

    public void Reset(ReadOnlySpan<int> items = default)
    {
        Mean = 0;
        Variance = bin.EmptyVariance;
        Count = 0;
        bin.EmptyFactors.CopyTo(factors, 0);
        Array.Clear(used);
        foreach (int item in items)
        {
            Add(item);
        }
    }

    public void Add(int item) => Change(item, 1);

    public void Remove(int item) => Change(item, -1);

    /// <summary>Becomes another load of the same bin with one item more.</summary>
    public void Extend(BinLoad other, int item)
    {
        Mean = other.Mean;
        Variance = other.Variance;
        Count = other.Count;
        other.factors.AsSpan().CopyTo(factors);
        other.used.AsSpan().CopyTo(used);
        Add(item);
    }

    public bool Takes(int item) => LoadWith(item, None) <= bin.Limit && RowsAllow(item, None);

    /// <summary>The load if one item came and another left. Either may be <see cref="None"/>.</summary>
    public double LoadWith(int coming, int leaving)
    {
        double mean = Mean, square = Variance;
        if (coming != None)
        {
            mean += bin.Means[coming];
            square += bin.Variances[coming];
        }

        if (leaving != None)
        {
            mean -= bin.Means[leaving];
            square -= bin.Variances[leaving];
        }

        for (int f = 0; f < factors.Length; f++)
        {
            double sum = factors[f]
                + (coming == None ? 0 : bin.Loadings[(coming * factors.Length) + f])
                - (leaving == None ? 0 : bin.Loadings[(leaving * factors.Length) + f]);
            square += sum * sum;
        }

        return square > 0 ? mean + Math.Sqrt(square) : mean;
    }

    /// <summary>Whether the linear rows have room for one item, once another has left.</summary>
    public bool RowsAllow(int coming, int leaving)
    {
        if (used.Length == 0 || coming == None)
        {
            return true;
        }

        foreach ((int row, double amount) in bin.Uses[coming])
        {
            double excess = used[row] + amount - bin.Rooms[row];
            if (excess > 0 && (leaving == None || excess > AmountOf(leaving, row)))
            {
                return false;
            }
        }

        return true;
    }

    private double AmountOf(int item, int row)
    {
        foreach (Use use in bin.Uses[item])
        {
            if (use.Row == row)
            {
                return use.Amount;
            }
        }

        return 0;
    }

    private void Change(int item, int sign)
    {
        Mean += sign * bin.Means[item];
        Variance += sign * bin.Variances[item];
        Count += sign;
        for (int f = 0; f < factors.Length; f++)
        {
            factors[f] += sign * bin.Loadings[(item * factors.Length) + f];
        }

        foreach ((int row, double amount) in used.Length == 0 ? [] : bin.Uses[item])
        {
            used[row] += sign * amount;
        }
    }
}
