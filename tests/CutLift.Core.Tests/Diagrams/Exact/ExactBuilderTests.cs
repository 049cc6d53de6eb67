using System.Numerics;
using CutLift.Diagrams;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;

namespace CutLift.Tests.Diagrams.Exact;

public class ExactBuilderTests
{
    [Fact]
    public void The_paths_of_a_diagram_are_exactly_the_feasible_points_of_its_subtree()
    {
        var builder = new ExactBuilder();
        Seeded.ForAll(800, random =>
        {
            var drawn = RandomRows.Draw(random, 10);
            AssertExactAndReduced(drawn, drawn.Row.Build(drawn.Fixings, builder)!);
        });
    }

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Every_vector_width_builds_the_exact_diagram(int bits) => Seeded.ForAll(150, random =>
    {
        var drawn = RandomRows.Draw(random, 10, conesOnly: true);
        (NodeTable nodes, BuildBudget budget, FreeRow free) = Restrict(drawn);
        var builder = new DepthFirstBuilder(nodes, budget);
        int root = bits switch
        {
            128 => builder.Build<Lanes128>(free),
            256 => builder.Build<Lanes256>(free),
            _ => builder.Build<Lanes512>(free),
        };
        AssertExactAndReduced(drawn, new Diagram(nodes.LayOut(root, free.LevelVariables(), isExact: true)));
    });

    [Fact]
    public void Intervals_build_the_exact_diagram_of_each_row_that_they_accept()
    {
        int accepted = 0;
        Seeded.ForAll(600, random =>
        {
            var drawn = RandomRows.Draw(random, 10, conesOnly: true);
            (NodeTable nodes, BuildBudget budget, FreeRow free) = Restrict(drawn);
            if (IntervalBuilder.GridOf((BinaryCone)drawn.Row, free) is > 0 and double grid)
            {
                int root = new IntervalBuilder(nodes, budget).Build(free, grid);
                AssertExactAndReduced(drawn, new Diagram(nodes.LayOut(root, free.LevelVariables(), isExact: true)));
                accepted++;
            }
        });
        Assert.True(accepted > 150);
    }

    [Fact]
    public void A_row_of_two_hundred_variables_gets_its_whole_diagram()
    {
        // k + 2·√k ≤ 8 allows up to four ones, the fourth with no slack at all.
        int[] all = [.. Enumerable.Range(0, 200)];
        var row = new ConeRow(null, all.Select(j => new Term(j, 1)), 2, all.Select(j => new NormEntry([new(j, 1)])), 8);
        Diagram diagram = BinaryCone.Of(RandomModels.Binaries(200), row)
            .Build(Domain.AllFree(200), new ExactBuilder())!;
        Assert.Equal(new BigInteger(1 + 200 + 19_900 + 1_313_400 + 64_684_950), diagram.CountPoints());
    }

    [Fact]
    public void A_general_row_too_wide_for_a_stored_matrix_gets_the_diagram_of_a_subtree()
    {
        var random = new Random(1);
        Model model = RandomModels.Binaries(1500);
        Term[] Dense() => RandomModels.Terms(random, 1500, 0.9, Numbers.SmallIntegers);
        var row = new ConeRow(null, Dense(), 1, [new NormEntry(Dense(), 3), new NormEntry(Dense())], 45);
        sbyte[] fixings = [.. Enumerable.Range(0, 1500).Select(j => j < 8 ? Domain.Free : (sbyte)(j == 900 ? 1 : 0))];
        Diagram diagram = BinaryCone.Of(model, row).Build(fixings, new ExactBuilder())!;
        foreach (double[] head in Enumeration.Cube(8))
        {
            double[] point = [.. head, .. fixings.Skip(8).Select(value => (double)value)];
            Assert.Equal(Feasibility.Violation(model, row, point) == 0, diagram.Contains(point));
        }

        Assert.InRange((int)diagram.CountPoints(), 1, 255);
    }

    [Theory]
    [InlineData(1e200)]
    [InlineData(1e-200)]
    public void Numbers_whose_squares_leave_the_range_of_doubles_are_judged_right(double unit)
    {
        NormEntry[] norm = [new([new(0, 3 * unit), new(2, unit)]), new([new(1, 4 * unit)])];
        Model model = RandomModels.Binaries(3);
        var row = new ConeRow(null, [], 1, norm, 5.1 * unit);
        Diagram diagram = BinaryCone.Of(model, row).Build(Domain.AllFree(3), new ExactBuilder())!;
        Assert.Equal(7, (int)diagram.CountPoints());
        Assert.False(diagram.Contains([1, 1, 1]));
    }

    [Fact]
    public void A_build_that_outruns_its_budget_or_is_cancelled_gives_no_diagram()
    {
        BinaryCone cone = BinaryCone.Of(
            RandomModels.Binaries(20),
            new ConeRow(null, Enumerable.Range(0, 20).Select(j => new Term(j, j + 1)), 0, [], 100));
        Assert.NotNull(cone.Build(Domain.AllFree(20), new ExactBuilder()));
        Assert.Null(cone.Build(Domain.AllFree(20), new ExactBuilder { Steps = 10 }));
        Assert.Null(cone.Build(Domain.AllFree(20), new ExactBuilder(new CancellationToken(canceled: true))));
    }

    private static (NodeTable Nodes, BuildBudget Budget, FreeRow Free) Restrict(RandomRows drawn)
    {
        var (budget, free) = (new BuildBudget(default), new FreeRow());
        budget.Reset(long.MaxValue);
        ((BinaryCone)drawn.Row).Restrict(drawn.Fixings, free);
        return (new NodeTable(), budget, free);
    }

    private static void AssertExactAndReduced(RandomRows drawn, Diagram diagram)
    {
        Assert.Equal(drawn.FeasiblePoints, drawn.SubtreePoints.Where(point => diagram.Contains(point)));
        var arcs = diagram.Children.Chunk(2).Skip(2).Select(pair => (pair[0], pair[1])).ToList();
        Assert.Equal(arcs.Count, arcs.Distinct().Count());
    }
}
