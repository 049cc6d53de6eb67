using System.Numerics;
using CutLift.Solving.Structures.Bins;

namespace CutLift.Tests.Solving.Structures.Bins;

public class BinBoundTests
{
    [Fact]
    public void The_sorting_bound_never_passes_the_fewest_bins_and_mostly_meets_them()
    {
        int met = 0, cases = 0;
        Seeded.ForAll(500, random =>
        {
            // Eighths make exact fits, and items without a mean or without a variance.
            double Draw(int most) => random.Next(2) == 0 ? random.Next(most + 1) / 8.0 : random.NextDouble() * most / 8;
            (double Mean, double Variance)[] items =
                [.. Enumerable.Range(0, random.Next(1, 9)).Select(_ => (Draw(4), Math.Pow(Draw(4), 2)))];
            (int bound, int fewest) = (SortingBound.FewestBins(items), FewestBins(items));
            Assert.InRange(bound, 1, fewest);
            met += bound == fewest ? 1 : 0;
            cases++;
        });
        Assert.InRange(met, 0.8 * cases, cases - 1);
    }

    [Fact]
    public void The_sorting_bound_counts_the_full_bins_that_items_were_cut_from() => Seeded.ForAll(150, random =>
    {
        int bins = random.Next(1, 30);
        var items = new List<(double Mean, double Variance)>();
        for (int k = 0; k < bins; k++)
        {
            double mean = random.NextDouble();
            double[] shares = [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => random.NextDouble())];
            double variance = Math.Pow(1 - mean, 2), total = shares.Sum();
            items.AddRange(shares.Select(share => (mean * share / total, variance * share / total)));
        }

        Assert.Equal(bins, SortingBound.FewestBins(items));
    });

    [Fact]
    public void Pricing_finds_the_best_set_and_bounds_it_when_its_steps_run_out() => Seeded.ForAll(150, random =>
    {
        Traits traits = RandomBins.AnyTraits(random) & ~Traits.Fixings;
        BinModel model = BinReader.Read(new RandomBins(random, 10, random.Next(2, 4), traits).Model)!;
        Bin bin = model.Bins[0];
        int[] held = random.Next(2) == 0 && new BinLoad(bin).Takes(0) ? [0] : [];
        var group = new BinGroup([0], held, new BinLoad(bin, held), [.. Enumerable.Range(1, 9)], 0);
        double[] profits =
            [.. Enumerable.Range(0, 10).Select(i => bin.SizeOf(i) * ((1.2 * random.NextDouble()) - 0.2))];
        double best = Enumeration.Cube(9).Max(point => GainOf([.. group.Free.Where(item => point[item - 1] == 1)]));

        var pricer = new Pricer(bin, new Effort(default));
        Assert.True(pricer.Search(group, profits, 0, random.Next(60)) >= best - 1e-12);
        Assert.Equal(best, pricer.Search(group, profits, 0, 1_000_000), 1e-12);
        Assert.True(pricer.IsExact);
        Assert.Equal(best, GainOf(pricer.Found.LastOrDefault([])), 1e-12);

        double GainOf(int[] items) => new BinLoad(bin, [.. held, .. items]) is { IsFeasible: true } load
            ? items.Sum(item => profits[item]) - bin.OverflowCost(load.Load) + bin.OverflowCost(group.Load.Load)
            : double.NegativeInfinity;
    });

    private static int FewestBins((double Mean, double Variance)[] items)
    {
        int[] fewest = new int[1 << items.Length];
        bool[] fits = [.. fewest.Select((_, set) => items.Where((_, i) => ((set >> i) & 1) == 1).ToArray())
            .Select(set => set.Sum(item => item.Mean) + Math.Sqrt(set.Sum(item => item.Variance)) <= 1)];
        for (int set = 1; set < fewest.Length; set++)
        {
            fewest[set] = BitOperations.PopCount((uint)set);
            for (int last = set; last > 0; last = (last - 1) & set)
            {
                fewest[set] = fits[last] ? Math.Min(fewest[set], fewest[set ^ last] + 1) : fewest[set];
            }
        }

        return fewest[^1];
    }
}
