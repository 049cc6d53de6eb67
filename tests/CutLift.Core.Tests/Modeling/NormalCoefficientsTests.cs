using CutLift.Modeling;

namespace CutLift.Tests.Modeling;

public class NormalCoefficientsTests
{
    private const double Quantile975 = 1.959963984540054;

    [Fact]
    public void The_norm_is_the_standard_deviation_for_any_rank_and_scale() => Seeded.ForAll(100, random =>
    {
        int count = random.Next(1, 7);
        double[] units = [.. Enumerable.Range(0, count).Select(_ => Math.Pow(10, random.Next(-4, 5)))];
        double[][] factors =
        [
            .. Enumerable.Range(0, random.Next(count + 2))
                .Select(_ => units.Select(unit => unit * random.Next(-2, 3)).ToArray()),
        ];
        double[,] covariance = new double[count, count];
        for (int k = 0; k < count * count; k++)
        {
            covariance[k / count, k % count] = factors.Sum(factor => factor[k / count] * factor[k % count]);
        }

        var model = new Model();
        var cone = (ConeRow)model.Add(
            NormalCoefficients.Correlated(units, covariance).SumAtMost(model.AddBinaries(count), 1, 0.975));
        Assert.Equal(Quantile975, cone.Scale, 1e-12);
        Assert.True(cone.Norm.Length <= factors.Length);
        foreach (double[] point in Enumeration.Cube(count))
        {
            double variance = factors.Sum(factor => Math.Pow(factor.Zip(point, (f, x) => f * x).Sum(), 2));
            double squares = cone.Norm.Sum(entry => Math.Pow(RandomModels.Dot(entry.Terms, point), 2));
            Assert.Equal(variance, squares, 1e-11 * Math.Pow(RandomModels.Dot(cone.Terms, point), 2));
        }
    });

    [Fact]
    public void A_diagonal_covariance_gives_the_diagonal_row_of_its_deviations()
    {
        var model = new Model();
        Variable[] x = model.AddBinaries(3);
        NormalCoefficients[] ways =
        [
            NormalCoefficients.Correlated([1, 2, 3], new double[,] { { 9, 0, 0 }, { 0, 0, 0 }, { 0, 0, 16 } }),
            NormalCoefficients.Independent([1, 2, 3], [3, 0, 4]),
        ];
        Assert.All(ways, way => Assert.Equal(
            [new Term(0, 3), new Term(2, 4)],
            ((ConeRow)model.Add(way.SumAtMost(x, 9, 0.9))).Norm.Select(entry => Assert.Single(entry.Terms))));
    }

    [Fact]
    public void A_lower_limit_takes_the_deviation_off_the_mean()
    {
        var model = new Model();
        model.Add(NormalCoefficients.Independent([10, 10], [1, 3]).SumAtLeast(model.AddBinaries(2), 8, 0.975));
        Assert.Equal([[1, 0], [1, 1]], Enumeration.FeasiblePoints(model));
    }

    [Fact]
    public void Even_odds_give_a_linear_row()
    {
        var model = new Model();
        Assert.IsType<LinearRow>(
            model.Add(NormalCoefficients.Independent([1], [1]).SumAtMost(model.AddBinaries(1), 1, 0.5)));
    }

    [Theory]
    [InlineData(0.49)]
    [InlineData(1)]
    [InlineData(95)]
    [InlineData(double.NaN)]
    public void A_probability_outside_the_convex_range_is_refused(double probability) =>
        Assert.Throws<ArgumentOutOfRangeException>(nameof(probability), () =>
            NormalCoefficients.Independent([1], [1]).SumAtMost([new Model().AddBinary()], 1, probability));

    [Fact]
    public void What_is_no_distribution_is_refused_with_its_cause()
    {
        (string Cause, double[,] Matrix)[] faults =
        [
            ("eigenvalue", new[,] { { 1, -0.9, -0.9 }, { -0.9, 1, -0.9 }, { -0.9, -0.9, 1 } }),
            ("is negative", new double[,] { { 1, 0, 0 }, { 0, -1, 0 }, { 0, 0, 1 } }),
            ("beyond 1", new double[,] { { 0, 1, 0 }, { 1, 1, 0 }, { 0, 0, 1 } }),
            ("not symmetric", new[,] { { 1, 0.5, 0 }, { 0, 1, 0 }, { 0, 0, 1 } }),
            ("not NaN", new[,] { { 1, double.NaN, 0 }, { 0, 1, 0 }, { 0, 0, 1 } }),
            ("3 by 2", new double[3, 2]),
        ];
        Assert.All(faults, fault => Assert.Contains(
            fault.Cause,
            Assert.Throws<ArgumentException>(() => NormalCoefficients.Correlated([1, 2, 3], fault.Matrix)).Message));
        Assert.Throws<ArgumentException>(() => NormalCoefficients.Independent([1, 2], [1, -1]));
        Assert.Throws<ArgumentException>(() => NormalCoefficients.Independent([1, 2], [1]));
    }
}
