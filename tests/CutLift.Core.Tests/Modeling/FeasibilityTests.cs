using System.Numerics;
using CutLift.Modeling;
using static CutLift.Modeling.Expression;

namespace CutLift.Tests.Modeling;

public class FeasibilityTests
{
    private readonly Model model = new();

    /// <summary>Tenths are whole again when multiplied by ten, so one exact test serves both kinds of data.</summary>
    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, 1L << 40)]
    [InlineData(10, 0)]
    public void Binary_cones_agree_with_exact_arithmetic(double divisor, long huge) => Seeded.ForAll(150, random =>
    {
        const int Count = 4;
        long[] a = Numbers();
        long[][] d = [.. Enumerable.Range(0, random.Next(1, 3)).Select(_ => Numbers())];
        int omega = random.Next(1, 4);
        double[] tight = RandomModels.Point(random, Count);
        long b = (long)Times(a, tight) + (long)Math.Round(Math.Sqrt((double)Squares(tight))) + random.Next(-1, 2);
        Model binaries = RandomModels.Binaries(Count);
        var row = new ConeRow(null, Terms(a), omega, d.Select(entry => new NormEntry(Terms(entry))), b / divisor);
        foreach (double[] point in Enumeration.Cube(Count))
        {
            BigInteger room = b - Times(a, point);
            Assert.Equal(room >= 0 && Squares(point) <= room * room, Feasibility.Violation(binaries, row, point) == 0);
        }

        long[] Numbers() =>
            [.. Enumerable.Range(0, Count).Select(_ => (huge * random.Next(-1, 3)) + random.Next(-4, 9))];

        BigInteger Squares(double[] point) =>
            d.Aggregate(BigInteger.Zero, (sum, entry) => sum + BigInteger.Pow(omega * Times(entry, point), 2));

        IEnumerable<Term> Terms(long[] numbers) => numbers.Select((number, j) => new Term(j, number / divisor));

        static BigInteger Times(long[] numbers, double[] point) => numbers.Where((_, j) => point[j] == 1).Sum();
    });

    [Fact]
    public void Whole_numbers_are_forgiven_nothing_even_beyond_the_digits_of_a_double()
    {
        Variable[] x = model.AddBinaries(2);
        double large = Math.Pow(2, 40);
        model.Add(Norm(large * x[0], x[1]) <= large, "cone");
        model.Add((large * large * x[0]) + x[1] <= large * large, "linear");
        model.Add((large * large * x[0] * x[0]) + (x[0] * x[1]) <= large * large, "quadratic");
        Assert.Empty(Violated(1, 0));
        Assert.Equal(["cone", "linear", "quadratic"], Violated(1, 1));
    }

    [Theory]
    [InlineData(0.3, true)]
    [InlineData(0.3 - 2e-10, true)]
    [InlineData(0.3 - 4e-10, false)]
    public void Decimals_are_forgiven_a_billionth_of_the_right_side(double side, bool holds)
    {
        model.Add(Dot([0.1, 0.2], model.AddBinaries(2)) <= side);
        Assert.Equal(holds, Violated(1, 1).Length == 0);
    }

    [Theory]
    [InlineData(3e-4, 4e-4, 5e-4, true)]
    [InlineData(3e-4, 4e-4, 4.98e-4, false)]
    [InlineData(0, 5e-7, 0, true)]
    [InlineData(0, 2e-6, 0, false)]
    [InlineData(3e4, 4e4, 5e4 - 0.04, true)]
    [InlineData(3e4, 4e4, 5e4 - 0.06, false)]
    public void A_cone_is_judged_on_its_norm_however_it_is_written(double first, double second, double head, bool holds)
    {
        (Variable y, Variable z, Variable t) = (Free(), Free(), model.AddContinuous(0, 1e9));
        Variable negative = model.AddContinuous(-1e9, 0);
        model.Add(Norm(y, z) <= t);
        model.Add((y * y) + (z * z) <= t * t);
        model.AddBetween(0, (negative * negative) - (y * y) - (z * z), double.PositiveInfinity);
        model.Add((y * y) + (z * z) <= head * head);
        Assert.Equal(holds ? 0 : 4, Violated(first, second, head, -head).Length);
    }

    [Fact]
    public void A_large_completed_square_does_not_loosen_a_row()
    {
        Variable y = Free();
        model.Add((1e-8 * y * y) + y <= 1);
        Assert.Single(Violated(1.01));
    }

    [Fact]
    public void A_recognised_cone_has_the_points_of_its_row()
    {
        int cones = 0;
        Seeded.ForAll(300, random =>
        {
            var small = new Model();
            Variable[] v = [.. Enumerable.Range(0, 3).Select(_ => random.Next(3)).Select(
                kind => small.AddInteger(kind == 0 ? 0 : -3, kind == 1 ? 0 : 3))];
            Expression u = Form();
            Expression squares = Sum(Enumerable.Range(0, random.Next(3)).Select(_ => Form()).Select(y => y * y));
            if (small.Add(squares + random.Next(-1, 2) <= u * (random.Next(2) == 0 ? u : Form())) is QuadraticRow row
                && row.AsCone(small) is ConeRow cone)
            {
                cones++;
                var other = new Model();
                Array.ForEach(v, variable => other.AddInteger(variable.Lower, variable.Upper));
                other.AddRow(new ConeRow(null, cone.Terms, cone.Scale, cone.Norm, cone.Upper + 1e-7));
                Assert.Equal(Enumeration.FeasiblePoints(small), Enumeration.FeasiblePoints(other));
            }

            Expression Form() => Dot(v.Select(_ => random.Next(2) * random.Next(-2, 4)), v) + (random.Next(4) / 3);
        });
        Assert.True(cones > 30);
    }

    [Fact]
    public void The_checker_rounds_integers_first_and_names_what_is_broken()
    {
        (Variable on, Variable flow) = (model.AddBinary("on"), model.AddContinuous(0, 100, "flow"));
        model.Add(flow <= 1e9 * on, "switch");
        Assert.Equal([new Violation(ViolationKind.Row, "switch", 50)], Checker.Check(model, [1e-7, 50]));
        Assert.Equal([new Violation(ViolationKind.Integrality, "on", 0.25)], Checker.Check(model, [0.75, 50]));
        Assert.Equal([new Violation(ViolationKind.Bound, "flow", 1)], Checker.Check(model, [1, 101]));
        Assert.Equal(["flow"], Violated(1, double.NaN));
        Assert.Throws<ArgumentException>(() => Checker.Check(model, [1]));
    }

    private Variable Free() => model.AddContinuous(double.NegativeInfinity, double.PositiveInfinity);

    private string[] Violated(params double[] point) => [.. Checker.Check(model, point).Select(one => one.Name)];
}
