using System.Globalization;
using CutLift.Modeling;
using CutLift.Recovery;
using CutLift.Solving;
using CutLift.Solving.Presolve.Reductions;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;

namespace CutLift.Tests.Recovery;

/// <summary>
/// Singular covariances with the digits that files have, and chance constraints that are multiplied out.
/// </summary>
public class CovarianceTests
{
    private const double Omega = 1.645;

    [Theory]
    [InlineData(6)]
    [InlineData(12)]
    public void A_rounded_covariance_gives_as_many_squares_as_it_has_factors(int digits) => Seeded.ForAll(50, random =>
    {
        int[] variables = [.. Enumerable.Range(0, 9)];
        Product[] products = Covariance(random, 9, 3, digits);
        SquaresBelow squares = SquaresBelow.Of(variables, SquaresBelow.MatrixOf(variables, [], products, 1), default)!;
        Assert.InRange(squares.Entries.Length, 3, 4);
        Assert.InRange(squares.Shortfall, 0, Math.Pow(10, 5 - digits));
        Assert.All(Enumeration.Cube(9), point => Assert.InRange(
            squares.Entries.Sum(entry => Math.Pow(Term.Dot(entry.Terms, point), 2)) - ValueAt(products, point),
            -0.05,
            squares.Shortfall));
    });

    [Fact]
    public void An_indefinite_matrix_gives_no_squares() =>
        Assert.Null(SquaresBelow.Of([0, 1], [[1, 2], [2, 1]], default));

    [Theory]
    [InlineData(6)]
    [InlineData(12)]
    public void A_root_in_a_budget_becomes_a_cone_with_the_same_points(int digits) => Seeded.ForAll(30, random =>
    {
        (Model model, Product[] risk, LinearRow budget) = Budgeted(random, 9, digits, isPriced: false);
        var reduced = ReducedModel.Of(model, default)!;
        Model searched = ImpliedCones.Of(reduced.Model, default)!.Model;
        Assert.All(searched.Variables, variable => Assert.Equal(VariableKind.Binary, variable.Kind));
        Assert.Single(searched.Rows.OfType<ConeRow>());
        foreach (double[] point in Enumeration.Cube(9))
        {
            bool holds = Term.Dot(budget.Terms, WithRoot(risk, point)) <= budget.Upper;
            Assert.Equal(holds, Checker.Check(searched, point).Count == 0);
            Assert.True(!holds || Checker.Check(model, reduced.Restore(point)).Count == 0);
        }
    });

    [Fact]
    public void A_priced_root_has_the_enumerated_optimum_in_either_search() => Seeded.ForAll(60, random =>
    {
        (Model model, Product[] risk, LinearRow budget) =
            Budgeted(random, 10, random.Next(2) == 0 ? 6 : 12, isPriced: true);
        double[] best = Enumeration.Cube(10).Select(point => WithRoot(risk, point))
            .Where(point => Term.Dot(budget.Terms, point) <= budget.Upper)
            .MaxBy(point => model.Objective.ValueAt(point))!;
        var options = new SolveOptions
        {
            DenseSteps = random.Next(2) == 0 ? 20 : null,
            Without = random.Next(2) == 0 ? Ingredients.Heuristics : Ingredients.None,
            DebugSolution = best,
        };
        List<string?> notes = [];
        SolveResult result = Solver.Solve(model, options, new Relay(progress => notes.Add(progress.Note)));
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(model.Objective.ValueAt(best), result.Objective!.Value, 1e-5);
        Assert.DoesNotContain(notes, note => note?.Contains("SCIP", StringComparison.Ordinal) == true);
    });

    [Fact]
    public void A_squared_row_keeps_its_points_and_gets_a_cone_if_its_sign_is_known() => Seeded.ForAll(100, random =>
    {
        const int Count = 8;
        int sign = (2 * random.Next(2)) - 1, signRow = random.Next(3), flip = (2 * random.Next(2)) - 1;
        Model model = RandomModels.Binaries(Count);
        Term[] mean = [.. model.Variables.Select(x => new Term(x.Index, sign * random.Next(5, 20)))];
        double b = sign * random.Next(30, 60);
        Product[] risk = Covariance(random, Count, random.Next(1, 12), random.Next(6, 17));
        Product[] products =
        [
            .. risk,
            .. mean.SelectMany(
                _ => mean, (i, j) => new Product(i.Variable, j.Variable, -i.Coefficient * j.Coefficient)),
        ];
        Term[] terms = Term.Scaled(mean, 2 * b);
        if (random.Next(2) == 0)
        {
            products =
                [.. products, .. terms.Select(term => new Product(term.Variable, term.Variable, term.Coefficient))];
            terms = [];
        }

        model.AddRow(new QuadraticRow(
            null,
            Term.Scaled(terms, flip),
            products.Select(pair => pair with { Coefficient = flip * pair.Coefficient }),
            flip > 0 ? double.NegativeInfinity : -b * b,
            flip > 0 ? b * b : double.PositiveInfinity));
        if (signRow > 0)
        {
            model.AddRow(signRow == 1
                ? new LinearRow(null, mean, double.NegativeInfinity, b)
                : new LinearRow(null, Term.Scaled(mean, -0.3), -0.3 * b, double.PositiveInfinity));
        }

        Model searched = ImpliedCones.Of(model, default)?.Model ?? model;
        Assert.Equal(Enumeration.FeasiblePoints(model), Enumeration.FeasiblePoints(searched));
        if (signRow > 0)
        {
            ConeRow cone = Assert.Single(searched.Rows.OfType<ConeRow>());
            Assert.DoesNotContain(Enumeration.Cube(Count), point => cone.ValueAt(point) <= cone.Upper
                && Term.Dot(mean, WithRoot(risk, point)) + WithRoot(risk, point)[^1] > b + 0.5);
        }
    });

    [Fact]
    public void A_dense_quadratic_row_without_columns_keeps_the_optimum() => Seeded.ForAll(3, random =>
    {
        const int Count = 20;
        Model model = RandomModels.Binaries(Count);
        Product[] products = Array.ConvertAll(
            Covariance(random, Count, 4, 3), pair => pair with { Coefficient = pair.Coefficient + random.Next(-3, 6) });
        model.AddRow(new QuadraticRow(null, [], products, double.NegativeInfinity, 40));
        model.Objective =
            new Objective(ObjectiveSense.Maximize, model.Variables.Select(x => new Term(x.Index, random.Next(1, 30))));
        SolveResult dense = Solver.Solve(model, new SolveOptions { DenseSteps = 1e6 });
        SolveResult tree =
            Solver.Solve(model, new SolveOptions { Without = Ingredients.Heuristics, DebugSolution = dense.Solution });
        Assert.Equal((SolveStatus.Optimal, dense.Objective), (tree.Status, tree.Objective));
    });

    private static double ValueAt(Product[] products, double[] point) =>
        products.Sum(pair => pair.Coefficient * point[pair.First] * point[pair.Second]);

    private static double[] WithRoot(Product[] risk, double[] point) =>
        [.. point, Math.Sqrt(Math.Max(0, ValueAt(risk, point)))];

    private static Product[] Covariance(Random random, int count, int factors, int digits)
    {
        int[] all = [.. Enumerable.Range(0, count)];
        double[][] loads = Array.ConvertAll(
            all, _ => Enumerable.Range(0, factors).Select(_ => (6 * random.NextDouble()) - 3).ToArray());
        return [.. all.SelectMany(i => all[i..], (i, j) => new Product(i, j, Written(Coefficient(i, j))))];

        double Coefficient(int i, int j) => (i == j ? 1 : 2) * loads[i].Zip(loads[j], (a, b) => a * b).Sum();

        double Written(double value) =>
            double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// Items under a budget, with the root of their variance in the budget, in the objective or in both.
    /// </summary>
    private static (Model Model, Product[] Risk, LinearRow Budget) Budgeted(
        Random random, int count, int digits, bool isPriced)
    {
        Model model = RandomModels.Binaries(count);
        Term[] means = [.. model.Variables.Select(x => new Term(x.Index, random.Next(5, 20)))];
        int root = model.AddContinuous(0, double.PositiveInfinity).Index;
        Product[] risk = Covariance(random, count, 3, digits);
        model.AddRow(new QuadraticRow(null, [], [.. risk, new Product(root, root, -1)], double.NegativeInfinity, 0));
        LinearRow budget = model.AddRow(new LinearRow(
            null,
            [.. means, new Term(root, isPriced && random.Next(3) > 0 ? 0 : Omega)],
            double.NegativeInfinity,
            6 * count));
        model.Objective = new Objective(
            ObjectiveSense.Maximize,
            means.Select(term => term with { Coefficient = random.Next(1, 9) })
                .Append(new Term(root, isPriced ? -Omega : 0)));
        return (model, risk, budget);
    }
}
