using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Structures.Bins;
using CutLift.Tests.Solving.Parts;

namespace CutLift.Tests.Solving.Structures.Bins;

public class BinReaderTests
{
    [Fact]
    public void Equal_bins_are_found_in_any_order_and_at_any_scale_with_their_own_linear_rows() => Seeded.ForAll(100, random =>
    {
        Traits traits = RandomBins.AnyTraits(random) & ~(Traits.UnequalBins | Traits.Budget | Traits.OrderedBins);
        BinModel model = BinReader.Read(new RandomBins(random, 7, 4, traits & ~Traits.WholeNumbers).Model)!;
        Assert.Equal(7, model.Items);
        Assert.Equal([0, 0, 0, 0], model.Bins.Select(bin => bin.Type));
        Assert.Empty(model.SideRows);
    });

    [Fact]
    public void A_bin_that_differs_in_one_late_digit_is_of_another_type()
    {
        Model model = Changed(new Random(0), (cone, _) => new ConeRow(null, cone.Terms, cone.Scale * (1 + 1e-12), cone.Norm, cone.Upper));
        Assert.Equal(2, BinReader.Read(model)!.Bins.DistinctBy(bin => bin.Type).Count());
    }

    [Theory]
    [InlineData("an item that makes room")]
    [InlineData("a hedge that outweighs its mean")]
    [InlineData("room in a closed bin")]
    [InlineData("a bin that cannot stay empty")]
    [InlineData("an item in two cones")]
    public void A_near_miss_is_not_taken_for_the_structure_and_is_solved_all_the_same(string miss) => Seeded.ForAll(3, random =>
    {
        Model model = Changed(random, (cone, bins) =>
        {
            (int first, int second) = (bins.Slots[0][0], bins.Slots[0][1]);
            (Term[] Terms, NormEntry Entry, double Room) more = miss switch
            {
                "an item that makes room" => ([new(first, -50)], new([new(first, 1)]), 0),
                "a hedge that outweighs its mean" => ([], new([new(first, 20), new(second, -20)]), 0),
                "room in a closed bin" => ([], new([]), 60),
                "a bin that cannot stay empty" => ([], new([], 2), 0),
                _ => ([new(bins.Slots[1][0], 5)], new([]), 0),
            };
            return new ConeRow(null, [.. cone.Terms, .. more.Terms], cone.Scale, [.. cone.Norm, more.Entry], cone.Upper + more.Room);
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
            Row copy = (row is ConeRow cone && cone.Support().Contains(bins.Slots[0][0]) ? change(cone, bins) : row).Renumber(j => j);
            copy.Name = row.Name;
            model.AddRow(copy);
        }

        return model;
    }
}
