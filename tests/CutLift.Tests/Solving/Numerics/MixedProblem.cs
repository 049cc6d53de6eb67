namespace CutLift.Tests.Solving.Numerics;

internal enum MixedKind
{
    /// <summary><c>max c·x − Ω·risk</c>, with <c>a·x ≤ b</c>.</summary>
    MeanRisk,

    /// <summary>The same with two risk terms.</summary>
    TwoRisks,

    /// <summary>The same with <c>variance = Σd²x</c> and <c>variance ≤ risk²</c>.</summary>
    Variance,

    /// <summary><c>a·x + Ω·risk ≤ b</c>.</summary>
    Chance,

    /// <summary>The same with a continuous slack that has a price.</summary>
    Overtime,

    /// <summary>The same with a continuous stake under the root, which has a profit.</summary>
    UnderTheRoot,

    /// <summary>The last, with an equality for the head.</summary>
    HeadInEquality,
}

/// <summary>A small problem in whole units, whose continuous part has a closed form for given integers.</summary>
internal sealed class MixedProblem
{
    public const double StakeRisk = 3;

    public MixedProblem(Random random)
    {
        Kind = (MixedKind)random.Next(7);
        int count = random.Next(2, 8);
        bool general = random.Next(3) == 0;
        Most = Draw(() => general && random.Next(2) == 0 ? random.Next(2, 5) : 1);
        Profits = Draw(() => random.Next(1, 31));
        Weights = Draw(() => random.Next(1, 21));
        Capacity = Math.Round(Weights.Sum() * ((1.1 * random.NextDouble()) - 0.05)) + 0.37;
        Omega = random.GetItems([0.5, 1.645, 2.326], 1)[0];
        Price = random.GetItems([0.5, 3, 5, 1000], 1)[0];
        Risks = [.. Enumerable.Range(0, Kind == MixedKind.TwoRisks ? 2 : 1).Select(_ => Matrix())];

        double[] Draw(Func<int> next) => [.. Enumerable.Range(0, count).Select(_ => (double)next())];

        double[][] Matrix() => Kind == MixedKind.Variance || random.Next(3) == 0
            ? [.. Enumerable.Range(0, count).Select(OwnRisk)]
            : [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => Draw(() => random.Next(2) * random.Next(-9, 10)))];

        double[] OwnRisk(int j) => [.. Enumerable.Range(0, count).Select(k => k == j ? random.Next(1, 10) : 0.0)];
    }

    public MixedKind Kind { get; }

    public double[] Most { get; }

    public double[] Profits { get; }

    public double[] Weights { get; }

    public double Capacity { get; }

    public double Omega { get; }

    /// <summary>Of a unit of slack or of stake.</summary>
    public double Price { get; }

    /// <summary>For each risk term, the rows of its matrix D.</summary>
    public double[][][] Risks { get; }

    /// <summary>The best value with this much more capacity, or null if there is no solution.</summary>
    public double? Optimum(double more) => Points().Max(point => ValueAt(point, Capacity + more));

    /// <summary>The best value with these integers, or null if they are not feasible.</summary>
    public double? ValueAt(double[] x, double capacity)
    {
        double profit = Dot(Profits), room = capacity - Dot(Weights);
        double risk = Kind == MixedKind.Variance
            ? Math.Sqrt(Risks[0].Select((row, j) => row[j] * row[j] * x[j]).Sum())
            : Risks.Sum(matrix => Math.Sqrt(matrix.Sum(row => Math.Pow(Dot(row), 2))));
        return Kind switch
        {
            <= MixedKind.Variance => room >= 0 ? profit - (Omega * risk) : null,
            MixedKind.Overtime => profit - (Price * Math.Max(0, (Omega * risk) - room)),
            _ when Omega * risk > room => null,
            MixedKind.Chance => profit,
            _ => profit + (Price * Math.Sqrt(Math.Max(0, Math.Pow(room / Omega, 2) - (risk * risk))) / StakeRisk),
        };

        double Dot(double[] numbers) => numbers.Zip(x, (number, value) => number * value).Sum();
    }

    private IEnumerable<double[]> Points() => Most.Aggregate(
        (IEnumerable<double[]>)[[]],
        (points, most) =>
            from start in points
            from value in Enumerable.Range(0, (int)most + 1)
            select (double[])[.. start, value]);
}
