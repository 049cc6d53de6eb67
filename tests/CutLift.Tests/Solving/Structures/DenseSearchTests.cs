using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;
using CutLift.Solving.Structures.Dense;
using CutLift.Tests.Solving.Parts;

namespace CutLift.Tests.Solving.Structures;

/// <summary>Whole solves on the semidefinite bound, and the choice of that route.</summary>
public class DenseSearchTests
{
    private static readonly SolveOptions TreeAlone = new() { Without = Ingredients.Structures };

    [Fact]
    public void Models_over_binaries_have_the_enumerated_optimum() => Seeded.ForAll(500, random =>
    {
        Model model = DenseModels.OfBinaries(random, random.Next(1, 11));
        AssertSearched(model, Enumeration.Optimum(model), random);
    });

    [Fact]
    public void Models_with_a_head_have_the_enumerated_optimum() => Seeded.ForAll(150, random =>
    {
        (Model model, double? optimum) = DenseModels.WithHead(random, random.Next(1, 10));
        AssertSearched(model, optimum, random);
    });

    [Fact]
    public void Short_sittings_in_a_work_folder_add_up_to_a_proof() => Seeded.ForAll(4, random =>
    {
        Model model = Chance(14, 3, 3, random.Next());
        var truth = Truth.Of(model);
        using var folder = new ScratchFolder();
        SolveResult result;
        int sittings = 0;
        do
        {
            result = Solver.Solve(model, new SolveOptions
            {
                DenseSteps = 0,
                Without = Ingredients.Heuristics,
                NodeLimit = random.Next(1, 6),
                Threads = random.Next(1, 3),
                Work = new WorkOptions(folder.PathOf("work")) { Parts = random.Next(3) == 0 ? 3 : null },
            });
            truth.AssertHonest(result);
        }
        while (result.Status == SolveStatus.NodeLimit && ++sittings < 500);

        truth.AssertProved(result);
        Assert.NotEqual(0, sittings);
    });

    [Fact]
    public void Mid_sized_models_have_the_optimum_of_the_tree() => Seeded.ForAll(4, random =>
    {
        Model model = Chance(28, random.Next(1, 4), random.Next(1, 6), random.Next());
        SolveResult tree = Solver.Solve(model, TreeAlone);
        foreach (double? steps in new double?[] { null, 100 })
        {
            SolveResult dense =
                Solver.Solve(model, new SolveOptions { DenseSteps = steps, DebugSolution = tree.Solution });
            Assert.Equal(tree.Status, dense.Status);
            Assert.Equal(tree.Objective ?? 0, dense.Objective ?? 0, 1e-9);
        }
    });

    [Fact]
    public void Signs_beyond_one_vector_of_bits_are_enumerated()
    {
        Model model = DenseModels.LeastVariance(new Random(1), 200, 2);
        double[,] q = new double[200, 200];
        Array.ForEach(model.Objective.Products, pair => q[pair.First, pair.Second] = pair.Coefficient);
        double least = model.Objective.Products.Where(pair => pair.First < pair.Second)
            .Min(pair => pair.Coefficient + q[pair.First, pair.First] + q[pair.Second, pair.Second]);
        SolveResult result = Solver.Solve(model);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(least, result.Objective!.Value, 1e-9);
    }

    [Fact]
    public void One_thread_repeats_itself_and_a_limit_of_one_node_is_the_root()
    {
        Model model = Chance(40, 3, 3, 1);
        var options = new SolveOptions { DenseSteps = 300 };
        SolveResult first = Solver.Solve(model, options), second = Solver.Solve(model, options);
        Assert.True(first.Nodes > 5);
        Assert.Equal(first.Nodes, second.Nodes);
        Assert.Equal(first.Solution, second.Solution);

        SolveResult root = Solver.Solve(model, options with { NodeLimit = 1 });
        Assert.Equal((SolveStatus.NodeLimit, 1), (root.Status, root.Nodes));
        Assert.InRange(root.Bound!.Value, first.Objective!.Value, root.RootBound!.Value);
    }

    [Fact]
    public void A_search_that_is_stopped_at_once_leaves_its_part_open()
    {
        using var context = new SolveContext(new SolveOptions(), null, new CancellationToken(canceled: true));
        using var search = new DenseSearch(Chance(30, 2, 3, 1), context);
        SearchOutcome outcome = search.Run([Part.Whole], null);
        Assert.Equal(SolveStatus.Interrupted, outcome.Status);
        Assert.True(Assert.Single(outcome.Open!).IsWhole);
    }

    [Fact]
    public void Sparse_and_diagonal_rows_are_not_tried()
    {
        var options = new SolveOptions();
        Assert.NotNull(DenseRoute.RouteFor(Chance(60, 2, 3, 1), options));
        Assert.Null(DenseRoute.RouteFor(new InstanceGenerator(InstanceFamily.Chance, 75, 10, 3, 0.2).Draw(1), options));
        Assert.Null(DenseRoute.RouteFor(
            new InstanceGenerator(InstanceFamily.Knapsack, 60, 2, 3, 0.2) { Density = 1 }.Draw(1), options));
    }

    [Fact]
    public void A_model_that_its_knapsacks_decide_goes_to_the_tree()
    {
        Model model = new InstanceGenerator(InstanceFamily.Knapsack, 50, 6, 3, 0.5) { Density = 1 }.Draw(1);
        double? optimum = Solver.Solve(model).Objective;
        var idle = (ConeRow)Chance(50, 1, 1, 1).Rows[0];
        model.AddRow(new ConeRow(null, idle.Terms, 1, idle.Norm, 1e4));
        List<string?> notes = [];
        var log = new Relay(progress => notes.Add(progress.Note));
        SolveResult result = Solver.Solve(model, new SolveOptions { NodeLimit = 1 }, log);
        Assert.InRange(optimum!.Value, result.Objective!.Value, result.Bound!.Value);
        Assert.Collection(
            notes.Where(note => note?.StartsWith("Route", StringComparison.Ordinal) == true),
            note => Assert.Contains("semidefinite", note),
            note => Assert.Contains("our own search", note));
    }

    private static Model Chance(int variables, int rows, double omega, int seed) =>
        new InstanceGenerator(InstanceFamily.Chance, variables, rows, omega, 0.2) { Density = 1 }.Draw(seed);

    /// <summary>
    /// Runs the search itself, on any threads and with pauses, and holds every outcome against the optimum.
    /// </summary>
    private static void AssertSearched(Model model, double? optimum, Random random)
    {
        var options = new SolveOptions
        {
            DenseSteps = random.GetItems([0, 20, 1e6], 1)[0],
            Without = random.Next(3) > 0 ? Ingredients.Heuristics : Ingredients.None,
            Threads = random.Next(4) == 0 ? 3 : 1,
        };
        Assert.NotNull(DenseRoute.RouteFor(model, options));
        using var context = new SolveContext(options, null, default);
        using var search = new DenseSearch(model, context);
        var merit = new Merit(model.Sense);
        double tolerance = 1e-6 * (Math.Abs(optimum ?? 0) + Math.Abs(new ProfitScale(model).Unit));
        int asked = 0, pauseEvery = random.Next(2, 20);
        SearchOutcome outcome = search.Split([Part.Whole], random.Next(1, 4));
        while (outcome.Status == SolveStatus.Interrupted)
        {
            Assert.True(merit.OfBound(outcome.Bound) >= merit.OfValue(optimum) - tolerance);
            outcome = search.Run([.. outcome.Open!], () => ++asked % pauseEvery == 0);
        }

        Assert.Equal(optimum is null ? SolveStatus.Infeasible : SolveStatus.Optimal, outcome.Status);
        if (optimum is double value)
        {
            Assert.Empty(Checker.Check(model, outcome.Solution!));
            Assert.Equal(value, model.Objective.ValueAt(outcome.Solution!), tolerance);
        }
    }
}
