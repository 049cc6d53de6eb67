using CutLift.Cuts;
using CutLift.Modeling;

namespace CutLift.Tests.Cuts;

public class CoverTests
{
    [Fact]
    public void Covers_and_their_continuous_liftings_are_valid_and_lifting_often_adds_terms()
    {
        int longer = 0;
        Seeded.ForAll(400, random =>
        {
            var numbers = (Numbers)random.Next(4);
            double[] Sizes() => [.. Enumerable.Range(0, 8).Select(_ => Math.Abs(RandomModels.Number(random, numbers)))];
            (double[] means, double[] deviations, int omega) = (Sizes(), Sizes(), random.Next(3));
            double tight = means[..3].Sum() + (omega * Math.Sqrt(deviations[..3].Sum(d => d * d)));
            Row row = Knapsack(means, deviations, omega, numbers == Numbers.Decimals ? tight : Math.Floor(tight));
            double[][] points = PaperSets.PointsOf(row);
            for (int trial = 0; trial < 5; trial++)
            {
                double[] point = PaperSets.FractionalPoint(random, 8);
                if (Separators.Cover(row).Separate(point) is Cut cover)
                {
                    Cut lifted = Separators.ContinuouslyLiftedCover(row).Separate(point)!;
                    PaperSets.AssertValid(cover, points);
                    PaperSets.AssertValid(lifted, points);
                    Assert.Equal(cover.Variables.Count - 1, cover.RightSide);
                    Assert.InRange(cover.Violation(point), 1e-6, lifted.Violation(point) + 1e-12);
                    longer += lifted.Variables.Count > cover.Variables.Count ? 1 : 0;
                }
            }
        });
        Assert.True(longer > 200);
    }

    [Fact]
    public void Every_infeasible_integer_point_has_a_minimal_cover()
    {
        Row row = Knapsack([5, 4, 4, 3, 1, 0], [1, 3, 2, 0, 1, 4], omega: 2, capacity: 14);
        ISeparator separator = Separators.Cover(row);
        foreach (double[] point in Enumeration.Cube(6))
        {
            Cut? cover = separator.Separate(point);
            Assert.Equal(Feasibility.Violation(row.Model!, row, point) > 0, cover is not null);
            foreach (int dropped in cover?.Variables ?? [])
            {
                double[] rest = [.. point.Select((_, j) => j != dropped && cover!.Variables.Contains(j) ? 1.0 : 0)];
                Assert.Equal(0, Feasibility.Violation(row.Model!, row, rest));
            }
        }
    }

    [Theory]
    [InlineData(1.91, "x[0] + x[1] + x[2] <= 2")]
    [InlineData(1.92, "x[0] + x[1] + x[2] + x[3] <= 2")]
    [InlineData(2.85, "x[0] + x[1] + x[2] + 2 x[3] <= 2")]
    public void Continuous_lifting_rounds_the_optimum_of_the_convex_problem_down(double last, string expected)
    {
        // The row is ‖(2x₀, 2x₁, 2x₂, d·x₃)‖ ≤ 3. Beside x₃ = 1, the cover's items sum to at most √(3·(9 − d²))/2.
        // That is 2.003 for d = 1.91, 1.996 for d = 1.92 and 0.81 for d = 2.85.
        Row row = Knapsack([0, 0, 0, 0], [2, 2, 2, last], omega: 1, capacity: 3);

        Assert.Equal(expected, Separators.ContinuouslyLiftedCover(row).Separate([0.8, 0.8, 0.8, 0])!.ToString());
    }

    [Fact]
    public void A_row_of_another_kind_is_refused()
    {
        Row negative = Knapsack([1, -1], [1, 1], omega: 1, capacity: 1);

        Assert.Contains("no SOC-K row", Assert.Throws<ArgumentException>(() => Separators.Cover(negative)).Message);
    }

    private static ConeRow Knapsack(double[] means, double[] deviations, double omega, double capacity) =>
        RandomModels.Binaries(means.Length).AddRow(new ConeRow(
            null,
            means.Select((mean, j) => new Term(j, mean)),
            omega,
            deviations.Select((deviation, j) => new NormEntry([new Term(j, deviation)])),
            capacity));
}
