using CutLift.Modeling;

namespace CutLift.Tests;

/// <summary>
/// Small models with binaries, general integers and up to two continuous columns, which stay out of norms and products.
/// For given integers what is left is an LP in the plane, whose corners can be listed.
/// </summary>
internal static class MixedColumns
{
    private const double Far = 1e5;

    public static Model Draw(Random random, int mostBinaries = 6)
    {
        int binaries = random.Next(2, mostBinaries + 1), integers = binaries + random.Next(3);
        int all = integers + random.Next(3), sign = random.Next(2) == 0 ? 1 : -1;
        Model model = RandomModels.Binaries(binaries);
        var numbers = (Numbers)random.Next(2);
        var costs = new List<Term>(RandomModels.Terms(random, integers, 0.9, numbers));
        for (int j = binaries; j < all; j++)
        {
            // A column without an upper bound costs something, so that the model is bounded.
            bool isOpen = j >= integers && random.Next(2) == 0;
            int lower = random.Next(-2, 2);
            model.AddVariable(null, j < integers, lower, isOpen ? double.PositiveInfinity : lower + random.Next(1, 5));
            costs.AddRange(j < integers ? [] : [new Term(j, isOpen ? -sign * random.Next(0, 4) : random.Next(-3, 4))]);
        }

        double[] point = [.. model.Variables.Select(v => v.Lower + random.Next(2) * (v.IsIntegral ? 1 : 0.75))];
        for (int rows = random.Next(1, 4); rows > 0; rows--)
        {
            model.AddRow(RowThrough(point, random, random.Next(5) == 0 ? integers : binaries, binaries, numbers));
        }

        Product[] pairs = random.Next(3) == 0 ? Pairs(random, binaries) : [];
        model.Objective = new Objective(sign > 0 ? ObjectiveSense.Maximize : ObjectiveSense.Minimize, costs, 3, pairs);
        return model;
    }

    /// <summary>
    /// For each choice of the integers, the corners of the region that the continuous columns have left.
    /// </summary>
    public static IEnumerable<double[]> Corners(Model model)
    {
        IEnumerable<double[]> points = [[]];
        foreach (Variable variable in model.Variables)
        {
            int count = variable.IsIntegral ? (int)(variable.Upper - variable.Lower) + 1 : 1;
            double[] values = [.. Enumerable.Range(0, count).Select(k => variable.IsIntegral ? variable.Lower + k : 0)];
            points = points.SelectMany(_ => values, (start, value) => (double[])[.. start, value]);
        }

        int[] continuous = [.. model.Variables.Where(v => !v.IsIntegral).Select(v => v.Index)];
        return points.SelectMany(point => CornersAt(model, continuous, point)).Where(point => Holds(model, point));
    }

    public static double? Optimum(Model model)
    {
        IEnumerable<double?> values = Corners(model).Select(point => (double?)model.Objective.ValueAt(point));
        return model.Sense == ObjectiveSense.Maximize ? values.Max() : values.Min();
    }

    private static Product[] Pairs(Random random, int binaries) =>
        [.. Enumerable.Range(0, binaries).Select(j => new Product(j, random.Next(binaries), random.Next(-9, 10)))];

    /// <summary>A row that the point satisfies with little room or none.</summary>
    private static Row RowThrough(double[] point, Random random, int inNorm, int binaries, Numbers numbers)
    {
        Term[] terms = RandomModels.Terms(random, point.Length, 0.7, numbers);
        NormEntry[] norm = RandomModels.Cone(random, inNorm, random.Next(2) == 0, numbers).Norm;
        Product[] pairs = Pairs(random, binaries);
        int kind = random.Next(8);
        double value = Make(0, 0).ValueAt(point), room = random.Next(3) * random.NextDouble() * 4;
        return random.Next(6) switch
        {
            0 => Make(value, value),
            1 => Make(value - room, value + room),
            2 when kind >= 4 => Make(value - room, double.PositiveInfinity),
            _ => Make(double.NegativeInfinity, value + room - (random.Next(10) == 0 ? 20 : 0)),
        };

        Row Make(double lower, double upper) => kind switch
        {
            < 4 => new ConeRow(null, terms, 1.5, norm, upper),
            4 => new QuadraticRow(null, terms, pairs, lower, upper),
            _ => new LinearRow(null, terms, lower, upper),
        };
    }

    private static IEnumerable<double[]> CornersAt(Model model, int[] continuous, double[] point)
    {
        // Each line is a·u + b·v = c. A column that is missing is held at 0.
        var lines = new List<(double A, double B, double C)>();
        foreach ((double lower, double upper, int axis) in continuous.Select(
            (j, axis) => (model.Variables[j].Lower, model.Variables[j].Upper, axis))
            .Concat([(0, 0, 0), (0, 0, 1)]).DistinctBy(bounds => bounds.Item3))
        {
            lines.AddRange((1 - axis, axis, Math.Max(lower, -Far)), (1 - axis, axis, Math.Min(upper, Far)));
        }

        foreach (Row row in model.Rows)
        {
            double[] slopes =
                [.. continuous.Select(j => row.LinearTerms.Where(t => t.Variable == j).Sum(t => t.Coefficient)), 0, 0];
            lines.AddRange(new[] { row.Range.Lower, row.Range.Upper }.Where(double.IsFinite)
                .Select(side => (slopes[0], slopes[1], side - row.ValueAt(point))));
        }

        foreach (((double a, double b, double c), int at) in lines.Select((line, at) => (line, at)))
        {
            foreach ((double d, double e, double f) in lines.Skip(at + 1)
                .Where(other => Math.Abs((a * other.B) - (b * other.A)) > 1e-9))
            {
                double[] corner = [.. point],
                    values = [((c * e) - (b * f)) / ((a * e) - (b * d)), ((a * f) - (c * d)) / ((a * e) - (b * d))];
                if (values.Skip(continuous.Length).All(value => Math.Abs(value) < 1e-12))
                {
                    Array.ForEach(continuous, j => corner[j] = values[Array.IndexOf(continuous, j)]);
                    yield return corner;
                }
            }
        }
    }

    private static bool Holds(Model model, double[] point) =>
        model.Variables.All(v => point[v.Index] >= v.Lower - 1e-11 && point[v.Index] <= v.Upper + 1e-11)
        && model.Rows.All(row => Feasibility.Violation(model, row, point) == 0
            && row.ValueAt(point) is double value && value <= row.Range.Upper + 1e-9
            && value >= row.Range.Lower - 1e-9);
}
