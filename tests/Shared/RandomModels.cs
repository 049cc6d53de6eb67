using CutLift.Modeling;

namespace CutLift.Tests;

/// <summary>The size and kind of a random row's numbers.</summary>
internal enum Numbers
{
    SmallIntegers,
    Decimals,
    HugeIntegers,
    MixedScales,
}

/// <summary>
/// Small 0-1 models with the features that break solvers: signs, offsets, ties, empty and absurd rows.
/// </summary>
internal static class RandomModels
{
    public static Model Binaries(int count)
    {
        var model = new Model();
        for (int j = 0; j < count; j++)
        {
            model.AddBinary();
        }

        return model;
    }

    /// <summary>Cones and linear side rows over binaries, a few of them fixed, under either sense.</summary>
    public static Model Model(Random random, int variables, Numbers? numbers = null)
    {
        var model = new Model();
        for (int j = 0; j < variables; j++)
        {
            int fixedAt = random.Next(24);
            model.AddInteger(fixedAt == 1 ? 1 : 0, fixedAt == 0 ? 0 : 1);
        }

        for (int rows = random.Next(1, 4); rows > 0; rows--)
        {
            model.AddRow(Cone(random, variables, random.Next(2) == 0, numbers ?? AnyNumbers(random)));
        }

        for (int rows = random.Next(-1, 3); rows > 0; rows--)
        {
            model.AddRow(Linear(random, variables, numbers ?? AnyNumbers(random)));
        }

        double unit = random.Next(3) == 0 ? 0.25 : 1;
        model.Objective = new Objective(
            random.Next(2) == 0 ? ObjectiveSense.Minimize : ObjectiveSense.Maximize,
            Enumerable.Range(0, variables).Select(j => new Term(j, unit * random.Next(-20, 40))),
            random.Next(-5, 6));
        return model;
    }

    public static Numbers AnyNumbers(Random random) => (Numbers)Math.Max(0, random.Next(-2, 4));

    /// <summary>A cone whose right side is often exactly the value at some point, and sometimes absurd.</summary>
    public static ConeRow Cone(Random random, int variables, bool diagonal, Numbers numbers)
    {
        double density = random.Next(12) == 0 ? 0.1 : 0.85;
        bool offsets = random.Next(3) == 0;
        Term[] terms = Terms(random, variables, density, numbers);
        NormEntry[] norm =
        [
            .. Enumerable.Range(0, diagonal ? variables : random.Next(4)).Select(k => new NormEntry(
                diagonal
                    ? [new Term(k, random.NextDouble() < density ? Number(random, numbers) : 0)]
                    : Terms(random, variables, density, numbers),
                offsets ? Number(random, numbers) : 0)),
        ];
        double scale = numbers == Numbers.Decimals ? random.Next(1, 30) / 10.0 : random.Next(1, 4);
        double[] point = Point(random, variables);
        double squares = norm.Sum(entry => Math.Pow(Dot(entry.Terms, point) - entry.Offset, 2));
        double value = Dot(terms, point) + (scale * Math.Sqrt(squares));
        return new ConeRow(null, terms, scale, norm, Side(random, value, numbers));
    }

    public static double ValueAt(ConeRow cone, double[] point) => Dot(cone.Terms, point)
        + (cone.Scale * Math.Sqrt(cone.Norm.Sum(entry => Math.Pow(Dot(entry.Terms, point) - entry.Offset, 2))));

    public static LinearRow Linear(Random random, int variables, Numbers numbers)
    {
        Term[] terms = Terms(random, variables, 0.6, numbers);
        double value = Dot(terms, Point(random, variables));
        return random.Next(7) switch
        {
            0 => new LinearRow(null, terms, value, value),
            1 => new LinearRow(null, terms, value, value + (3 * Math.Abs(Number(random, numbers)))),
            2 or 3 => new LinearRow(null, terms, value, double.PositiveInfinity),
            _ => new LinearRow(null, terms, double.NegativeInfinity, Side(random, value, numbers)),
        };
    }

    public static double[] Point(Random random, int variables) =>
        [.. Enumerable.Range(0, variables).Select(_ => (double)random.Next(2))];

    public static double Dot(IEnumerable<Term> terms, double[] point) =>
        terms.Sum(term => term.Coefficient * point[term.Variable]);

    public static Term[] Terms(Random random, int variables, double density, Numbers numbers) =>
    [
        .. Enumerable.Range(0, variables).Where(_ => random.NextDouble() < density)
            .Select(j => new Term(j, Number(random, numbers))),
    ];

    public static double Number(Random random, Numbers numbers) => numbers switch
    {
        Numbers.SmallIntegers => random.Next(-6, 13),
        Numbers.Decimals => random.Next(-60, 130) / 10.0,
        Numbers.HugeIntegers => (random.Next(-2, 4) * Math.Pow(2, 40)) + random.Next(-3, 4),
        _ => random.Next(-6, 13) * Math.Pow(10, random.Next(-6, 13)),
    };

    private static double Side(Random random, double value, Numbers numbers) => random.Next(30) switch
    {
        0 => Math.Round(-50 * (Math.Abs(value) + 1)),
        1 => Math.Round(50 * (Math.Abs(value) + 1)),
        _ when numbers is Numbers.Decimals or Numbers.MixedScales => value,
        < 16 => Math.Floor(value),
        _ => Math.Ceiling(value),
    };
}
