namespace CutLift.Solving.Structures.Bins;

/// <summary>
/// Anneals a packing by moves and swaps. Bins may be overloaded at a price, and their linear rows always hold. Where
/// only the bins count, the overload is all there is to lower, and the first packing without any ends the run.
/// </summary>
internal sealed class PackingAnnealer
{
    private const int Nowhere = BinModel.Nowhere, None = BinLoad.None, StepsInStage = 500;

    private readonly BinModel model;
    private readonly int[] byRatio;
    private readonly Func<int, Bin, bool> mayGo;
    private readonly Effort effort;
    private readonly Random random;
    private readonly BinLoad[] sums;
    private readonly double[] loads;
    private readonly bool countsOnlyBins;
    private readonly double usualSize, usualCost, workOfStep;
    private int[] packing = [];
    private double cost, penalty;
    private int overloaded;
    private ulong bits;

    public PackingAnnealer(BinModel model, int[] byRatio, Func<int, Bin, bool> mayGo, Effort effort, Random random)
    {
        (this.model, this.byRatio, this.mayGo, this.effort, this.random) = (model, byRatio, mayGo, effort, random);
        sums = Array.ConvertAll(model.Bins, bin => new BinLoad(bin));
        loads = new double[sums.Length];
        countsOnlyBins = model.CountsOnlyBins;
        Bin[] types = [.. model.Bins.DistinctBy(bin => bin.Type)];
        usualSize = 1e-9 + types.Average(bin => byRatio.Average(bin.SizeOf));
        usualCost = countsOnlyBins ? usualSize
            : 1e-9 + model.SkipCosts.Average(skip => double.IsFinite(skip) ? skip : 0)
            + types.Average(bin => bin.Costs.Average() + (0.1 * bin.OverflowPrice * usualSize));
        workOfStep = 50 + types.Average(bin => 5.0 * bin.Factors);
    }

    /// <summary>The cheapest packing without overload that it meets, if any. It changes the given one.</summary>
    public int[]? Run(int[] start, bool[] isUsable, long steps)
    {
        Begin(start);
        int[] targets = [.. Enumerable.Range(0, sums.Length).Where(k => isUsable[k]), Nowhere];
        (double hottest, double coldest) =
            countsOnlyBins ? (0.01 * Math.Pow(0.1, random.NextDouble()), 1e-4) : (0.3, 0.02);
        int[]? best = null;
        double least = double.PositiveInfinity;
        long stages = 1 + (steps / StepsInStage);
        for (long stage = 0; stage < stages && !effort.MustStop; stage++)
        {
            double temperature = usualCost * hottest * Math.Pow(coldest / hottest, (double)stage / stages);
            effort.Add(StepsInStage * workOfStep);
            for (int step = 0; step < StepsInStage; step++)
            {
                if (overloaded == 0 && cost < least - 1e-9)
                {
                    least = cost;
                    best = [.. packing];
                    if (countsOnlyBins)
                    {
                        return best;
                    }
                }

                Step(targets, temperature);
            }

            // The price of overload keeps the walk near the edge of what fits.
            double adapted = penalty * (overloaded > 0 ? 1.02 : 0.9), usual = usualCost / usualSize;
            penalty = countsOnlyBins ? 1 : Math.Clamp(adapted, 0.1 * usual, 1e3 * usual);
        }

        return best;
    }

    private void Begin(int[] start)
    {
        packing = start;
        bits = (ulong)random.NextInt64() | 1;
        penalty = countsOnlyBins ? 1 : 3 * usualCost / usualSize;
        cost = 0;
        overloaded = 0;
        foreach ((int k, int[] items) in model.ContentsOf(start).Index())
        {
            sums[k].Reset(items);
            loads[k] = sums[k].Load;
            overloaded += loads[k] > model.Bins[k].Limit ? 1 : 0;
        }
    }

    /// <summary>A number below the count, by xorshift.</summary>
    private int Next(int count)
    {
        bits ^= bits << 13;
        bits ^= bits >> 7;
        bits ^= bits << 17;
        return (int)(((bits >> 32) * (ulong)count) >> 32);
    }

    private void Step(int[] targets, double temperature)
    {
        // Items of a like ratio belong together, so partners are mostly near each other in that order.
        int items = byRatio.Length, rank = Next(items), item = byRatio[rank];
        int reach = countsOnlyBins ? Math.Min(items, Math.Max(16, items >> Next(8))) : items;
        int partner = byRatio[Math.Clamp(rank - (reach / 2), 0, items - reach) + Next(reach)];
        int kind = Next(8), from = packing[item], to = kind == 0 ? targets[Next(targets.Length)] : packing[partner];
        partner = kind < 2 ? None : partner;
        if (from == to)
        {
            return;
        }

        (double Cost, double Excess) first = Change(from, partner, item), second = Change(to, item, partner);
        double rise = first.Cost + second.Cost + (penalty * (first.Excess + second.Excess));
        bool accepts = rise <= 0
            || (rise < 12 * temperature && Next(1 << 24) < (1 << 24) * Math.Exp(-rise / temperature));
        if (accepts && Allows(from, partner, item) && Allows(to, item, partner))
        {
            Apply(from, partner, item);
            Apply(to, item, partner);
            cost += first.Cost + second.Cost;
        }
    }

    private (double Cost, double Excess) Change(int k, int coming, int leaving)
    {
        if (k == Nowhere)
        {
            return (At(model.SkipCosts, coming) - At(model.SkipCosts, leaving), 0);
        }

        Bin bin = model.Bins[k];
        double load = sums[k].LoadWith(coming, leaving);
        double excess = Over(load, bin.Limit) - Over(loads[k], bin.Limit);
        if (countsOnlyBins)
        {
            return (0, excess);
        }

        int opened = sums[k].Count == 0 ? 1 : sums[k].Count == 1 && coming == None ? -1 : 0;
        return (At(bin.Costs, coming) - At(bin.Costs, leaving) + (opened * Over(bin.OpeningCost, 0))
            + bin.OverflowCost(load) - bin.OverflowCost(loads[k]), excess);

        static double At(double[] costs, int item) => item == None ? 0 : costs[item];

        static double Over(double value, double limit) => value > limit ? value - limit : 0;
    }

    private bool Allows(int k, int coming, int leaving) =>
        k == Nowhere || coming == None || (mayGo(coming, model.Bins[k]) && sums[k].RowsAllow(coming, leaving));

    private void Apply(int k, int coming, int leaving)
    {
        if (coming != None)
        {
            packing[coming] = k;
        }

        if (k == Nowhere)
        {
            return;
        }

        if (coming != None)
        {
            sums[k].Add(coming);
        }

        if (leaving != None)
        {
            sums[k].Remove(leaving);
        }

        overloaded -= loads[k] > model.Bins[k].Limit ? 1 : 0;
        loads[k] = sums[k].Load;
        overloaded += loads[k] > model.Bins[k].Limit ? 1 : 0;
    }
}
