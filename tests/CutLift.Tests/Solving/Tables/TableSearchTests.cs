using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Relaxations;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.State;
using CutLift.Solving.Tables;

namespace CutLift.Tests.Solving.Tables;

public class TableSearchTests
{
    [Fact]
    public void Tables_of_overlapping_rows_find_the_enumerated_optimum() => AssertTablesFindOptima(120, 24, random =>
    {
        var family = (InstanceFamily)random.Next(2);
        double tightness = family == InstanceFamily.Knapsack ? 0.5 : 0.4, density = random.Next(4, 11) / 10.0;
        var generator = new InstanceGenerator(family, random.Next(10, 14), random.Next(2, 7), 2, tightness);
        return (generator with { Density = density }).Draw(random.Next());
    });

    [Fact]
    public void Tables_find_the_enumerated_optimum_with_equalities_ties_and_any_scale() =>
        AssertTablesFindOptima(2400, 240, random =>
        {
            Model model = RandomModels.Model(random, random.Next(4, 10));
            if (random.Next(3) == 0)
            {
                Term[] costs = RandomModels.Terms(random, model.Variables.Count, 0.8, RandomModels.AnyNumbers(random));
                model.Objective = new Objective(model.Sense, costs);
            }

            return model;
        });

    [Fact]
    public void A_search_that_runs_out_of_work_claims_nothing()
    {
        Model model = new InstanceGenerator(InstanceFamily.Knapsack, 40, 8, 3, 0.5).Draw(1);
        using var context = new SolveContext(new SolveOptions(), null, default);
        using NodeSolver solver = AtRoot(model, new double[40], context);
        Assert.True(solver.Settle());
        TableRows rows = TableRows.Of(model, solver.Rows, solver.Widest)!;
        var search = new TableSearch(rows, solver.Rows, solver.Incumbent, context);
        Assert.False(search.Finish(solver.Lp, solver.Box, new double[40], mostWork: 1));
    }

    [Fact]
    public void A_model_with_a_free_column_that_is_not_binary_gets_no_tables()
    {
        Model model = new InstanceGenerator(InstanceFamily.Knapsack, 10, 2, 3, 0.5).Draw(1);
        model.AddInteger(0, 3);
        using var context = new SolveContext(new SolveOptions(), null, default);
        using NodeSolver solver = AtRoot(model, new double[11], context);
        Assert.Null(TableRows.Of(model, solver.Rows, solver.Widest));
    }

    [Fact]
    public void Whole_solves_reach_the_same_optimum_in_fewer_nodes_with_tables()
    {
        (long with, long without) = (0, 0);
        Seeded.ForAll(4, random =>
        {
            Model model = new InstanceGenerator(InstanceFamily.Chance, 60, 16, 3, 0.25).Draw(random.Next());
            SolveResult plain = Solver.Solve(model, new SolveOptions { Without = Ingredients.Tables });
            SolveResult result = Solver.Solve(model, new SolveOptions { Without = Ingredients.Heuristics });
            Assert.Equal((SolveStatus.Optimal, plain.Objective), (result.Status, result.Objective));
            (with, without) = (with + result.Nodes, without + plain.Nodes);
        });
        Assert.InRange(with, 1, without - 1);
    }

    private static NodeSolver AtRoot(Model model, double[] start, SolveContext context)
    {
        var solver = new NodeSolver(model, new Incumbent(model, start), context);
        solver.Load(new OpenNode(solver.Widest.Save(), Basis.Empty, double.PositiveInfinity));
        return solver;
    }

    /// <summary>The start is often the second best, so that any cost that is too high loses the optimum.</summary>
    private static void AssertTablesFindOptima(int cases, int leastImproved, Func<Random, Model> draw)
    {
        int improved = 0;
        Seeded.ForAll(cases, random =>
        {
            Model model = draw(random);
            int sign = model.Sense == ObjectiveSense.Maximize ? 1 : -1;
            double[][] ranked =
                [.. Enumeration.FeasiblePoints(model).OrderBy(point => -sign * model.Objective.ValueAt(point))];
            if (ranked.Length > 1)
            {
                double[] start = ranked[random.Next(2) == 0 ? 1 : random.Next(ranked.Length)];
                improved += AssertFinishes(model, start, model.Objective.ValueAt(ranked[0]), random) ? 1 : 0;
            }
        });
        Assert.InRange(improved, leastImproved, int.MaxValue);
    }

    /// <summary>True if it was the tables that improved on the start.</summary>
    private static bool AssertFinishes(Model model, double[] start, double optimum, Random random)
    {
        using var context = new SolveContext(new SolveOptions(), null, default);
        using NodeSolver solver = AtRoot(model, start, context);
        int rounds = random.Next(3);
        bool isOpen = solver.Settle();
        if (isOpen && rounds > 0)
        {
            solver.Cut(atRoot: true, afterRound: () => --rounds > 0);
        }

        double before = solver.Incumbent.Profit;
        if (!isOpen || !solver.Incumbent.MayBeBeaten(solver.Bound) || !solver.Box.HasChoice)
        {
            return false;
        }

        // With few steps for a table, the search must branch before its rows can be listed.
        TableRows rows = TableRows.Of(model, solver.Rows, solver.Widest)!;
        var search = new TableSearch(rows, solver.Rows, solver.Incumbent, context, 1 << random.Next(2, 16));
        double[] weights = [.. model.Variables.Select(_ => random.NextDouble())];
        Assert.True(search.Finish(solver.Lp, solver.Box, weights, double.PositiveInfinity));
        double rounding = 1e-10 * model.Objective.Terms.Sum(term => Math.Abs(term.Coefficient));
        Assert.Equal(optimum, solver.Incumbent.Value!.Value, rounding);
        return solver.Incumbent.Profit > before;
    }
}
