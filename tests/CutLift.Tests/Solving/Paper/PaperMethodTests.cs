using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Dispatch;

namespace CutLift.Tests.Solving.Paper;

public class PaperMethodTests
{
    public static TheoryData<string> All => [.. Methods.All.Select(method => method.Name).Except(["auto", "scip"])];

    [Theory]
    [MemberData(nameof(All))]
    public void Every_method_finds_the_enumerated_optimum(string method) => Seeded.ForAll(8, random =>
    {
        // Each method meets other models, so that together they see many.
        random = new Random(random.Next() ^ method.Sum(letter => letter));
        Model model = random.Next(3) == 0 ? Knapsacks(random, 9, rows: 2) : RandomModels.Model(random, 8);
        SolveResult result = Solver.Solve(model, new SolveOptions { Method = method, Width = random.Next(1, 30) });
        double? optimum = Enumeration.Optimum(model);

        Assert.Equal(optimum is null ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Status);
        Assert.Equal(optimum, result.Objective);
    });

    [Theory]
    [InlineData("general")]
    [InlineData("general+lift")]
    [InlineData("general-only+lift")]
    [InlineData("target")]
    [InlineData("target+flow+lift")]
    public void With_one_row_and_an_exact_diagram_a_complete_method_closes_the_gap_at_the_root(string method) =>
        Seeded.ForAll(4, random =>
        {
            Model model = Knapsacks(random, 11, rows: 1);
            SolveResult result = Solver.Solve(model, RootOnly(method));

            Assert.Equal(1, result.Statistics.ExactDiagrams);
            Assert.Equal(Enumeration.Optimum(model)!.Value, result.RootBound!.Value, 0.02);
        });

    [Theory]
    [InlineData("flow", false, 3)]
    [InlineData("flow+lift", true, 3)]
    [InlineData("cover", false, 0)]
    [InlineData("cover+continuous", true, 0)]
    [InlineData("cover+lift", true, 3)]
    public void The_result_counts_cuts_lifts_and_diagrams(string method, bool lifts, int diagrams)
    {
        SolveStatistics counts = Solver.Solve(Knapsacks(new Random(1), 14, rows: 3), RootOnly(method)).Statistics;

        Assert.InRange(counts.RootCuts, 1, counts.Cuts);
        Assert.InRange(counts.Cuts, counts.LiftedCuts, counts.Separations);
        Assert.Equal((lifts, lifts), (counts.LiftedCuts > 0, counts.LiftTime > TimeSpan.Zero));
        Assert.Equal((diagrams, diagrams), (counts.Diagrams, counts.DiagramRows));
        Assert.Equal(diagrams > 0, counts.DiagramNodes > 0);
    }

    [Theory]
    [InlineData("flow+lift", false)]
    [InlineData("flow+lift@tree", true)]
    [InlineData("target@tree", true)]
    [InlineData("hybrid", true)]
    public void Only_the_tree_methods_cut_below_the_root(string method, bool inTree)
    {
        var options = new SolveOptions { Method = method, NodeLimit = 20, Width = 50 };
        SolveResult result = Solver.Solve(Knapsacks(new Random(2), 18, rows: 5), options);

        Assert.True(result.Nodes > 1);
        Assert.Equal(inTree, result.Statistics.Cuts > result.Statistics.RootCuts);
    }

    [Fact]
    public void A_cover_method_says_so_if_the_model_has_no_row_for_it()
    {
        Model model = RandomModels.Binaries(2);
        model.AddRow(new ConeRow(null, [], 1, [new NormEntry([new Term(0, 1), new Term(1, 1)])], 1));
        var notes = new Notes();

        Assert.Equal(SolveStatus.Optimal, Solver.Solve(model, new SolveOptions { Method = "cover" }, notes).Status);
        Assert.Contains(notes, note => note.Contains("no SOC-K row", StringComparison.Ordinal));
    }

    [Fact]
    public void A_solve_that_is_stopped_while_building_ends_with_its_reason()
    {
        Model model = Knapsacks(new Random(3), 60, rows: 20);
        var options = new SolveOptions { Method = "target", Width = 1_000_000 };
        SolveResult timed = Solver.Solve(model, options with { TimeLimit = TimeSpan.FromMilliseconds(30) });
        SolveResult cancelled = Solver.Solve(model, options, cancellationToken: new CancellationToken(true));

        Assert.Equal((SolveStatus.TimeLimit, 0), (timed.Status, timed.Statistics.Diagrams));
        Assert.Equal((SolveStatus.Interrupted, 0), (cancelled.Status, cancelled.Statistics.Diagrams));
    }

    private static SolveOptions RootOnly(string method) => new() { Method = method, NodeLimit = 1 };

    private static Model Knapsacks(Random random, int variables, int rows)
    {
        Model model = RandomModels.Binaries(variables);
        Term[] Draw() => [.. Enumerable.Range(0, variables).Select(j => new Term(j, random.Next(1, 100)))];
        for (int row = 0; row < rows; row++)
        {
            IEnumerable<NormEntry> norm = Draw().Select(term => new NormEntry([term]));
            model.AddRow(new ConeRow(null, Draw(), 2, norm, 40 * variables));
        }

        model.Objective = new Objective(ObjectiveSense.Maximize, Draw());
        return model;
    }

    private sealed class Notes : List<string>, IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => Add(value.Note ?? "");
    }
}
