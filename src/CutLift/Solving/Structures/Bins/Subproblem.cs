using CutLift.Diagrams.Exact;
using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Bins;

/// <summary>Bins that are alike under a node's fixings, and so share one pricing problem.</summary>
/// <param name="Members">The bins. A bin that holds an item already is alone.</param>
/// <param name="Held">The items fixed in it.</param>
/// <param name="Load">Their sums.</param>
/// <param name="Free">The items that may still join them, in rising order.</param>
/// <param name="OpeningCost">What is left to pay for using one of the bins.</param>
internal sealed record BinGroup(List<int> Members, int[] Held, BinLoad Load, int[] Free, double OpeningCost)
{
    public int First => Members[0];

    public int Last => Members[^1];
}

/// <summary>What is left to decide under some fixings.</summary>
internal sealed class Subproblem
{
    private Subproblem(BinModel model)
    {
        Fixings = [.. model.Fixings];
        Packing = [.. Enumerable.Repeat(BinModel.Nowhere, model.Items)];
    }

    public sbyte[] Fixings { get; }

    /// <summary>The bins of the items that are fixed in one.</summary>
    public int[] Packing { get; }

    public List<BinGroup> Groups { get; } = [];

    /// <summary>The items that some bin may still take.</summary>
    public List<int> Free { get; } = [];

    /// <summary>What is left of each budget.</summary>
    public double[] Rooms { get; private set; } = [];

    /// <summary>The cost of what is decided. Nothing else costs less than zero.</summary>
    public double Cost { get; private set; }

    /// <summary>Null if the fixings plainly leave no packing.</summary>
    public static Subproblem? Of(BinModel model, IEnumerable<Fixing> fixings)
    {
        var left = new Subproblem(model);
        bool mayPack = fixings.All(left.TryFix) && left.TryPlace(model) && left.TryGroup(model) && left.TryList(model);
        return mayPack ? left : null;
    }

    private bool TryFix(Fixing fixing)
    {
        sbyte value = fixing.One ? (sbyte)1 : (sbyte)0, before = Fixings[fixing.Variable];
        Fixings[fixing.Variable] = value;
        return before == Domain.Free || before == value;
    }

    private bool TryPlace(BinModel model)
    {
        foreach ((int k, Bin bin) in model.Bins.Index())
        {
            for (int item = 0; item < Packing.Length; item++)
            {
                if (bin.Columns[item] < 0 || Fixings[bin.Columns[item]] != 1)
                {
                    continue;
                }

                if (Packing[item] != BinModel.Nowhere || (bin.Opener >= 0 && !TryFix(new Fixing(bin.Opener, true))))
                {
                    return false;
                }

                Packing[item] = k;
            }
        }

        return true;
    }

    private bool TryGroup(BinModel model)
    {
        int[][] contents = model.ContentsOf(Packing);
        foreach ((int k, Bin bin) in model.Bins.Index().Where(bin => StateOf(bin.Item) != 0))
        {
            var load = new BinLoad(bin, contents[k]);
            if (!load.IsFeasible)
            {
                return false;
            }

            bool isOpen = BinModel.IsOpenAnyway(bin, Fixings);
            Cost += (isOpen ? bin.OpeningCost : 0) + contents[k].Sum(i => bin.Costs[i]) + bin.OverflowCost(load.Load);
            int[] free = [.. Enumerable.Range(0, Packing.Length).Where(item => Packing[item] == BinModel.Nowhere
                && bin.Columns[item] >= 0 && Fixings[bin.Columns[item]] == Domain.Free && load.Takes(item))];
            BinGroup? alike = load.Count > 0 ? null : Groups.Find(group => group.Held.Length == 0
                && model.Bins[group.First].Type == bin.Type && StateOf(model.Bins[group.First]) == StateOf(bin)
                && group.Free.AsSpan().SequenceEqual(free));
            alike?.Members.Add(k);
            if (alike is null && free.Length > 0)
            {
                Groups.Add(new BinGroup([k], contents[k], load, free, isOpen ? 0 : bin.OpeningCost));
            }
        }

        return true;
    }

    private sbyte StateOf(Bin bin) => bin.Opener < 0 ? (sbyte)1 : Fixings[bin.Opener];

    private bool TryList(BinModel model)
    {
        bool[] isFree = new bool[Packing.Length];
        Groups.ForEach(group => Array.ForEach(group.Free, item => isFree[item] = true));
        Free.AddRange(Enumerable.Range(0, Packing.Length).Where(item => isFree[item]));
        Cost += model.SkipCosts.Where((_, item) => !isFree[item] && Packing[item] == BinModel.Nowhere).Sum();
        Rooms = Array.ConvertAll(model.Budgets, budget => budget.RoomUnder(Fixings));
        return double.IsFinite(Cost) && Array.TrueForAll(Rooms, room => room >= 0);
    }
}
