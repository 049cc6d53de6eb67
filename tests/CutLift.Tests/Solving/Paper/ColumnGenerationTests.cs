using CutLift.Cuts.Paper;
using CutLift.Diagrams;
using CutLift.Modeling;

namespace CutLift.Tests.Solving.Paper;

public class ColumnGenerationTests
{
    [Fact]
    public void The_general_cut_has_the_optimum_of_the_LP_with_a_row_for_each_arc()
    {
        int outside = 0;
        Seeded.ForAll(40, random =>
        {
            Diagram diagram = random.Next(2) == 0 ? PaperSets.AnySet(random, 8) : Relaxed(random);
            double[] point = PaperSets.FractionalPoint(random, diagram.Depth);
            using var lp = ArcLp.General(diagram, point);
            double expected = lp.Solve();

            Assert.Equal(expected, new GeneralSeparator(diagram).Optimum(point, default), 1e-6);
            outside += expected is > 0.01 and < 0.99 ? 1 : 0;
        });
        Assert.True(outside > 10);
    }

    [Fact]
    public void The_target_cut_of_a_full_dimensional_set_has_the_optimum_of_the_LP_with_a_row_for_each_arc()
    {
        int outside = 0;
        Seeded.ForAll(50, random =>
        {
            Diagram diagram = PaperSets.AnySet(random, 8);
            double[][] points = PaperSets.PointsOf(diagram, 8);
            if (PaperSets.Dimension(points) == 8)
            {
                double[] point = PaperSets.FractionalPoint(random, 8);
                double[] centre = [.. point.Select((_, j) => points.Average(x => x[j]))];
                using var lp = ArcLp.Target(diagram, point, centre);
                double expected = Math.Max(1, lp.Solve());
                double found = new TargetSeparator(diagram).Optimum(point, TargetSeparator.WideBox, default);

                Assert.Equal(expected, Math.Max(1, found), 1e-6 * expected);
                outside += expected > 1.01 ? 1 : 0;
            }
        });
        Assert.True(outside > 10);
    }

    private static Diagram Relaxed(Random random)
    {
        double[] weights = [.. Enumerable.Range(0, 16).Select(_ => (double)random.Next(1, 100))];
        Row row = PaperSets.Knapsack(Math.Floor(0.4 * weights.Sum()), weights);
        return Diagram.Of(row, width: 20);
    }
}
