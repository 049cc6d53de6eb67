using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Structures.Bins;
using CutLift.Tests.Solving.Parts;

namespace CutLift.Tests.Solving.Structures.Bins;

public class BinReaderTests
{
    [Fact]
    public void Equal_bins_are_found_in_any_order_and_at_any_scale() => Seeded.ForAll(100, random =>
    {
        // Whole numbers would make some scales exact and others not, and a fixed opener sets its bin apart.
        const Traits Apart = Traits.UnequalBins | Traits.OrderedBins | Traits.WholeNumbers | Traits.Fixings;
        Traits traits = RandomBins.AnyTraits(random) & ~(Apart | Traits.Budget);
        BinModel model = BinReader.Read(new RandomBins(random, 7, 4, traits).Model)!;
        Assert.Equal(7, model.Items);
        Assert.Equal([0, 0, 0, 0], model.Bins.Select(bin => bin.Type));
        Assert.Empty(model.SideRows);
    });

    [Fact]
    public void A_bin_that_differs_in_one_late_digit_is_of_another_type()
    {
        Model model = Changed(
            new Random(0),
            (cone, _) => new ConeRow(null, cone.Terms, cone.Scale * (1 + 1e-12), cone.Norm, cone.Upper));
        Assert.Equal(2, BinReader.Read(model)!.Bins.DistinctBy(bin => bin.Type).Count());
    }

    [Fact]
    public void A_budget_is_priced_only_if_it_treats_equal_bins_alike()
    {
        var bins = new RandomBins(new Random(0), 5, 3, Traits.ItemCosts);
        bins.Model.AddRow(new LinearRow("fair", bins.Openers.Select(j => new Term(j, 2)), double.NegativeInfinity, 5));
        bins.Model.AddRow(new LinearRow("unfair", bins.Openers.Select((j, k) => new Term(j, k + 1)), 0, 5));
        BinModel model = BinReader.Read(bins.Model)!;
        Assert.Equal("fair", Assert.Single(model.Budgets).Source.Name);
        Assert.Equal("unfair", Assert.Single(model.SideRows).Name);
    }

    [Theory]
    [InlineData("an item that makes room")]
    [InlineData("a hedge that outweighs its mean")]
    [InlineData("room in a closed bin")]
    [InlineData("a bin that is overfull when empty")]
    [InlineData("an item in two cones")]
    public void A_near_miss_goes_another_way_to_the_optimum(string miss) => Seeded.ForAll(3, random =>
    {
        Model model = Changed(random, (cone, bins) =>
        {
            (int first, int second) = (bins.Slots[0][0], bins.Slots[0][1]);
            (Term[] Terms, NormEntry Entry, double Room) more = miss switch
            {
                "an item that makes room" => ([new(first, -50)], new([new(first, 1)]), 0),
                "a hedge that outweighs its mean" => ([], new([new(first, 20), new(second, -20)]), 0),
                "room in a closed bin" => ([], new([]), 60),
                "a bin that is overfull when empty" => ([], new([], 200), 0),
                _ => ([new(bins.Slots[1][0], 5)], new([]), 0),
            };
            return new ConeRow(
                null, [.. cone.Terms, .. more.Terms], cone.Scale, [.. cone.Norm, more.Entry], cone.Upper + more.Room);
        });
        Assert.Null(BinSearch.RouteFor(model, new SolveOptions()));
        Truth.Of(model).AssertProved(Solver.Solve(model));
    });

    /// <summary>Three items and three equal bins, of which the first gets another cone.</summary>
    private static Model Changed(Random random, Func<ConeRow, RandomBins, ConeRow> change)
    {
        var bins = new RandomBins(random, 3, 3, Traits.ItemCosts);
        Assert.NotNull(BinSearch.RouteFor(bins.Model, new SolveOptions()));
        var model = new Model();
        model.AddBinaries(bins.Model.Variables.Count);
        model.Objective = bins.Model.Objective;
        foreach (Row row in bins.Model.Rows)
        {
            bool isFirst = row is ConeRow && row.Support().Contains(bins.Slots[0][0]);
            Row copy = (isFirst ? change((ConeRow)row, bins) : row).Renumber(j => j);
            copy.Name = row.Name;
            model.AddRow(copy);
        }

        return model;
    }
}
