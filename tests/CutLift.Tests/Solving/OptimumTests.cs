using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving;

public class OptimumTests
{
    /// <summary>Any SCIP parameter makes <c>auto</c> search inside SCIP.</summary>
    private static readonly SolveOptions InsideScip = new()
    {
        ScipParameters = new Dictionary<string, string> { ["display/verblevel"] = "0" },
    };

    [Fact]
    public void Every_method_finds_the_enumerated_optimum_through_every_format() =>
        Seeded.ForAll(1000, random => SolveTrial.Small(random).AssertAgreesWithEnumeration());

    [Fact]
    public void Mid_sized_models_have_the_optimum_that_plain_scip_finds() =>
        Seeded.ForAll(3, random => SolveTrial.MidSized(random).AssertAgreesWithScip());

    [Fact]
    public void The_fast_path_finds_the_enumerated_optimum() =>
        Seeded.ForAll(
            1500, random => AssertEnumerated(RandomModels.Model(random, random.Next(11)), new SolveOptions()));

    [Fact]
    public void The_fast_path_inside_scip_finds_the_enumerated_optimum() =>
        Seeded.ForAll(150, random => AssertEnumerated(RandomModels.Model(random, random.Next(11)), InsideScip));

    [Fact]
    public void Plain_scip_finds_the_enumerated_optimum() => Seeded.ForAll(
        150,
        random => AssertEnumerated(RandomModels.Model(random, random.Next(9)), new SolveOptions { Method = "scip" }));

    [Fact]
    public void Costs_of_very_different_sizes_leave_the_optimum_right() => Seeded.ForAll(400, random =>
    {
        Model model = RandomModels.Model(random, 9, Numbers.SmallIntegers);
        model.Objective =
            new Objective(model.Sense, RandomModels.Terms(random, 9, 0.8, RandomModels.AnyNumbers(random)));
        AssertEnumerated(model, new SolveOptions());
    });

    [Theory]
    [InlineData("auto")]
    [InlineData("scip")]
    public void Quadratic_rows_and_general_integers_beside_cones_keep_the_optimum(string method) =>
        Seeded.ForAll(60, random =>
        {
            Model model = RandomModels.Model(random, 6, Numbers.SmallIntegers);
            model.AddRow(RandomRows.Quadratic(random, 6, RandomModels.AnyNumbers(random)));
            model.AddInteger(-2, 3);
            model.AddRow(RandomModels.Cone(random, 7, random.Next(2) == 0, (Numbers)random.Next(2)));
            Product[] products =
                random.Next(2) == 0 ? [] : [new(0, 1, random.Next(-9, 9)), new(6, 6, random.Next(-3, 3))];
            model.Objective =
                new Objective(model.Sense, [.. model.Objective.Terms, new(6, random.Next(-9, 9))], 1, products);
            AssertEnumerated(model, new SolveOptions { Method = method });
        });

    /// <summary>
    /// These need deep trees, pools of cuts and diagrams of subtrees, and are too large to enumerate.
    /// </summary>
    [Fact]
    public void Both_searches_agree_on_models_of_the_papers_families() => Seeded.ForAll(10, random =>
    {
        bool dense = random.Next(2) == 0, diagonal = random.Next(2) == 0;
        InstanceFamily family = diagonal ? InstanceFamily.Knapsack : InstanceFamily.Chance;
        var generator = new InstanceGenerator(family, dense ? 28 : 44, dense ? 3 : 12, 3, diagonal ? 0.5 : 0.25);
        Model model = (generator with { Density = dense ? 1 : 0.3 }).Draw(random.Next());
        SolveResult other = Solver.Solve(model, InsideScip);
        foreach (int threads in (int[])[1, 3])
        {
            SolveResult own =
                Solver.Solve(model, new SolveOptions { Threads = threads, DebugSolution = other.Solution });
            Assert.Equal((other.Status, other.Objective), (own.Status, own.Objective));
        }
    });

    [Fact]
    public void Switching_ingredients_off_keeps_the_optimum() => Seeded.ForAll(12, random =>
    {
        Model model = new InstanceGenerator(InstanceFamily.Chance, 36, 8, 3, 0.2).Draw(random.Next());
        SolveResult whole = Solver.Solve(model);
        var options = new SolveOptions { Without = (Ingredients)random.Next(1, 128), DebugSolution = whole.Solution };
        SolveResult reduced = Solver.Solve(model, options);
        Assert.Equal((whole.Status, whole.Objective), (reduced.Status, reduced.Objective));
    });

    private static void AssertEnumerated(Model model, SolveOptions options)
    {
        double? optimum = Enumeration.Optimum(model);
        SolveResult result = Solver.Solve(model, options);
        Assert.Equal(optimum is null ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Status);
        if (optimum is double value)
        {
            double tolerance = 1e-12 * model.Objective.Terms.Sum(term => Math.Abs(term.Coefficient));
            Assert.Equal(value, result.Objective!.Value, tolerance + (1e-10 * Math.Abs(value)));
            Assert.Empty(Checker.Check(model, result.Solution!));
            SolveTrial.AssertBoundsHold(result, value);
        }
    }
}
