using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;
using static CutLift.Modeling.Expression;

namespace CutLift.Tests.Solving.Tree;

/// <summary>Whole solves by our own search, with columns of every kind and on either LP.</summary>
public class MixedSearchTests
{
    [Theory]
    [InlineData(true, 1500)]
    [InlineData(false, 500)]
    public void Mixed_models_have_the_enumerated_optimum(bool dense, int cases) => Seeded.ForAll(cases, random =>
    {
        Model model = MixedColumns.Draw(random);
        Ingredients without = (Ingredients)random.Next(128) & (Ingredients.Heuristics | Ingredients.Diagrams);
        AssertOptimum(model, MixedColumns.Optimum(model), new SolveOptions { IsLpDense = dense, Without = without });
    });

    [Fact]
    public void Our_cuts_and_heuristics_inside_scip_keep_the_optimum() => Seeded.ForAll(100, random =>
    {
        Model model = MixedColumns.Draw(random);
        var inside =
            new SolveOptions { ScipParameters = new Dictionary<string, string> { ["presolving/maxrounds"] = "0" } };
        AssertOptimum(model, MixedColumns.Optimum(model), inside);
    });

    [Fact]
    public void The_sparse_lp_finds_the_optimum_of_models_that_need_a_tree() => Seeded.ForAll(20, random =>
    {
        (Model model, double? optimum) = Tangled.Blocks(random, 4);
        AssertOptimum(model, optimum, new SolveOptions { IsLpDense = false, Threads = random.Next(1, 3) });
    });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_tree_over_integers_and_heads_agrees_with_scip_and_survives_pauses(bool dense) =>
        Seeded.ForAll(4, random =>
    {
        Model model = Trucks(random, 16);
        SolveResult other = Solver.Solve(model, new SolveOptions { Method = "scip" });
        var options = new SolveOptions { IsLpDense = dense, Without = Ingredients.Heuristics };
        AssertOptimum(model, other.Objective, options with { DebugSolution = other.Solution, Threads = 2 });

        using var folder = new ScratchFolder();
        options = options with { NodeLimit = 3, Work = new WorkOptions(folder.PathOf("work")) };
        SolveResult result = Solver.Solve(model, options);
        for (int sittings = 0; result.Status == SolveStatus.NodeLimit && sittings < 1000; sittings++)
        {
            Assert.True(result.Bound >= other.Objective - 1e-5);
            result = Solver.Solve(model, options);
        }

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(other.Objective!.Value, result.Objective!.Value, 1e-4);
    });

    [Fact]
    public void One_thread_repeats_a_mixed_search_node_for_node()
    {
        Model model = Trucks(new Random(1), 30);
        var runs = Enumerable.Range(0, 3).AsParallel().Select(_ => Solver.Solve(model)).ToArray();
        Assert.Single(runs.Select(result => (result.Objective, result.Nodes, result.Statistics.Cuts)).Distinct());
    }

    [Fact]
    public void A_wide_row_is_proved_after_starting_again_on_its_core()
    {
        int restarted = 0;
        Seeded.ForAll(3, random => restarted += AssertWideRowProved(random) ? 1 : 0);
        Assert.NotEqual(0, restarted);
    }

    /// <summary>
    /// A dynamic program over the two whole sums gives the optimum. True if the search started again.
    /// </summary>
    private static bool AssertWideRowProved(Random random)
    {
        const int Items = 700, Room = 60;
        Model model = RandomModels.Binaries(Items);
        int[] means = [.. model.Variables.Select(_ => random.Next(4, 20))],
            spreads = [.. means.Select(_ => random.Next(1, 4))];
        double[] profits = [.. means.Select(mean => mean + (9 * random.NextDouble()))];
        model.Add(Sum(model.Variables.Select(x => means[x.Index] * x))
            + Norm([.. model.Variables.Select(x => spreads[x.Index] * x)]) <= Room);
        model.Maximize(Sum(model.Variables.Select(x => profits[x.Index] * x)));
        var best = new Dictionary<(int Mean, int Variance), double> { [(0, 0)] = 0 };
        for (int j = 0; j < Items; j++)
        {
            foreach (((int mean, int variance), double profit) in best.ToArray())
            {
                (int Mean, int Variance) next = (mean + means[j], variance + (spreads[j] * spreads[j]));
                if (next.Mean + Math.Sqrt(next.Variance) <= Room)
                {
                    best[next] = Math.Max(best.GetValueOrDefault(next), profit + profits[j]);
                }
            }
        }

        var notes = new List<string?>();
        using var context =
            new SolveContext(new SolveOptions(), new Relay(progress => notes.Add(progress.Note)), default);
        using var search = new TreeSearch(model, context);
        SearchOutcome outcome = search.Run([Part.Whole], null);
        Assert.Equal(SolveStatus.Optimal, outcome.Status);
        Assert.Equal(best.Values.Max(), model.Objective.ValueAt(outcome.Solution!), 1e-9);
        return notes.Exists(note => note?.StartsWith("Starting again", StringComparison.Ordinal) == true);
    }

    [Fact]
    public void A_harmless_continuous_column_changes_nothing_in_the_search()
    {
        Model model = new InstanceGenerator(InstanceFamily.Knapsack, 40, 6, 3, 0.5).Draw(2);
        SolveResult before = Solver.Solve(model);
        Variable chosen = model.AddContinuous(0, double.PositiveInfinity);
        model.Add(chosen - Sum(model.Variables.Take(40)) == 0);
        SolveResult after = Solver.Solve(model);
        Assert.Equal((before.Objective, before.Nodes), (after.Objective, after.Nodes));
        Assert.Equal(after.Solution!.Take(40).Sum(), after[chosen]);
    }

    /// <summary>Items under a risky capacity with overtime, whose weight also needs whole trucks.</summary>
    private static Model Trucks(Random random, int items)
    {
        Model model = RandomModels.Binaries(items);
        Variable[] x = [.. model.Variables];
        (Variable trucks, Variable overtime) =
            (model.AddInteger(0, 50), model.AddContinuous(0, double.PositiveInfinity));
        Expression Weighted(int least, int beyond) =>
            Sum(x.Select(item => random.Next(least, beyond) * item).ToArray());
        model.Add(
            Weighted(5, 20) + (2 * Norm([.. x.Select(item => random.Next(1, 9) * item)])) <= (5 * items) + overtime);
        model.Add(Weighted(1, 20) <= (23 * trucks) + overtime);
        model.Maximize(Weighted(15, 40) - (17 * trucks) - (2.5 * overtime) + (7 * x[0] * x[1]) - (9 * x[2] * x[3]));
        return model;
    }

    private static void AssertOptimum(Model model, double? optimum, SolveOptions options)
    {
        SolveResult result = Solver.Solve(model, options);
        Assert.Equal(optimum is null ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Status);
        if (optimum is double value)
        {
            double tolerance = 1e-5 * (1 + Math.Abs(value));
            int sign = model.Sense == ObjectiveSense.Maximize ? 1 : -1;
            Assert.Equal(value, result.Objective!.Value, tolerance);
            Assert.False(sign * (value - result.ProvedBounds.Item2) > tolerance);
        }
    }
}
