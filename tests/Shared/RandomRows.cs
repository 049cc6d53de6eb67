using CutLift.Diagrams.Exact;
using CutLift.Modeling;

namespace CutLift.Tests;

/// <summary>One random 0-1 row under random fixings, with the points that satisfy both.</summary>
internal sealed record RandomRows(Model Model, BinaryRow Row, sbyte[] Fixings)
{
    public int Variables => Model.Variables.Count;

    public IEnumerable<double[]> SubtreePoints => Enumeration.Cube(Variables).Where(point => Agrees(point, Fixings));

    public List<double[]> FeasiblePoints =>
        [.. SubtreePoints.Where(point => Feasibility.Violation(Model, Row.Source, point) == 0)];

    /// <summary>A diagonal or general cone, a linear row or a quadratic one, with any kind of numbers.</summary>
    public static RandomRows Draw(Random random, int mostVariables, bool conesOnly = false)
    {
        int variables = random.Next(mostVariables + 1);
        Model model = RandomModels.Binaries(variables);
        Numbers numbers = RandomModels.AnyNumbers(random);
        Row row = random.Next(conesOnly ? 5 : 6) switch
        {
            < 2 => RandomModels.Cone(random, variables, diagonal: true, numbers),
            < 4 => RandomModels.Cone(random, variables, diagonal: false, numbers),
            4 => RandomModels.Linear(random, variables, numbers),
            _ => Quadratic(random, variables, numbers),
        };
        return new RandomRows(model, BinaryRow.Of(model, row).Last(), FixMore(random, Domain.AllFree(variables)));
    }

    public static QuadraticRow Quadratic(Random random, int variables, Numbers numbers)
    {
        Term[] terms = RandomModels.Terms(random, variables, 0.5, numbers);
        Product[] products =
        [
            .. Enumerable.Range(0, 2 * variables)
                .Select(_ => new Product(
                    random.Next(variables), random.Next(variables), RandomModels.Number(random, numbers))),
        ];
        double value = new Objective(ObjectiveSense.Minimize, terms, 0, products)
            .ValueAt(RandomModels.Point(random, variables));
        return random.Next(2) == 0
            ? new QuadraticRow(null, terms, products, value, double.PositiveInfinity)
            : new QuadraticRow(null, terms, products, double.NegativeInfinity, value);
    }

    public static sbyte[] FixMore(Random random, sbyte[] fixings)
    {
        double share = random.Next(3) * 0.15;
        return Array.ConvertAll(
            fixings, old => old == Domain.Free && random.NextDouble() < share ? (sbyte)random.Next(2) : old);
    }

    public static bool Agrees(double[] point, sbyte[] fixings) =>
        fixings.Zip(point).All(pair => pair.First == Domain.Free || pair.First == pair.Second);
}
