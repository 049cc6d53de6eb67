using CutLift.Cuts.Local;
using CutLift.Diagrams.Exact;
using CutLift.Solving.Relaxations;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving.Relaxations;

public class CutPoolTests
{
    private const int Size = 70;

    private readonly int[] variables = [.. Enumerable.Range(0, Size).Reverse()];
    private readonly Box box = new(RandomModels.Binaries(Size));

    [Fact]
    public void The_pool_gives_the_deepest_of_the_cuts_whose_fixings_stand() => Seeded.ForAll(30, random =>
    {
        var fixings = new RowFixings(variables);
        var pool = new CutPool(variables, fixings, new int[Size]);
        var kept = new List<(StoredCut Cut, int Held, sbyte Value)>();
        for (int i = 0; i < 40; i++)
        {
            sbyte[] domain = Domain.AllFree(Size);
            kept.Add((Cut(random), random.Next(Size), (sbyte)random.Next(2)));
            domain[kept[i].Held] = kept[i].Value;
            fixings.Read(domain);
            pool.Add(kept[i].Cut, fixings);
        }

        sbyte[] now = [.. variables.Select(_ => (sbyte)random.Next(-1, 2))];
        double[] point = [.. variables.Select(_ => random.NextDouble())];
        fixings.Read(now);
        StoredCut? expected = kept.Where(entry => now[entry.Held] == entry.Value).Select(entry => entry.Cut)
            .Where(cut => Depth(cut) > 0.01).MaxBy(Depth);
        Assert.Same(expected, pool.Deepest(point, fixings, 0.01f));

        double Depth(StoredCut cut) => cut.Violation(point) / Math.Sqrt(cut.Coefficients.Sum(a => a * a));
    });

    [Fact]
    public void A_full_pool_spares_the_cut_that_is_in_use_and_forgets_the_idle_one()
    {
        var fixings = new RowFixings(variables);
        var pool = new CutPool(variables, fixings, new int[Size]);
        StoredCut busy = Bound(0), idle = Bound(1);
        Array.ForEach([busy, idle], cut => pool.Add(cut, fixings));
        for (int i = 0; i < 300; i++)
        {
            Assert.Same(busy, pool.Deepest(Unit(0), fixings, 0.01f));
            pool.Add(Bound(2), fixings);
        }

        Assert.Null(pool.Deepest(Unit(1), fixings, 0.01f));

        static double[] Unit(int j) => [.. Enumerable.Range(0, Size).Select(k => k == j ? 1.0 : 0)];
    }

    private StoredCut Bound(int variable)
    {
        var cut = new CutBuffer();
        cut.Start(1, 0.5);
        cut.Add(variable, 1);
        return new StoredCut(cut, 0, box);
    }

    private StoredCut Cut(Random random)
    {
        var cut = new CutBuffer();
        cut.Start(Size, random.NextDouble());
        Array.ForEach(variables, j => cut.Add(j, random.Next(-3, 4)));
        return new StoredCut(cut, 0, box);
    }
}
