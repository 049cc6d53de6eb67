using CutLift.Modeling;
using CutLift.Tests.Solving.Parts;

namespace CutLift.Tests.Solving.Structures.Bins;

/// <summary>What a random assignment model has, beyond items and a cone for each bin.</summary>
[Flags]
internal enum Traits
{
    None = 0,
    UnequalBins = 1,
    ItemCosts = 2,
    Factors = 4,
    Heads = 8,
    OptionalItems = 16,
    LinkedOpeners = 32,
    NoOpeners = 64,
    Conflicts = 128,
    OrderedBins = 256,
    Budget = 512,
    Fixings = 1024,
    WholeNumbers = 2048,
    Maximizing = 4096,
}

/// <summary>
/// A small assignment model, with its rows and columns in a random order and its cones at random scales.
/// </summary>
internal sealed class RandomBins
{
    private readonly Random random;
    private readonly Traits traits;
    private readonly List<Row> rows = [];
    private readonly List<Term> costs = [];
    private readonly List<ConeRow> cones = [];

    public RandomBins(Random random, int items, int bins, Traits traits)
    {
        (this.random, this.traits) = (random, traits);
        int openers = Has(Traits.NoOpeners) ? 0 : bins, heads = Has(Traits.Heads) ? bins : 0;
        int[] order = [.. Enumerable.Range(0, (items * bins) + openers + heads)];
        random.Shuffle(order);
        Slots = [.. order.Take(items * bins).Chunk(items)];
        Openers = order[(items * bins)..^heads];
        Heads = order[^heads..];
        int mostOverflow = random.Next(2) == 0 ? 4 : 400;
        for (int j = 0; j < order.Length; j++)
        {
            (int lower, int upper) = !Has(Traits.Fixings) ? (0, 1)
                : random.Next(40) switch { 0 => (1, 1), < 5 => (0, 0), _ => (0, 1) };
            bool isHead = Heads.Contains(j);
            Model.AddVariable($"v{j}", !isHead, isHead ? 0 : lower, isHead ? mostOverflow : upper);
        }

        int[] seeds = [random.Next(), random.Next()];
        for (int k = 0; k < bins; k++)
        {
            AddBin(k, new Random(Has(Traits.UnequalBins) ? seeds[random.Next(2)] + (k / 2) : seeds[0]));
        }

        AddRowsOverBins();
        rows.OrderBy(_ => random.Next()).ToList().ForEach(row => Model.AddRow(row));
        Model.Objective = Has(Traits.Maximizing)
            ? new Objective(ObjectiveSense.Maximize, Term.Scaled([.. costs], -1), 3)
            : new Objective(ObjectiveSense.Minimize, costs);
    }

    public Model Model { get; } = new();

    /// <summary>For each bin, the variable of each item.</summary>
    public int[][] Slots { get; }

    public int[] Openers { get; }

    public int[] Heads { get; }

    public static RandomBins Any(Random random) => new(random, random.Next(3, 7), random.Next(2, 4), AnyTraits(random));

    public static Traits AnyTraits(Random random) => (Traits)(random.Next(1 << 13) & (random.Next(1 << 13) | 2));

    /// <summary>
    /// Tries every bin for every item and every choice of open bins, with each head as low as it can be.
    /// </summary>
    public Truth Enumerate()
    {
        var values = new List<double?>();
        int choices = Slots.Length + (Has(Traits.OptionalItems) ? 1 : 0);
        for (int code = 0; code < Math.Pow(choices, Slots[0].Length) * (1 << Openers.Length); code++)
        {
            double[] point = new double[Model.Variables.Count];
            Openers.Index().ToList().ForEach(opener => point[opener.Item] = (code >> opener.Index) & 1);
            for (int item = 0, rest = code >> Openers.Length; item < Slots[0].Length; item++, rest /= choices)
            {
                if (rest % choices < Slots.Length)
                {
                    point[Slots[rest % choices][item]] = 1;
                }
            }

            foreach ((int head, ConeRow cone) in Heads.Zip(cones))
            {
                double slope = -Array.Find(cone.Terms, term => term.Variable == head).Coefficient;
                point[head] = Math.Clamp((cone.ValueAt(point) - cone.Upper) / slope, 0, Model.Variables[head].Upper);
            }

            if (Model.Rows.All(row => Feasibility.Violation(Model, row, point) == 0)
                && Checker.Check(Model, point).Count == 0)
            {
                values.Add(Model.Objective.ValueAt(point));
            }
        }

        return new Truth(Model, Has(Traits.Maximizing) ? values.Max() : values.Min());
    }

    private bool Has(Traits trait) => traits.HasFlag(trait);

    private void AtMost(IEnumerable<Term> terms, double side) => rows.Add(random.Next(2) == 0
        ? new LinearRow(null, terms, double.NegativeInfinity, side)
        : new LinearRow(null, Term.Scaled([.. terms], -2), -2 * side, double.PositiveInfinity));

    /// <summary>Bins that draw the same numbers are equal.</summary>
    private void AddBin(int k, Random numbers)
    {
        double Draw(double low, double high) =>
            Math.Round(low + (numbers.NextDouble() * (high - low)), Has(Traits.WholeNumbers) ? 0 : 3);

        int[] slots = Slots[k];
        double scale = random.Next(1, 4), capacity = Draw(9, 16) * Math.Max(2, slots.Length / Slots.Length);
        List<Term> terms = [.. slots.Select(j => new Term(j, Draw(4, 12)))];
        List<NormEntry> norm = [.. slots.Select(j => new NormEntry([new Term(j, Draw(0, 5))]))];
        for (int f = 0; f < (Has(Traits.Factors) ? 2 : 0); f++)
        {
            int offset = numbers.Next(4) == 0 && Openers.Length == 0 ? 1 : 0;
            norm.Add(new NormEntry(slots.Select(j => new Term(j, Draw(-2, 2))), offset));
        }

        bool opensInCone = Openers.Length > 0 && !Has(Traits.LinkedOpeners) && !Has(Traits.Heads);
        if (Openers.Length > 0)
        {
            costs.Add(new Term(Openers[k], Has(Traits.ItemCosts) ? Draw(-3, 15) : Draw(1, 3)));
            terms.Add(new Term(Openers[k], opensInCone ? -capacity : 0));
            foreach (int[] linked in opensInCone ? [] : slots.Chunk(random.Next(2) == 0 ? 1 : slots.Length))
            {
                AtMost([.. linked.Select(j => new Term(j, 1)), new Term(Openers[k], -linked.Length)], 0);
            }
        }

        if (Heads.Length > 0)
        {
            terms.Add(new Term(Heads[k], -1));
            costs.Add(new Term(Heads[k], Draw(0, 3)));
        }

        int leastCost = Has(Traits.OptionalItems) ? -12 : -2;
        costs.AddRange(slots.Select(j => new Term(j, Has(Traits.ItemCosts) ? Draw(leastCost, 6) : 0)));
        double side = opensInCone ? 0 : scale * capacity;
        cones.Add(new ConeRow(null, Term.Scaled([.. terms], scale), scale, norm.OrderBy(_ => random.Next()), side));
        rows.Add(cones[k]);
        for (int conflict = 0; conflict < (Has(Traits.Conflicts) ? 2 : 0); conflict++)
        {
            AtMost(slots.OrderBy(_ => numbers.Next()).Take(2 + conflict).Select(j => new Term(j, 1)), 1 + conflict);
        }
    }

    private void AddRowsOverBins()
    {
        for (int item = 0; item < Slots[0].Length; item++)
        {
            Term[] choice = [.. Slots.Select(slots => new Term(slots[item], 1))];
            rows.Add(new LinearRow(null, choice, Has(Traits.OptionalItems) && random.Next(3) > 0 ? 0 : 1, 1));
        }

        for (int k = 1; k < Slots.Length && Has(Traits.OrderedBins); k++)
        {
            AtMost(Openers.Length > 0
                ? [new Term(Openers[k], 1), new Term(Openers[k - 1], -1)]
                : [.. Slots[k].Select(j => new Term(j, 1)), .. Slots[k - 1].Select(j => new Term(j, -1))], 0);
        }

        if (Has(Traits.Fixings) && random.Next(2) == 0)
        {
            int[] columns = [.. Slots.SelectMany(slots => slots), .. Openers];
            int value = random.Next(2);
            rows.Add(new LinearRow(null, [new Term(columns[random.Next(columns.Length)], 1)], value, value));
        }

        if (Has(Traits.Budget))
        {
            (int least, int opening) = (random.Next(3) > 0 ? 0 : -2, random.Next(4));
            int[] alike = random.Next(2) == 0 ? [.. Slots[0].Select(_ => random.Next(4))] : [];
            Term[] prices =
            [
                .. Slots.SelectMany(slots => slots.Select(
                    (j, i) => new Term(j, alike is [] ? random.Next(least, 6) : alike[i]))),
                .. Openers.Select(j => new Term(j, opening)),
            ];
            AtMost(prices, Math.Round((alike is [] ? 0.9 : 1.2) * prices.Sum(term => term.Coefficient) / Slots.Length));
        }
    }
}
