using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Bins;

/// <summary>First fit in the order of the sorting bound, and then rounds of annealing that grow longer.</summary>
internal sealed class PackingHeuristic
{
    private const int FirstStepsForItem = 300, MostStepsForItem = 200_000;
    private const double Growth = 1.3;

    private readonly BinModel model;
    private readonly Incumbent incumbent;
    private readonly Packings packings;
    private readonly Random random;
    private readonly PackingAnnealer annealer;
    private readonly int[] byRatio;
    private readonly bool countsOnlyBins;
    private double stepsForItem = FirstStepsForItem;
    private bool heedsFixings = true;

    public PackingHeuristic(BinModel model, Incumbent incumbent, Packings packings, Effort effort, Random random)
    {
        (this.model, this.incumbent, this.packings, this.random) = (model, incumbent, packings, random);
        countsOnlyBins = model.CountsOnlyBins;
        byRatio = [.. Enumerable.Range(0, model.Items).OrderBy(item =>
        {
            Bin bin = Array.Find(model.Bins, bin => bin.Columns[item] >= 0)!;
            return Math.Atan2(bin.Means[item], Math.Pow(bin.SizeOf(item) - bin.Means[item], 2));
        })];
        annealer = new PackingAnnealer(model, byRatio, MayGo, effort, random);
    }

    public void FirstFit()
    {
        // Fixings that only break symmetry stand in the way of moves, and an order of the bins meets them afterwards.
        heedsFixings = !model.HasEqualBins || !model.Fixings.Contains((sbyte)0);
        if (!OfferFirstFit() && !heedsFixings)
        {
            heedsFixings = true;
            OfferFirstFit();
        }
    }

    /// <summary>Anneals from the best solution, often with one of its bins taken away.</summary>
    public void Improve()
    {
        int[] packing = incumbent.Solution is double[] best ? model.PackingOf(best) : Unpacked();
        bool[] isUsable = [.. model.Bins.Select(_ => true)];
        int[] paid = [.. packing.Distinct().Where(k => k != BinModel.Nowhere && model.Bins[k].OpeningCost > 0)];
        if (paid.Length > 1 && (countsOnlyBins || random.Next(3) == 0))
        {
            int[][] contents = model.ContentsOf(packing);
            bool hasOrder = model.SideRows.Length > 0 && random.Next(2) == 0;
            int dropped = hasOrder ? paid.Max() : countsOnlyBins && random.Next(4) > 0
                ? paid.MinBy(k => new BinLoad(model.Bins[k], contents[k]).Load / model.Bins[k].OpeningCost)
                : paid[random.Next(paid.Length)];
            isUsable = [.. model.Bins.Select((bin, k) => k != dropped && (paid.Contains(k) || bin.OpeningCost <= 0))];
            Array.ForEach(contents[dropped], item => packing[item] = BinModel.Nowhere);
        }

        long steps = (long)(stepsForItem * model.Items);
        if (Fill(packing, ScarceFirst(), isUsable, mayOverload: true)
            && annealer.Run(packing, isUsable, steps) is int[] found && packings.Offer(found, model.Fixings))
        {
            return;
        }

        stepsForItem = Math.Min(Growth * stepsForItem, MostStepsForItem);
    }

    private bool MayGo(int item, Bin bin) => heedsFixings ? model.MayGo(item, bin) : bin.Columns[item] >= 0;

    private int[] Unpacked() => [.. Enumerable.Repeat(BinModel.Nowhere, model.Items)];

    private IEnumerable<int> ScarceFirst() => byRatio.OrderBy(item => model.Bins.Count(bin => MayGo(item, bin)));

    private bool OfferFirstFit() => OfferFirstFit(byRatio) || OfferFirstFit(ScarceFirst());

    private bool OfferFirstFit(IEnumerable<int> order)
    {
        int[] packing = Unpacked();
        return Fill(packing, order, [.. model.Bins.Select(_ => true)], mayOverload: false)
            && packings.Offer(packing, model.Fixings);
    }

    /// <summary>
    /// Puts each unpacked item in the first bin where it costs least, or else where it overloads least.
    /// </summary>
    private bool Fill(int[] packing, IEnumerable<int> order, bool[] isUsable, bool mayOverload)
    {
        BinLoad[] loads = [.. model.Bins.Zip(model.ContentsOf(packing), (bin, items) => new BinLoad(bin, items))];
        foreach (int item in order.Where(item => packing[item] == BinModel.Nowhere))
        {
            (double Excess, double Cost) least = (model.IsRequired(item) ? double.MaxValue : 0, model.SkipCosts[item]);
            for (int k = 0; k < loads.Length; k++)
            {
                Bin bin = model.Bins[k];
                if (isUsable[k] && MayGo(item, bin) && loads[k].RowsAllow(item, BinLoad.None))
                {
                    double load = loads[k].LoadWith(item, BinLoad.None);
                    double cost = bin.Costs[item] + bin.OverflowCost(load) - bin.OverflowCost(loads[k].Load)
                        + (loads[k].Count == 0 ? Math.Max(0, bin.OpeningCost) : 0);
                    (double Excess, double Cost) here = (Math.Max(0, load - bin.Limit), cost);
                    if (here.CompareTo(least) < 0)
                    {
                        least = here;
                        packing[item] = k;
                    }
                }
            }

            if (least.Excess > 0 && (!mayOverload || packing[item] == BinModel.Nowhere))
            {
                return false;
            }

            loads.ElementAtOrDefault(packing[item])?.Add(item);
        }

        return true;
    }
}
