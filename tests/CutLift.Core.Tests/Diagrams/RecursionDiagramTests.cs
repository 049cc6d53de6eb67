using CutLift.Diagrams;
using CutLift.Modeling;

namespace CutLift.Tests.Diagrams;

public class RecursionDiagramTests
{
    [Fact]
    public void Strings_with_no_two_ones_in_a_row_are_counted_by_Fibonacci_numbers()
    {
        var diagram = Diagram.Of(new NoNeighbours(), 80);

        Assert.True(diagram.IsExact);
        Assert.Equal(2, diagram.Width);
        Assert.Equal(61_305_790_721_611_591, diagram.CountPoints());
    }

    [Fact]
    public void A_recursion_may_be_longer_than_the_stack_is_deep() =>
        Assert.Equal(200_000, Diagram.Of(new NoNeighbours(), 100_000).NodeCount);

    [Fact]
    public void Under_a_fixing_the_diagram_holds_the_accepted_points_that_agree() => Seeded.ForAll(200, random =>
    {
        int count = random.Next(8);
        int[] order = [.. Enumerable.Range(0, count).OrderBy(_ => random.Next())];
        RecursionRow row = RandomModels.Binaries(count).AddRow(RecursionRow.Of(null, order, new NoNeighbours()));
        sbyte[] fixing = [.. order.Select(_ => (sbyte)Math.Max(-1, random.Next(-3, 2)))];
        Diagram diagram = RecursionBuilder.Build(row, fixing, long.MaxValue, CancellationToken.None)!;
        bool Agrees(double[] point) => order.Zip(fixing).All(x => x.Second < 0 || point[x.First] == x.Second);

        Assert.Equal(order.Where((_, position) => fixing[position] < 0), diagram.Variables);
        Assert.Equal(PaperSets.PointsOf(row).Where(Agrees), PaperSets.PointsOf(diagram, count).Where(Agrees));
        Assert.Equal(PaperSets.PointsOf(row), PaperSets.PointsOf(Diagram.Of(row, width: 1), count));
    });

    [Fact]
    public void Too_many_states_give_no_diagram()
    {
        var row = RecursionRow.Of(null, [0, 1, 2, 3], new NoNeighbours());

        Assert.Null(RecursionBuilder.Build(row, [], maxStates: 8, CancellationToken.None));
        Assert.NotNull(RecursionBuilder.Build(row, [], maxStates: 9, CancellationToken.None));
    }

    /// <summary>The state is the last value.</summary>
    private sealed class NoNeighbours : IRecursion<bool>
    {
        public bool Start => false;

        public bool TryDecide(bool state, int position, bool value, out bool following)
        {
            following = value;
            return !(state && value);
        }

        public bool Accepts(bool state) => true;
    }
}
