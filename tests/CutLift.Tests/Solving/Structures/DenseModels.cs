using CutLift.Modeling;

namespace CutLift.Tests.Solving.Structures;

/// <summary>Small models of every shape that the dense search takes.</summary>
internal static class DenseModels
{
    /// <summary>
    /// Cones and linear rows, and at times a quadratic row, products in the objective and decimal costs.
    /// </summary>
    public static Model OfBinaries(Random random, int variables)
    {
        Model model = RandomModels.Model(random, variables);
        if (random.Next(3) == 0)
        {
            model.AddRow(RandomRows.Quadratic(random, variables, RandomModels.AnyNumbers(random)));
        }

        if (random.Next(6) == 0)
        {
            ConeRow cone = RandomModels.Cone(random, variables, diagonal: false, Numbers.SmallIntegers);
            model.AddRow(new ConeRow(null, Term.Scaled(cone.Terms, -2), cone.Scale, cone.Norm, 0));
        }

        double unit = random.Next(2) == 0 ? 1 : Math.Pow(10, (8 * random.NextDouble()) - 4);
        Product[] products =
            random.Next(3) == 0 ? RandomRows.Quadratic(random, variables, Numbers.Decimals).Products : [];
        model.Objective = new Objective(
            model.Sense,
            Term.Scaled(model.Objective.Terms, unit),
            unit * model.Objective.Constant,
            products.Select(pair => pair with { Coefficient = unit * pair.Coefficient }));
        return model;
    }

    /// <summary>A priced head in one cone, whose bounds may bind; and the optimum, if there is one.</summary>
    public static (Model Model, double? Optimum) WithHead(Random random, int variables)
    {
        Model model = RandomModels.Binaries(variables);
        Variable head = model.AddContinuous(random.Next(2) == 0 ? -500 : 0, random.Next(4) == 0 ? 20.123 : 2000);
        ConeRow cone = RandomModels.Cone(random, variables, random.Next(3) == 0, Numbers.Decimals);
        double room = 0.5 + random.NextDouble(), price = 0.1 + (3 * random.NextDouble());
        double side = random.Next(2) * cone.Upper;
        model.AddRow(new ConeRow(null, [.. cone.Terms, new Term(head.Index, -room)], cone.Scale, cone.Norm, side));
        LinearRow linear = model.AddRow(RandomModels.Linear(random, variables, Numbers.SmallIntegers));
        Term[] gains = [.. RandomModels.Terms(random, variables, 1, Numbers.Decimals), new Term(head.Index, -price)];
        int sign = (2 * random.Next(2)) - 1;
        model.Objective =
            new Objective(sign > 0 ? ObjectiveSense.Maximize : ObjectiveSense.Minimize, Term.Scaled(gains, sign));
        double? best = Enumeration.Cube(variables)
            .Select(x => (double[])[.. x, Math.Max(head.Lower, (RandomModels.ValueAt(cone, x) - side) / room)])
            .Where(point => point[^1] <= head.Upper && Feasibility.Violation(model, linear, point) == 0)
            .Max(point => (double?)Term.Dot(gains, point));
        return (model, sign * best);
    }

    /// <summary>The least variance of so many shares, which has no row but a linear one.</summary>
    public static Model LeastVariance(Random random, int shares, int chosen)
    {
        Model model = RandomModels.Binaries(shares);
        double[][] loads =
            [.. model.Variables.Select(_ => Enumerable.Range(0, 12).Select(_ => random.NextDouble() - 0.4).ToArray())];
        model.AddRow(new LinearRow(null, model.Variables.Select(x => new Term(x.Index, 1)), chosen, chosen));
        model.Objective = new Objective(ObjectiveSense.Minimize, [], 0, model.Variables.SelectMany(
            _ => model.Variables,
            (x, y) => new Product(x.Index, y.Index, loads[x.Index].Zip(loads[y.Index], (a, b) => a * b).Sum())));
        return model;
    }
}
