using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving;

public class LimitTests
{
    private static readonly Model Hard = new InstanceGenerator(InstanceFamily.Knapsack, 30, 8, 3, 0.5).Draw(4);
    private static readonly Lazy<SolveResult> Solved = new(() => Solver.Solve(Hard));

    public static TheoryData<string, bool> Searches => new()
    {
        { "auto", false }, { "auto", true }, { "scip", false }, { "flow+lift", false },
    };

    [Theory]
    [MemberData(nameof(Searches))]
    public void No_time_at_all_ends_at_the_time_limit_with_the_start(string method, bool insideScip)
    {
        SolveOptions options =
            Options(method, insideScip) with { TimeLimit = TimeSpan.Zero, Start = Solved.Value.Solution };
        SolveResult result = Solver.Solve(Hard, options);
        Assert.Equal((SolveStatus.TimeLimit, Solved.Value.Objective), (result.Status, result.Objective));
        AssertTrueBounds(result);
    }

    [Theory]
    [MemberData(nameof(Searches))]
    public void The_root_alone_gives_a_true_bound(string method, bool insideScip)
    {
        SolveResult result =
            Solver.Solve(Hard, Options(method, insideScip) with { NodeLimit = 1, Without = Ingredients.Heuristics });
        Assert.Equal((SolveStatus.NodeLimit, 1), (result.Status, result.Nodes));
        Assert.True(result.RootBound >= result.Bound - 1e-6 && result.Bound >= Solved.Value.Objective);
    }

    [Theory]
    [MemberData(nameof(Searches))]
    public void A_gap_limit_is_met_when_the_solve_says_so(string method, bool insideScip)
    {
        SolveResult result = Solver.Solve(Hard, Options(method, insideScip) with { GapLimit = 0.9 });
        Assert.Equal(SolveStatus.GapLimit, result.Status);
        Assert.InRange(result.Gap!.Value, 1e-9, 0.9);
    }

    [Theory]
    [MemberData(nameof(Searches))]
    public void Cancelling_keeps_the_best_solution_and_a_true_bound(string method, bool insideScip)
    {
        using var cancellation = new CancellationTokenSource();
        var progress = new Callback(report =>
        {
            if (report.Objective is not null)
            {
                cancellation.Cancel();
            }
        });
        SolveResult result = Solver.Solve(Hard, Options(method, insideScip), progress, cancellation.Token);
        Assert.Equal(SolveStatus.Interrupted, result.Status);
        Assert.Empty(Checker.Check(Hard, result.Solution!));
        AssertTrueBounds(result);
    }

    [Theory]
    [MemberData(nameof(Searches))]
    public void An_exception_in_a_callback_comes_out_as_itself(string method, bool insideScip)
    {
        var thrown = new FormatException();
        var progress = new Callback(report => _ = report.Objective is null ? 0 : throw thrown);
        Assert.Same(
            thrown, Assert.Throws<FormatException>(() => Solver.Solve(Hard, Options(method, insideScip), progress)));
    }

    [Theory]
    [MemberData(nameof(Searches))]
    public void An_exception_in_a_recursion_comes_out_as_itself(string method, bool insideScip)
    {
        Model model = RandomModels.Binaries(4);
        model.AddRow(RecursionRow.Of(null, [0, 1, 2, 3], new Failing()));
        Assert.Throws<DivideByZeroException>(() => Solver.Solve(model, Options(method, insideScip)));
    }

    [Theory]
    [MemberData(nameof(Searches))]
    public void Cancelling_inside_the_building_of_a_diagram_ends_the_solve(string method, bool insideScip)
    {
        using var cancellation = new CancellationTokenSource();
        var endless = new Cancelling(cancellation);
        Model model = RandomModels.Binaries(60);
        model.AddRow(RecursionRow.Of(null, [.. Enumerable.Range(0, 60)], endless));
        model.Maximize(Expression.Sum(model.Variables));
        SolveResult result = Solver.Solve(model, Options(method, insideScip), null, cancellation.Token);
        Assert.Equal(SolveStatus.Interrupted, result.Status);
        Assert.InRange(endless.Decisions, Cancelling.Patience, 3 * Cancelling.Patience);
    }

    [Fact]
    public void One_thread_repeats_its_search_node_for_node_beside_other_solves()
    {
        var runs = Enumerable.Range(0, 4).AsParallel().Select(run => Solver.Solve(Hard, Options("auto", run % 2 == 0)));
        Assert.Equal(
            2, runs.Select(result => (result.Objective, result.Nodes, result.Statistics.Cuts)).Distinct().Count());
    }

    [Theory]
    [InlineData("auto", 1, SolveStatus.Unbounded)]
    [InlineData("scip", 1, SolveStatus.Unbounded)]
    [InlineData("auto", 0.4, SolveStatus.Infeasible)]
    [InlineData("scip", 0.4, SolveStatus.Infeasible)]
    public void An_unbounded_relaxation_is_settled_one_way_or_the_other(
        string method, double radius, SolveStatus expected)
    {
        var model = new Model();
        (Variable x, Variable free) = (model.AddBinary(), model.AddContinuous(0, double.PositiveInfinity));
        model.Add(Expression.Norm(x - 0.5) <= radius);
        model.Maximize(free);
        SolveResult result = Solver.Solve(model, new SolveOptions { Method = method });
        Assert.Equal((expected, null, null), (result.Status, result.Objective, result.Bound));
    }

    [Fact]
    public void The_debug_mode_catches_a_cut_that_loses_the_known_solution()
    {
        Model model = RandomModels.Binaries(2);
        (var row, var box) = (new LinearRow("pair", [new(0, 1), new(1, 1)], 0, 2), new Box(model));
        var cut = new CutLift.Cuts.Local.CutBuffer();
        cut.Start(1, rightSide: 0);
        cut.Add(0, 1);
        box.Fix(1, 0);
        new KnownSolution([1, 1]).CheckCut(row, [0, 1], box, cut);
        box.Fix(1, 1);
        var lost = Assert.Throws<SolverException>(() => new KnownSolution([1, 1]).CheckCut(row, [0, 1], box, cut));
        Assert.Contains("'pair'", lost.Message, StringComparison.Ordinal);
    }

    private static SolveOptions Options(string method, bool insideScip) => new()
    {
        Method = method,
        ScipParameters = insideScip ? new Dictionary<string, string> { ["display/verblevel"] = "0" } : [],
    };

    private static void AssertTrueBounds(SolveResult result) => Assert.False(result.Bound < Solved.Value.Objective);

    private sealed class Callback(Action<SolveProgress> action) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => action(value);
    }

    /// <summary>At most half the variables, with a state for every prefix. It soon cancels the solve.</summary>
    private sealed class Cancelling(CancellationTokenSource cancellation) : IRecursion<long>
    {
        public const int Patience = 100_000;

        public int Decisions { get; private set; }

        public long Start => 0;

        public bool TryDecide(long state, int position, bool value, out long following)
        {
            if (++Decisions == Patience)
            {
                cancellation.Cancel();
            }

            following = state | ((value ? 1L : 0) << position);
            return true;
        }

        public bool Accepts(long state) => long.PopCount(state) <= 30;
    }

    private sealed class Failing : IRecursion<int>
    {
        public int Start => 0;

        public bool TryDecide(int state, int position, bool value, out int following) => (following = 1 / state) > 0;

        public bool Accepts(int state) => true;
    }
}
