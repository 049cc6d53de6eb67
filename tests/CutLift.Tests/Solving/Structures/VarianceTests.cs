using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Presolve.Reductions;
using CutLift.Solving.Rows;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;
using CutLift.Solving.Structures.Variance;
using static CutLift.Modeling.Expression;

namespace CutLift.Tests.Solving.Structures;

public class VarianceTests
{
    [Fact]
    public void The_dynamic_program_finds_the_enumerated_optimum_of_a_knapsack_with_any_signs() =>
        Seeded.ForAll(500, random =>
    {
        Model model = RandomModels.Model(random, random.Next(1, 11)), knapsack = new() { Objective = model.Objective };
        model.Variables.ToList().ForEach(variable => knapsack.AddInteger(variable.Lower, variable.Upper));
        Term[] weights = RandomModels.Terms(random, model.Variables.Count, 0.9, (Numbers)random.Next(2));
        double room = Term.Dot(weights, RandomModels.Point(random, model.Variables.Count)) - random.Next(2);
        knapsack.AddRow(new LinearRow(null, weights, double.NegativeInfinity, room));
        var incumbent = new Incumbent(knapsack);
        var program = new Knapsack(knapsack, incumbent.Profits, 0);
        Assert.True(program.TrySolve(double.NegativeInfinity, 0, double.MaxValue, out double[]? best, default));
        Assert.Equal(Enumeration.Optimum(knapsack), best is null ? null : knapsack.Objective.ValueAt(best));
        Assert.True(
            best is null || (Checker.Check(knapsack, best).Count == 0 && program.Bound >= incumbent.ProfitOf(best)));
    });

    [Fact]
    public void Branching_on_the_variance_finds_the_enumerated_optimum_or_gives_up_with_a_true_bound()
    {
        (int taken, int proved) = (0, 0);
        Seeded.ForAll(2500, random =>
        {
            Model model = MixedColumns.Draw(random, mostBinaries: 8);
            model = ReducedModel.Of(model, default)?.Model ?? model;
            if (OneVariance.Of(model, fewest: 1) is not OneVariance variance || TreeSearch.Obstacle(model) is not null
                || !new Completion(model, new Incumbent(model), withIntegers: false).IsExact)
            {
                return;
            }

            using var context = new SolveContext(new SolveOptions { Threads = random.Next(1, 4) }, null, default);
            using var search = new VarianceSearch(model, variance, context) { WorkBeforeThreads = 0 };
            SearchOutcome outcome = search.Run([Part.Whole], null);
            (var merit, double? optimum) = (new Merit(model.Sense), MixedColumns.Optimum(model));
            (taken, proved) = (taken + 1, proved + (search.HasGivenUp ? 0 : 1));
            Assert.True(merit.OfBound(outcome.Bound) >= merit.OfValue(optimum) - 1e-5);
            if (!search.HasGivenUp)
            {
                Assert.Equal(optimum ?? double.NaN,
                    outcome.Solution is null ? double.NaN : model.Objective.ValueAt(outcome.Solution), 1e-5);
            }
        });
        Assert.InRange(proved, Math.Max(100, 0.8 * taken), taken);
    }

    [Fact]
    public void A_solution_that_arrives_during_a_report_may_close_every_range()
    {
        Model model = RandomModels.Binaries(3);
        Variable[] x = [.. model.Variables];
        model.Add(Dot([4, 3, 2], x) + Norm(3 * x[0], 4 * x[1], 2 * x[2]) <= 13);
        model.Maximize(Dot([5, 6, 2], x));
        Action? offer = null;
        using var context = new SolveContext(new SolveOptions(), new Relay(_ => offer!()), default);
        context.Start = [0, 0, 0];
        using var search = new VarianceSearch(model, OneVariance.Of(model, fewest: 1)!, context);
        offer = () => search.Offer([1, 1, 0]);
        SearchOutcome outcome = search.Run([Part.Whole with { Bound = 11 }], null);
        Assert.Equal((SolveStatus.Optimal, 11), (outcome.Status, outcome.Bound));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Wide_models_take_the_route_and_agree_with_the_tree(bool riskInObjective) => Seeded.ForAll(6, random =>
    {
        Model model = RandomModels.Binaries(45);
        Variable[] x = [.. model.Variables];
        double unit = Math.Pow(10, random.Next(-4, 5));
        Expression Weighted(int least, int beyond) =>
            Sum(x.Select(item => unit * random.Next(least, beyond) * item).ToArray());
        Expression spread = Norm([.. x.Select(item => unit * random.Next(1, 30) * item)]);
        Variable risk = model.AddContinuous(0, double.PositiveInfinity);
        model.Add(spread <= risk);
        model.Add(Weighted(10, 40) + ((riskInObjective ? 0 : 2) * risk) <= 400 * unit);
        model.Maximize(Weighted(10, 40) - ((riskInObjective ? 2 : 0) * risk));
        var notes = new List<string?>();
        SolveResult result = Solver.Solve(model, null, new Relay(progress => notes.Add(progress.Note)));
        SolveResult tree = Solver.Solve(model, new SolveOptions { Without = Ingredients.Structures });
        Assert.Contains(
            "variance", Assert.Single(notes, note => note?.StartsWith("Route", StringComparison.Ordinal) == true));
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(tree.Objective!.Value, result.Objective!.Value, 1e-4 * unit);
    });
}
