using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving;

/// <summary>The unit in which costs are stated must not change which solution is called optimal.</summary>
public class ObjectiveSizeTests
{
    private const int Size = 10;

    [Theory]
    [InlineData("auto", 1, 1e-12)]
    [InlineData("scip", 1, 1e-12)]
    [InlineData("scip", 2, 1e-12)]
    [InlineData("flow+lift", 1, 1e-9)]
    [InlineData("auto", 1, 5e19)]
    [InlineData("scip", 1, 5e19)]
    public void Tiny_and_huge_costs_keep_the_optimum(string method, int threads, double unit) =>
        Seeded.ForAll(5, random =>
        {
            Model model = Knapsack(random);
            model.Objective = new Objective(ObjectiveSense.Maximize, Costs(random, unit), 3 * unit);
            AssertOptimum(model, new SolveOptions { Method = method, Threads = threads, Patience = TimeSpan.Zero });
        });

    [Fact]
    public void Tiny_products_keep_the_optimum() => Seeded.ForAll(5, random =>
    {
        Model model = Knapsack(random);
        var products = Costs(random, 1e-10).Select(term => new Product(term.Variable, 0, term.Coefficient));
        model.Objective = new Objective(ObjectiveSense.Maximize, [], 0, products);
        AssertOptimum(model, new SolveOptions());
    });

    [Theory]
    [InlineData("auto", 1e13, 1)]
    [InlineData("scip", 1e13, 1)]
    [InlineData("scip", 1, 1e-10)]
    public void A_large_penalty_does_not_hide_the_other_costs(string method, double penalty, double unit) =>
        Seeded.ForAll(5, random =>
        {
            Model model = Knapsack(random);
            model.Objective = new Objective(ObjectiveSense.Maximize, [new(0, -penalty), .. Costs(random, unit)[1..]]);
            AssertOptimum(model, new SolveOptions { Method = method, Without = Ingredients.Heuristics });
        });

    [Fact]
    public void A_large_cost_that_the_constant_cancels_does_not_hide_the_others() => Seeded.ForAll(5, random =>
    {
        Model model = Knapsack(random);
        model.Objective = new Objective(ObjectiveSense.Maximize, [new(0, 1e11), .. Costs(random, 1)[1..]], -1e11);
        SolveResult result = Solver.Solve(model, new SolveOptions { Without = Ingredients.Heuristics });
        Assert.Equal(Enumeration.Optimum(model)!.Value, result.Objective!.Value, 1e-3);
    });

    [Fact]
    public void A_bound_at_a_limit_is_in_the_units_of_the_model() => Seeded.ForAll(5, random =>
    {
        Model model = Knapsack(random);
        model.Objective = new Objective(ObjectiveSense.Maximize, Costs(random, 1e-12), 1e-10);
        SolveResult result = Solver.Solve(model, new SolveOptions { Method = "flow", NodeLimit = 1 });
        Assert.InRange(result.Bound!.Value, Enumeration.Optimum(model)!.Value * (1 - 1e-9), 1e-10 + (Size * 1e-12));
    });

    private static Term[] Costs(Random random, double unit) =>
        [.. Enumerable.Range(0, Size).Select(j => new Term(j, unit * (0.1 + (0.9 * random.NextDouble()))))];

    private static Model Knapsack(Random random)
    {
        Model model = RandomModels.Binaries(Size);
        for (int row = 0; row < 3; row++)
        {
            Term[] weights = [.. Enumerable.Range(0, Size).Select(j => new Term(j, random.Next(1, 30)))];
            NormEntry[] spread = [.. weights.Select(term => new NormEntry([new(term.Variable, random.Next(1, 9))]))];
            model.AddRow(new ConeRow(null, weights, 2, spread, 90));
        }

        return model;
    }

    private static void AssertOptimum(Model model, SolveOptions options)
    {
        (double optimum, SolveResult result) = (Enumeration.Optimum(model)!.Value, Solver.Solve(model, options));
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(optimum, result.Objective!.Value, 1e-6 * optimum);
    }
}
