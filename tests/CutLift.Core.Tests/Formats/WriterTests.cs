using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Recovery;

namespace CutLift.Tests.Formats;

public sealed class WriterTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("lp")]
    [InlineData("mps")]
    public void Linear_and_quadratic_models_come_back_digit_for_digit(string format) => Seeded.ForAll(80, random =>
    {
        var model = new Model();
        int n = random.Next(1, 7);
        for (int j = 0; j < n; j++)
        {
            double lower = random.GetItems([0, 0, 1, double.NegativeInfinity, Number()], 1)[0];
            double upper = random.GetItems([0, 1, 1, double.PositiveInfinity, Number()], 1)[0];
            model.AddVariable(null, random.Next(2) == 0, lower, upper);
        }

        for (int i = random.Next(4); i > 0; i--)
        {
            double side = Number();
            (double lower, double upper) = random.GetItems(
                [(side, side), (side, double.PositiveInfinity), (double.NegativeInfinity, side)], 1)[0];
            model.AddRow<Row>(Products() is [_, ..] products
                ? new QuadraticRow(null, Terms(), products, lower, upper)
                : new LinearRow(null, Terms(), lower, upper));
        }

        model.Objective = new Objective((ObjectiveSense)random.Next(2), Terms(), Number(), Products());
        Assert.Equal(Files.Show(model), Files.Show(RoundTrip(model, format)));

        double Number() => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-12, 18));
        Term[] Terms() => [.. Enumerable.Range(0, random.Next(n + 1)).Select(_ => new Term(random.Next(n), Number()))];
        Product[] Products() =>
            [.. Enumerable.Range(0, random.Next(3)).Select(_ => new Product(random.Next(n), random.Next(n), Number()))];
    });

    [Theory]
    [InlineData("cbf")]
    [InlineData("lp")]
    [InlineData("mps.gz")]
    public void Cone_models_keep_their_points_and_values(string format) => Seeded.ForAll(80, random =>
    {
        Model model = RandomModels.Model(random, 4, random.Next(2) == 0 ? Numbers.SmallIntegers : Numbers.Decimals);
        Model back = RoundTrip(model, format);
        foreach (double[] point in Enumeration.Cube(4))
        {
            double[] whole = WithHelpers(back, point);
            Assert.Equal(Checker.ObjectiveValue(model, point), Checker.ObjectiveValue(back, whole));
            IReadOnlyList<Violation> violations = Checker.Check(model, point);
            if (violations.Count == 0 || violations.Max(violation => violation.Amount) > 1e-2)
            {
                Assert.Equal(violations.Count == 0, Checker.Check(back, whole).Count == 0);
            }
        }
    });

    [Theory]
    [InlineData("cbf")]
    [InlineData("lp")]
    [InlineData("mps")]
    public void Recovery_finds_the_written_cones_again(string format) => Seeded.ForAll(8, random =>
    {
        double omega = random.Next(2) == 0 ? 3 : 1.645;
        Model model = new InstanceGenerator((InstanceFamily)random.Next(2), 8, 3, omega, 0.5).Draw(random.Next());
        Model recovered = ConeRecovery.Run(RoundTrip(model, format)).Model;
        Assert.Equal(Files.ShowVariables(model), Files.ShowVariables(recovered));
        Assert.Equal(3, recovered.Rows.OfType<ConeRow>().Count());
        Assert.Equal(Enumeration.FeasiblePoints(model), Enumeration.FeasiblePoints(recovered));
    });

    [Fact]
    public void Cbf_gives_back_cones_digit_for_digit() => Seeded.ForAll(60, random =>
    {
        Model model = RandomModels.Binaries(5);
        Numbers numbers = RandomModels.AnyNumbers(random);
        ConeRow cone = RandomModels.Cone(random, 5, random.Next(2) == 0, numbers);
        model.AddRow(new ConeRow(null, cone.Terms, 1, [.. cone.Norm, new([], random.NextDouble())], cone.Upper));
        model.Objective = new Objective(
            ObjectiveSense.Maximize, RandomModels.Terms(random, 5, 1, numbers), random.NextDouble());
        Assert.Equal(Files.Show(model), Files.Show(RoundTrip(model, "cbf")));
    });

    [Theory]
    [InlineData("[ 4 x^2 + y^2 - 9 t^2 ] <= 0")]
    [InlineData("[ 4 x^2 + y^2 - 3 t^2 ] <= 0")]
    [InlineData("[ 3 y * t - x^2 ] >= 0")]
    [InlineData("t - y + [ 4 x^2 + y^2 ] <= 7")]
    public void Cbf_holds_a_quadratic_row_that_is_exactly_a_cone(string row)
    {
        Model model = Files.Read("lp", $"min\nst\n{row}\nBounds\n-3 <= x <= 3\ny <= 3\nt <= 3\nGenerals\nx y t\nEnd");
        Assert.Equal(Enumeration.FeasiblePoints(model), Enumeration.FeasiblePoints(RoundTrip(model, "cbf")));
    }

    [Theory]
    [InlineData("min\n[ x^2 ]/2\nEnd", "cbf", "a quadratic objective")]
    [InlineData("min\nst\nq: [ x^2 - t^2 ] <= 0\nBounds\nt free\nEnd", "cbf", "a quadratic row ('q')")]
    [InlineData("min\nx\nBinary\nx\nEnd", "txt", "a minimised objective")]
    public void A_feature_that_a_format_lacks_is_named(string lp, string format, string feature)
    {
        var error = Assert.Throws<InputException>(() => RoundTrip(Files.Read("lp", lp), format));
        Assert.EndsWith($"cannot hold {feature}", error.Message, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    [Theory]
    [InlineData("lp")]
    [InlineData("mps")]
    public void Awkward_names_stay_distinct_and_plain_ones_stay(string format)
    {
        string[] names =
        [
            "a b", "a_b", "a\nb", "x[1]", "x(1)", "f(a", "1x", ".5", "e1", "end", "St", "free",
            "inf", "subject", "to", "obj", "*",
            "$", "RHS", "NAME", "CSECTION", "'MARKER'", "a+b", "a\\b", "a:b", "café", "\U0001F600",
            new('n', 300), new('n', 301),
        ];
        var model = new Model { Name = "two\nlines" };
        foreach (string name in names)
        {
            int j = model.AddInteger(1, 9, name).Index;
            model.AddRow(new LinearRow(name, [new Term(j, 2)], j, double.PositiveInfinity));
        }

        Model back = RoundTrip(model, format);
        Assert.Equal(
            model.Variables.Select(x => (x.Kind, x.Lower, x.Upper)),
            back.Variables.Select(x => (x.Kind, x.Lower, x.Upper)));
        Assert.Equal(Rows(model), Rows(back));
        Assert.All(
            ["a_b", "x(1)", "café"],
            name => Assert.Equal(Array.IndexOf(names, name), back.FindVariable(name)?.Index));

        static IEnumerable<(Term, double)> Rows(Model of) =>
            of.Rows.Cast<LinearRow>().Select(row => (row.Terms.Single(), row.Lower));
    }

    /// <summary>
    /// Each helper is the last variable of one linear row, and takes the value that makes that row tight.
    /// </summary>
    private static double[] WithHelpers(Model model, double[] point)
    {
        double[] whole = [.. point, .. new double[model.Variables.Count - point.Length]];
        foreach (LinearRow row in model.Rows.OfType<LinearRow>())
        {
            if (row.Terms is [.. var others, (int helper, double factor)] && helper >= point.Length)
            {
                whole[helper] = (row.Upper - RandomModels.Dot(others, point)) / factor;
            }
        }

        // A row with nothing but the helper was read as its bound.
        foreach (Variable helper in model.Variables.Skip(point.Length).Where(x => double.IsFinite(x.Upper)))
        {
            whole[helper.Index] = helper.Upper;
        }

        return whole;
    }

    private Model RoundTrip(Model model, string format)
    {
        ModelFile.Write(model, folder.PathOf($"m.{format}"));
        return ModelFile.Read(folder.PathOf($"m.{format}"));
    }
}
