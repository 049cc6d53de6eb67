using CutLift.Cuts;
using CutLift.Cuts.Paper;
using CutLift.Diagrams;
using CutLift.Diagrams.Relaxed;
using CutLift.Modeling;

namespace CutLift.Tests.Cuts;

/// <summary>The five examples of Castro, Cire and Beck, with their numbers. Their x1 is x[0] here.</summary>
public class WorkedExampleTests
{
    private static readonly Diagram Running = Diagram.Of(PaperSets.Knapsack(8, 7, 5, 4, 1));

    [Fact]
    public void The_running_example_reduces_to_the_seven_nodes_of_the_first_figure()
    {
        Assert.True(Running.IsExact);
        Assert.Equal([1, 2, 2, 1, 1], Enumerable.Range(0, 5).Select(Running.NodesInLayer));
        Assert.Equal(8, Running.CountPoints());
        Assert.True(Running.Contains([1, 0, 0, 1]));
    }

    [Fact]
    public void Lifting_a_cover_gives_a_facet()
    {
        var lifter = new Lifter(Running);
        Cut cover = PaperSets.Inequality(1, 1, 1), lifted = lifter.Lift(cover);

        Assert.Equal([0, 0, 1, 0], lifter.Slacks(cover));
        Assert.Equal("x[0] + x[1] + x[2] <= 1", lifted.ToString());
        Assert.Equal([0, 0, 0, 0], lifter.Slacks(lifted));
        Assert.Equal(3, PaperSets.Dimension(PaperSets.Face(PaperSets.PointsOf(Running, 4), lifted)));
    }

    [Fact]
    public void With_tied_slacks_the_choice_of_variable_decides_whether_lifting_ends_in_a_facet()
    {
        var diagram = Diagram.Of(PaperSets.Knapsack(6, 5, 2, 3));
        var lifter = new Lifter(diagram);
        double[][] points = PaperSets.PointsOf(diagram, 3);
        Cut start = PaperSets.Inequality(2, 1, 1, 1), byFirst = lifter.Lift(start);

        Assert.Equal([1, -1, -1], lifter.Slacks(start));
        Assert.Equal("2 x[0] + x[1] + x[2] <= 2", byFirst.ToString());
        Assert.Equal([0, 0, 0], lifter.Slacks(byFirst));
        Assert.Equal((3, 1), (PaperSets.Dimension(points), PaperSets.Dimension(PaperSets.Face(points, byFirst))));

        // Ties go to the first layer, so the same set with the second variable on top is lifted by that variable.
        int[] layerOfPoint = [1, 0, 2];
        var table = new NodeTable();
        int free = table.Node(Diagram.Terminal, Diagram.Terminal), zero = table.Node(Diagram.Terminal, Diagram.Dead);
        int root = table.Node(table.Node(free, zero), table.Node(free, Diagram.Dead));
        var reordered = new Diagram(table.LayOut(root, layerOfPoint, isExact: true));
        Cut bySecond = new Lifter(reordered).Lift(start);

        Assert.Equal(points, PaperSets.PointsOf(reordered, 3));
        Assert.Equal("x[0] + x[2] <= 1", bySecond.ToString());
        Assert.Equal([0, 0, 0], lifter.Slacks(bySecond));
        Assert.Equal(2, PaperSets.Dimension(PaperSets.Face(points, bySecond)));
    }

    [Fact]
    public void A_whole_unit_flows_at_a_point_outside_the_hull_that_only_general_cuts_separate()
    {
        double[] point = [0.4, 0.6, 0.4, 1];

        Assert.Equal(1, new FlowSeparator(Running).MaximumFlow(point, CancellationToken.None), 9);
        Assert.Null(Separators.Flow(Running).Separate(point));
        Assert.True(Separators.GeneralFlow(Running).Separate(point)!.Violation(point) > 0.1);
    }

    [Fact]
    public void Building_the_cone_of_the_appendix_passes_through_its_states_and_ends_in_its_diagram()
    {
        NormEntry[] norm = [new(Terms(1, 1, 2)), new(Terms(1, 3, -1), offset: -3)];
        Row row = RandomModels.Binaries(3).AddRow(new ConeRow(null, Terms(3, 1, 1), 1, norm, 8));
        var states = RowStates.Of(row, CancellationToken.None);
        Interval[] byZero = new Interval[4], byOne = new Interval[4], byOneOne = new Interval[4];
        Interval[] up = [.. Enumerable.Repeat(Interval.Empty, 4)];
        states.Descend(0, 0, states.Start, byZero);
        states.Descend(0, 1, states.Start, byOne);
        states.Descend(1, 1, byOne, byOneOne);
        states.Ascend(2, 0, new Interval[2], up);
        states.Ascend(2, 1, new Interval[2], up);

        Assert.Equal([(0, 0), (0, 0), (3, 3)], Ends(states.Start));
        Assert.Equal([(0, 3), (0, 1), (3, 4)], Ends([.. byZero.Zip(byOne, (zero, one) => zero.Union(one))]));
        Assert.Equal([(3, 3), (1, 1), (4, 4)], Ends(byOne));
        Assert.Equal([(0, 1), (0, 2), (-1, 0)], Ends(up));
        Assert.Equal(10.3, states.Range(byOneOne, up).Low, 1);
        Assert.Equal(Verdict.Infeasible, states.Judge(states.Range(byOneOne, up)));

        var diagram = Diagram.Of(row, width: 4);
        Assert.True(diagram.IsExact);
        Assert.Equal([1, 2, 2, 1], Enumerable.Range(0, 4).Select(diagram.NodesInLayer));
        Assert.Equal([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 1, 1]], PaperSets.PointsOf(diagram, 3));

        static IEnumerable<Term> Terms(params double[] values) => values.Select((value, j) => new Term(j, value));

        // The paper's states lack the second sum, of the squares that are complete.
        static (double, double)[] Ends(Interval[] state) =>
            [.. state.Where((_, k) => k != 1).Select(x => (x.Low, x.High))];
    }
}
