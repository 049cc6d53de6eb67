using CutLift.Diagrams.Exact;
using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Heuristics;
using CutLift.Solving.Presolve.Reductions;
using CutLift.Solving.Rows;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.State;
using static CutLift.Modeling.Expression;

namespace CutLift.Tests.Solving.Heuristics;

public sealed class HeuristicTests : IDisposable
{
    private readonly SolveContext context = new(new SolveOptions(), null, default);

    public void Dispose() => context.Dispose();

    [Fact]
    public void Local_search_reaches_the_optimum_of_small_knapsacks_and_respects_fixings() =>
        Seeded.ForAll(10, random =>
    {
        Model model = new InstanceGenerator(InstanceFamily.Knapsack, 12, 3, 3, 0.5).Draw(random.Next());
        HeuristicHost host = Host(model, random);
        var search = new LocalSearch(host);
        sbyte[] domain = Domain.AllFree(12);
        (domain[0], domain[1]) = (0, 0);
        for (int walk = 0; walk < 5; walk++)
        {
            search.Run(new double[12], domain, 1000);
        }

        double best =
            Enumeration.FeasiblePoints(model).Where(x => x[0] + x[1] == 0).Max(x => model.Objective.ValueAt(x));
        Assert.Empty(Checker.Check(model, host.Incumbent.Solution!));
        Assert.Equal(best, host.Incumbent.Value);
    });

    [Fact]
    public void The_landscape_keeps_profit_and_violations_true_through_any_flips() => Seeded.ForAll(200, random =>
    {
        Model model = MixedColumns.Draw(random);
        model = ReducedModel.Of(model, default)?.Model ?? model;
        var landscape = new Landscape(model, new Incumbent(model));
        if (TreeSearch.Obstacle(model) is not null || landscape.Movable.Length == 0)
        {
            return;
        }

        model.Variables.Select(variable => variable.Lower).ToArray().CopyTo(landscape.Point, 0);
        landscape.Reset();
        for (int flips = 0; flips < 30; flips++)
        {
            int j = landscape.Movable[random.Next(landscape.Movable.Length)];
            Assert.Equal(landscape.Delta(j), landscape.Flip(j, null), 1e-6);
        }

        double[] point = [.. landscape.Point];
        landscape.Completion.Complete(point);
        Assert.Equal(new Incumbent(model).ProfitOf(point), landscape.Profit, 1e-5);
        Assert.True(landscape.ViolatedRows > 0 || Checker.Check(model, point).Count == 0);
    });

    [Theory]
    [InlineData("assignment")]
    [InlineData("cardinality")]
    [InlineData("flow")]
    public void Annealing_goes_from_all_zeros_to_near_the_optimum_under_equalities(string kind) =>
        Seeded.ForAll(3, random =>
    {
        Model model = kind switch { "assignment" => Assignment(random), "flow" => Route(random), _ => Choice(random) };
        HeuristicHost host = Host(model, random);
        var annealing = new Annealing(host);
        Array.ForEach([1, 2, 3, 4], _ => annealing.Run(new double[model.Variables.Count]));
        double optimum = Solver.Solve(model, new SolveOptions { Without = Ingredients.Heuristics }).Objective!.Value;
        Assert.Empty(Checker.Check(model, host.Incumbent.Solution!));
        Assert.InRange(host.Incumbent.Value!.Value, optimum - 1e-4, 1.03 * optimum);
    });

    [Fact]
    public void Neighbourhoods_lead_from_the_empty_knapsack_to_near_the_optimum() => Seeded.ForAll(3, random =>
    {
        Model model = new InstanceGenerator(InstanceFamily.Knapsack, 70, 6, 3, 0.5).Draw(random.Next());
        HeuristicHost host = Host(model, random);
        var search = new NeighbourhoodSearch(host);
        host.Incumbent.Offer(new double[70]);
        for (int run = 0; run < 15; run++)
        {
            search.Run(new Guide(new Box(model), new double[70], new double[70], double.MaxValue));
        }

        double optimum = Solver.Solve(model).Objective!.Value;
        Assert.Empty(Checker.Check(model, host.Incumbent.Solution!));
        Assert.InRange(host.Incumbent.Value!.Value, 0.98 * optimum, optimum);
    });

    private static Expression Weighted(Random random, IEnumerable<Variable> x, int least, int beyond) =>
        Sum(x.Select(item => random.Next(least, beyond) * item).ToArray());

    private static Expression Spread(Random random, IEnumerable<Variable> x) =>
        Norm([.. x.Select(item => random.Next(1, 9) * item)]);

    private static Model Assignment(Random random)
    {
        var model = new Model();
        Variable[][] bins = [.. Enumerable.Range(0, 4).Select(_ => model.AddBinaries(12))];
        Variable[] open = model.AddBinaries(4);
        Array.ForEach(
            [0, 1, 2, 3], k => model.Add(Weighted(random, bins[k], 5, 20) + Spread(random, bins[k]) <= 65 * open[k]));
        Enumerable.Range(0, 12).ToList().ForEach(j => model.Add(Sum(bins.Select(bin => bin[j])) == 1));
        model.Minimize(Weighted(random, bins.SelectMany(bin => bin), 5, 15) + Weighted(random, open, 20, 30));
        return model;
    }

    private static Model Choice(Random random)
    {
        var model = new Model();
        Variable[] x = model.AddBinaries(30);
        model.Add(Sum(x) == 8);
        return WithRisk(model, x, random);
    }

    private static Model Route(Random random)
    {
        const int Side = 5;
        var model = new Model();
        Expression[] outflow = [.. Enumerable.Range(0, Side * Side).Select(_ => Sum([]))];
        for (int node = 0; node < outflow.Length; node++)
        {
            foreach (int next in new[] { (node + 1) % Side == 0 ? outflow.Length : node + 1, node + Side }.Where(
                n => n < outflow.Length))
            {
                Variable arc = model.AddBinary();
                (outflow[node], outflow[next]) = (outflow[node] + arc, outflow[next] - arc);
            }
        }

        outflow.Index().ToList()
            .ForEach(at => model.Add(at.Item == (at.Index == 0 ? 1 : at.Index == outflow.Length - 1 ? -1 : 0)));
        return WithRisk(model, [.. model.Variables], random);
    }

    private static Model WithRisk(Model model, Variable[] x, Random random)
    {
        Variable risk = model.AddContinuous(0, 100);
        model.Add(Spread(random, x) <= risk);
        model.Minimize(Weighted(random, x, 10, 16) + (2 * risk));
        return model;
    }

    private HeuristicHost Host(Model model, Random random)
    {
        (var rows, var incumbent) = (new RowSet(model, model.Rows, context), new Incumbent(model));
        return new HeuristicHost(
            model, rows, incumbent, new SearchApart(model, rows, incumbent, context), random, default);
    }
}
