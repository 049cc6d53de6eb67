using CutLift.Diagrams;
using CutLift.Modeling;

namespace CutLift.Tests.Diagrams;

public class RelaxedDiagramTests
{
    [Fact]
    public void A_relaxed_diagram_holds_every_feasible_point_keeps_to_its_width_and_claims_no_false_exactness()
    {
        int relaxed = 0;
        Seeded.ForAll(1200, random =>
        {
            (int variables, int width) = (random.Next(1, 9), random.Next(1, 9));
            Row row = PaperSets.AnyRow(random, variables, (Numbers)random.Next(4));
            var diagram = Diagram.Of(row, width);
            double[][] feasible = PaperSets.PointsOf(row);
            int others = PaperSets.PointsOf(diagram, variables).Length - feasible.Length;

            Assert.DoesNotContain(feasible, point => !diagram.Contains(point));
            Assert.InRange(diagram.Width, 0, width);
            Assert.False(diagram.IsExact && others > 0);
            relaxed += others > 0 ? 1 : 0;
        });
        Assert.True(relaxed > 100);
    }

    [Fact]
    public void A_width_that_is_large_enough_gives_the_exact_diagram() => Seeded.ForAll(1200, random =>
    {
        int variables = random.Next(1, 9);
        Row row = PaperSets.AnyRow(random, variables, (Numbers)random.Next(4));
        var diagram = Diagram.Of(row, 1 << variables);

        Assert.True(diagram.IsExact);
        Assert.Equal(PaperSets.PointsOf(row), PaperSets.PointsOf(diagram, variables));
    });

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void Numbers_whose_squares_leave_the_range_of_doubles_are_judged_rightly(double unit)
    {
        NormEntry[] norm = [new([new Term(0, 3 * unit)]), new([new Term(1, 4 * unit)]), new([new Term(2, 9 * unit)])];
        Row row = RandomModels.Binaries(3).AddRow(new ConeRow(null, [], 1, norm, 6 * unit));
        var diagram = Diagram.Of(row);

        Assert.True(diagram.IsExact);
        Assert.Equal(4, diagram.CountPoints());
    }

    [Fact]
    public void A_long_knapsack_row_is_exact_at_the_width_of_its_capacity()
    {
        var diagram = Diagram.Of(PaperSets.Knapsack(2, [.. Enumerable.Repeat(1.0, 30_000)]), width: 3);

        Assert.True(diagram.IsExact);
        Assert.Equal(1 + 30_000 + (30_000L * 29_999 / 2), diagram.CountPoints());
    }

    [Fact]
    public void Layers_name_the_variables_of_the_model_heaviest_first()
    {
        var diagram = Diagram.Of(PaperSets.Knapsack(5, 0, 2, 0, 4));

        Assert.Equal([3, 1], diagram.Variables);
        Assert.True(diagram.Contains([1, 0, 1, 1]));
        Assert.False(diagram.Contains([0, 1, 0, 1]));
    }

    [Fact]
    public void A_row_with_a_variable_that_is_not_binary_is_refused_by_name()
    {
        Model model = RandomModels.Binaries(1);
        model.AddContinuous(0, 1, "share");
        Row row = model.AddRow(new LinearRow("budget", [new Term(0, 1), new Term(1, 1)], 0, 1));

        string message = Assert.Throws<ArgumentException>(() => Diagram.Of(row)).Message;
        Assert.Contains("'budget'", message);
        Assert.Contains("'share'", message);
    }

    [Fact]
    public void A_budget_of_memory_narrows_the_diagram()
    {
        Row row = PaperSets.Knapsack(300, [.. Enumerable.Range(10, 24).Select(j => (double)j)]);

        Assert.True(Diagram.Of(row).Width > 20);
        Assert.InRange(Diagram.Of(row, 4000, bytes: 20_000, CancellationToken.None).Width, 1, 20);
    }

    [Fact]
    public void Building_can_be_cancelled() => Assert.Throws<OperationCanceledException>(
        () => Diagram.Of(PaperSets.Knapsack(2, 1, 1, 1), cancellationToken: new CancellationToken(true)));
}
