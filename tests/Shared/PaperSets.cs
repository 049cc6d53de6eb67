using CutLift.Cuts;
using CutLift.Diagrams;
using CutLift.Modeling;
using MathNet.Numerics.LinearAlgebra;

namespace CutLift.Tests;

/// <summary>Small sets of 0-1 points as rows and diagrams, and their geometry by enumeration.</summary>
internal static class PaperSets
{
    public static Row Knapsack(double capacity, params double[] weights) =>
        RandomModels.Binaries(weights.Length).AddRow(
            new LinearRow(null, weights.Select((weight, j) => new Term(j, weight)), double.NegativeInfinity, capacity));

    /// <summary>A diagonal cone, a general cone, a cone with a tall matrix, a linear or a quadratic row.</summary>
    public static Row AnyRow(Random random, int variables, Numbers numbers)
    {
        Row row = random.Next(6) switch
        {
            0 => RandomModels.Linear(random, variables, numbers),
            1 => Quadratic(random, variables, numbers),
            2 => TallCone(random, variables, numbers),
            _ => RandomModels.Cone(random, variables, random.Next(2) == 0, numbers),
        };
        return RandomModels.Binaries(variables).AddRow(row);
    }

    /// <summary>The diagram of a random set with no structure, which is often flat and never empty.</summary>
    public static Diagram AnySet(Random random, int variables)
    {
        double density = random.NextDouble() * random.NextDouble();
        HashSet<int> members = [.. Enumerable.Range(0, 1 << variables).Where(_ => random.NextDouble() < density)];
        members.Add(random.Next(1 << variables));
        return Diagram.Of(new Listed(members), variables);
    }

    public static double[][] PointsOf(Diagram diagram, int variables) =>
        [.. Enumeration.Cube(variables).Where(point => diagram.Contains(point))];

    public static double[][] PointsOf(Row row) =>
        [.. Enumeration.Cube(row.Model!.Variables.Count).Where(x => Feasibility.Violation(row.Model, row, x) == 0)];

    /// <summary>A point of the cube with some whole coordinates, as the solution of an LP has.</summary>
    public static double[] FractionalPoint(Random random, int variables) =>
        [.. Enumerable.Range(0, variables).Select(_ => random.Next(3) == 0 ? random.Next(2) : random.NextDouble())];

    public static double[] Mixture(Random random, double[][] points)
    {
        double[] mixture = [.. points[random.Next(points.Length)]];
        for (int more = random.Next(8); more > 0; more--)
        {
            double share = random.NextDouble();
            mixture = [.. mixture.Zip(points[random.Next(points.Length)], (x, y) => x + (share * (y - x)))];
        }

        return mixture;
    }

    public static Cut Inequality(double rightSide, params double[] coefficients) =>
        new([.. Enumerable.Range(0, coefficients.Length)], coefficients, rightSide);

    public static double[][] Face(double[][] points, Cut cut) =>
        [.. points.Where(point => Math.Abs(cut.Violation(point)) < 1e-7)];

    public static int Dimension(double[][] points) =>
        Matrix<double>.Build.DenseOfRows(points.Select(x => x.Append(1))).Svd(false).S.Count(s => s > 1e-8) - 1;

    public static void AssertValid(Cut cut, double[][] points) =>
        Assert.DoesNotContain(points, point => cut.Violation(point) > 0);

    private static QuadraticRow Quadratic(Random random, int variables, Numbers numbers)
    {
        LinearRow linear = RandomModels.Linear(random, variables, numbers);
        IEnumerable<Product> products = Enumerable.Range(0, random.Next(2 * variables)).Select(_ =>
            new Product(random.Next(variables), random.Next(variables), RandomModels.Number(random, numbers)));
        return new QuadraticRow(null, linear.Terms, products, linear.Lower, linear.Upper);
    }

    /// <summary>Each line comes four times, so that the norm is often whole and the row often tight.</summary>
    private static ConeRow TallCone(Random random, int variables, Numbers numbers)
    {
        ConeRow cone = RandomModels.Cone(random, variables, diagonal: false, numbers);
        IEnumerable<NormEntry> norm = cone.Norm.SelectMany(entry => Enumerable.Repeat(entry, 4));
        IEnumerable<Term> terms = cone.Terms.Select(term => term with { Coefficient = 2 * term.Coefficient });
        return new ConeRow(null, terms, cone.Scale, norm, 2 * cone.Upper);
    }

    private sealed class Listed(HashSet<int> members) : IRecursion<int>
    {
        public int Start => 0;

        public bool TryDecide(int state, int position, bool value, out int following)
        {
            following = state | (value ? 1 << position : 0);
            return true;
        }

        public bool Accepts(int state) => members.Contains(state);
    }
}
