using CutLift.Cuts;
using CutLift.Diagrams;
using CutLift.Modeling;

namespace CutLift.Tests.Cuts;

public class LiftingTests
{
    [Fact]
    public void Slacks_are_those_of_enumeration() => ForSupportingInequalities((_, lifter, points, cut) =>
    {
        double Most(int j, int value) =>
            points.Where(x => x[j] == value).Select(x => cut.Violation(x)).Append(double.NegativeInfinity).Max();

        Assert.Equal(points[0].Select((_, j) => Most(j, 0) - Most(j, 1)), lifter.Slacks(cut));
    });

    [Fact]
    public void A_step_keeps_the_inequality_valid_keeps_points_separated_and_raises_the_dimension_of_the_face()
    {
        int steps = 0;
        ForSupportingInequalities((random, lifter, points, cut) =>
        {
            Cut lifted = lifter.Lift(cut, maxSteps: 1, CancellationToken.None);
            Assert.Equal(lifter.Slacks(cut).All(slack => slack == 0 || double.IsInfinity(slack)), lifted == cut);
            if (lifted != cut)
            {
                steps++;
                double[][] before = PaperSets.Face(points, cut), after = PaperSets.Face(points, lifted);
                PaperSets.AssertValid(lifted, points);
                Assert.Subset(after.ToHashSet(), before.ToHashSet());
                Assert.True(PaperSets.Dimension(after) > PaperSets.Dimension(before));
                for (int trial = 0; trial < 10; trial++)
                {
                    double[] point = PaperSets.FractionalPoint(random, points[0].Length);
                    Assert.True(lifted.Violation(point) >= cut.Violation(point) - 1e-12);
                }
            }
        });
        Assert.True(steps > 100);
    }

    [Fact]
    public void Where_the_face_spans_the_zero_slacks_a_unique_smallest_slack_raises_both_by_one()
    {
        int steps = 0;
        ForSupportingInequalities((_, lifter, points, cut) =>
        {
            (int Dimension, int Zeros) Measure(Cut of) =>
                (PaperSets.Dimension(PaperSets.Face(points, of)), lifter.Slacks(of).Count(slack => slack == 0));
            double[] sizes = [.. lifter.Slacks(cut).Select(Math.Abs).Where(size => size > 0).Order()];
            (int dimension, int zeros) = Measure(cut);

            Assert.True(dimension <= zeros);
            if (dimension == zeros && sizes is [double least, double next, ..] && least < next)
            {
                steps++;
                Assert.Equal((dimension + 1, zeros + 1), Measure(lifter.Lift(cut, 1, CancellationToken.None)));
            }
        });
        Assert.True(steps > 50);
    }

    [Fact]
    public void Lifting_ends_in_a_supporting_inequality_with_no_finite_slack_left() =>
        ForSupportingInequalities((_, lifter, points, cut) =>
        {
            Cut lifted = lifter.Lift(new Cut(cut.Indices, cut.Values, cut.RightSide + 3));

            PaperSets.AssertValid(lifted, points);
            Assert.NotEmpty(PaperSets.Face(points, lifted));
            Assert.All(lifter.Slacks(lifted), slack => Assert.True(slack == 0 || double.IsInfinity(slack)));
        });

    [Fact]
    public void An_inequality_that_knows_more_than_a_relaxed_diagram_stays_valid_and_gets_no_weaker() =>
        Seeded.ForAll(400, random =>
        {
            Row row = PaperSets.AnyRow(random, 7, Numbers.SmallIntegers);
            var diagram = Diagram.Of(row, width: random.Next(1, 4));
            double[][] points = PaperSets.PointsOf(row);
            double[] coefficients = [.. diagram.Variables.Select(_ => random.Next(-10, 30) / 10.0)];
            Cut bare = new(diagram.VariableAt, coefficients, 0);
            Cut cut = new(bare.Indices, bare.Values, points.Select(x => bare.Violation(x)).Append(-99).Max());
            Cut lifted = new Lifter(diagram).Lift(cut);
            double[] point = PaperSets.FractionalPoint(random, 7);

            PaperSets.AssertValid(lifted, points);
            Assert.True(lifted.Violation(point) >= cut.Violation(point) - 1e-9);
        });

    [Fact]
    public void A_bound_is_lifted_into_nothing() => Assert.Equal(
        "0 <= 0", new Lifter(Diagram.Of(PaperSets.Knapsack(2, 1, 1, 1))).Lift(PaperSets.Inequality(0, -1)).ToString());

    [Fact]
    public void A_cut_with_a_variable_that_the_diagram_lacks_is_refused()
    {
        var lifter = new Lifter(Diagram.Of(PaperSets.Knapsack(1, 1, 1)));

        Assert.Contains("variable 2", Assert.Throws<ArgumentException>(() => lifter.Lift(new([2], [1], 1))).Message);
    }

    [Fact]
    public void A_malformed_cut_is_refused()
    {
        Assert.Throws<ArgumentException>(() => new Cut([0, 1], [1], 1));
        Assert.Throws<ArgumentException>(() => new Cut([1, 1], [1, 2], 1));
        Assert.Throws<ArgumentException>(() => new Cut([-1], [1], 1));
        Assert.Throws<ArgumentException>(() => new Cut([0], [double.NaN], 1));
        Assert.Throws<ArgumentException>(() => new Cut([0], [1], double.PositiveInfinity));
    }

    private static void ForSupportingInequalities(Action<Random, Lifter, double[][], Cut> property) =>
        Seeded.ForAll(300, random =>
        {
            int variables = random.Next(2, 7), range = random.Next(2, 20);
            Diagram diagram = PaperSets.AnySet(random, variables);
            double[][] points = PaperSets.PointsOf(diagram, variables);
            double[] coefficients = [.. points[0].Select(_ => (double)random.Next(-range, range))];
            double most = points.Max(point => PaperSets.Inequality(0, coefficients).Violation(point));
            property(random, new Lifter(diagram), points, PaperSets.Inequality(most, coefficients));
        });
}
