using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>The paper's two families of instances.</summary>
internal enum InstanceFamily
{
    /// <summary>SOC-K: knapsacks with a diagonal D.</summary>
    Knapsack,

    /// <summary>SOC-CC: chance constraints with a full D on the row's support.</summary>
    Chance,
}

/// <summary>Draws instances as the published ones were drawn. A seed gives the same model on every platform.</summary>
internal sealed record InstanceGenerator(InstanceFamily Family, int Variables, int Rows, double Omega, double Tightness)
{
    /// <summary>The probability that a row touches a variable.</summary>
    public double Density { get; init; } = DefaultDensity(Variables);

    public double ExpectedNonZeros =>
        Rows * Density * Variables * (Family == InstanceFamily.Chance ? 1 + (Density * Variables) : 2);

    public static double DefaultDensity(int variables) => Math.Min(1, 2 / Math.Sqrt(variables));

    public Model Draw(long seed)
    {
        var random = new SplitMix(seed);
        var model = new Model();
        var costs = new Term[Variables];
        for (int i = 0; i < Variables; i++)
        {
            costs[i] = new Term(model.AddBinary().Index, random.Between(0, 99));
        }

        model.Objective = new Objective(ObjectiveSense.Maximize, costs);
        for (int j = 0; j < Rows; j++)
        {
            model.AddRow(DrawRow(random));
        }

        return model;
    }

    private ConeRow DrawRow(SplitMix random)
    {
        int[] support = [.. Enumerable.Range(0, Variables).Where(_ => random.Fraction() < Density)];
        bool knapsack = Family == InstanceFamily.Knapsack;
        Term[] a = knapsack ? DrawTerms(0, 99) : DrawTerms(-50, 49);
        NormEntry[] norm = Array.ConvertAll(a, term => new NormEntry(knapsack
            ? [term with { Coefficient = random.Between(0, Math.Max(0, (int)term.Coefficient - 1)) }]
            : DrawTerms(-20, 19)));

        // Unlike the paper's printed formula, the published right sides sum the negative entries of a too.
        double reach = a.Sum(term => term.Coefficient) + (Omega * Math.Sqrt(norm.Sum(LargestSquare)));
        return new ConeRow(null, a, Omega, norm, Math.Floor(Tightness * reach));

        Term[] DrawTerms(int least, int most) =>
            Array.ConvertAll(support, i => new Term(i, random.Between(least, most)));
    }

    private static double LargestSquare(NormEntry entry)
    {
        double largest = Math.Max(
            entry.Terms.Sum(term => Math.Max(0, term.Coefficient)),
            entry.Terms.Sum(term => Math.Max(0, -term.Coefficient)));
        return largest * largest;
    }

    /// <summary>SplitMix64 (Steele, Lea and Flood). System.Random promises no sequence across versions.</summary>
    private sealed class SplitMix(long seed)
    {
        private ulong state = (ulong)seed;

        public double Fraction() => (Next() >> 11) / (double)(1L << 53);

        public int Between(int least, int most) => least + (int)Math.BigMul(Next(), (ulong)(most - least + 1), out _);

        private ulong Next()
        {
            ulong mixed = state += 0x9E3779B97F4A7C15;
            mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
            mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
            return mixed ^ (mixed >> 31);
        }
    }
}
