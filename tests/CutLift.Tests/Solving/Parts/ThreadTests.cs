using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Scip;
using CutLift.Solving;
using CutLift.Solving.Dispatch;
using CutLift.Solving.Searches.InScip;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving.Parts;

public class ThreadTests
{
    /// <summary>So that even a small model is split.</summary>
    private static readonly SolveOptions Impatient = new() { Patience = TimeSpan.FromMilliseconds(0.2) };

    [Fact]
    public void Our_own_search_finds_the_enumerated_optimum_on_any_number_of_threads() => Seeded.ForAll(12, random =>
    {
        var truth = Truth.OfBlocks(random, 4);
        truth.AssertProved(Solver.Solve(truth.Model, new SolveOptions { Threads = random.Next(2, 9) }));
    });

    [Theory]
    [InlineData("auto")]
    [InlineData("scip")]
    [InlineData("hybrid")]
    public void Scip_finds_the_enumerated_optimum_on_any_number_of_threads(string method) => Seeded.ForAll(8, random =>
    {
        Model model = random.Next(2) == 0 ? Tangled.Blocks(random, 1).Model : RandomModels.Model(random, 8);
        model.AddInteger(-1, 2);
        model.AddRow(RandomModels.Linear(random, 9, Numbers.SmallIntegers));
        Product[] products = random.Next(2) == 0 ? [] : [new(0, 8, random.Next(-9, 9))];
        model.Objective = new Objective(model.Sense, [.. model.Objective.Terms, new(8, 3)], 1, products);
        SolveOptions options = Impatient with { Method = method, Threads = random.Next(2, 5) };
        Truth.Of(model).AssertProved(Solver.Solve(model, options));
    });

    [Fact]
    public void Solutions_that_arrive_in_the_middle_of_scips_tree_prune_it_soundly() => Seeded.ForAll(6, random =>
    {
        var truth = Truth.OfBlocks(random, 4);
        if (Solver.Solve(truth.Model).Solution is not { } best)
        {
            return;
        }

        // The optimum with ever fewer of its ones left out, but never all of it.
        int[] ones = [.. Enumerable.Range(0, best.Count).Where(j => best[j] == 1)];
        var points = new Queue<double[]>(Enumerable.Range(1, 4).Reverse()
            .Select(dropped => best.Select((value, j) => j >= ones[^dropped] ? 0 : value).ToArray())
            .Where(point => Checker.Check(truth.Model, point).Count == 0));
        var shared = new SharedWork(new Incumbent(truth.Model));
        using var context = new SolveContext(new SolveOptions(), null, CancellationToken.None) { Shared = shared };
        ScipSearch.Run(truth.Model, context, RowPlan.DiagramsFirst(truth.Model), engine =>
        {
            engine.TurnOffPresolving();
            engine.TurnOffHeuristics();
            engine.TurnOffSeparation();
            _ = new Visitor(engine, () =>
            {
                if (points.TryDequeue(out double[]? point))
                {
                    shared.Incumbent.Offer(point);
                }
            });
        });
        Assert.Empty(points);
        Assert.Equal(truth.Optimum!.Value, shared.Incumbent.Value!.Value, 1e-6);
    });

    [Fact]
    public void A_model_that_is_unbounded_in_one_part_is_unbounded()
    {
        Model model = RandomModels.Binaries(3);
        model.AddContinuous(0, double.PositiveInfinity);
        model.AddRow(new LinearRow(null, [new(0, 2), new(1, 3), new(2, 4)], 7, 7));
        model.Objective = new Objective(ObjectiveSense.Maximize, [new(3, 1)]);
        Assert.Equal(SolveStatus.Unbounded, Solver.Solve(model, Impatient with { Threads = 3 }).Status);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("scip")]
    public void One_thread_repeats_itself_node_for_node(string method)
    {
        Model model = Tangled.Blocks(new Random(1), 4).Model;
        SolveOptions options = Impatient with { Method = method };
        SolveResult[] runs = [Solver.Solve(model, options), Solver.Solve(model, options)];
        Assert.Equal((runs[0].Nodes, runs[0].Statistics.Cuts), (runs[1].Nodes, runs[1].Statistics.Cuts));
        Assert.Equal(runs[0].Solution, runs[1].Solution);
    }

    [Fact]
    public void An_easy_model_is_searched_alike_on_many_threads_and_on_one()
    {
        Model model = Tangled.Blocks(new Random(1), 3).Model;
        var options = new SolveOptions { Method = "flow+lift", Patience = TimeSpan.FromHours(1) };
        SolveResult one = Solver.Solve(model, options), many = Solver.Solve(model, options with { Threads = 8 });
        Assert.Equal(
            (one.Nodes, one.Statistics.Cuts, one.RootBound), (many.Nodes, many.Statistics.Cuts, many.RootBound));
    }

    [Theory]
    [InlineData("flow+lift")]
    [InlineData("auto")]
    public void Parts_inside_scip_build_no_diagram_twice(string method)
    {
        Model model = new InstanceGenerator(InstanceFamily.Knapsack, 12, 3, 3, 0.5) { Density = 1 }.Draw(1);
        var quiet = new Dictionary<string, string> { ["display/verblevel"] = "0" };
        var options = new SolveOptions { Method = method, ScipParameters = quiet };
        using var context = new SolveContext(options, null, CancellationToken.None);
        var search = new ScipParts(model, Methods.Find(context.Options.Method)!.InScip, context);
        search.Run([Part.Whole], pauseWhen: () => false);
        long built = context.Statistics.Diagrams;

        SearchOutcome again = search.Run([new([new(0, true)], null), new([new(0, false)], null)], pauseWhen: null);
        Assert.Equal(Enumeration.Optimum(model), again.Bound);
        Assert.Equal((3, 3), (built, context.Statistics.Diagrams));
    }

    /// <summary>Acts at each LP below the root, as another thread might.</summary>
    private sealed class Visitor : SeparatorPlugin
    {
        private readonly Action act;

        public Visitor(ScipEngine engine, Action act)
            : base(engine)
        {
            this.act = act;
            Include("visitor", inTree: true);
        }

        protected override ScipResult Separate()
        {
            if (Node.Depth > 0)
            {
                act();
            }

            return ScipResult.DidNotFind;
        }
    }
}
