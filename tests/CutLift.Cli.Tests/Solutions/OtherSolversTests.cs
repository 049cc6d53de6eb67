using System.Text.Json;

namespace CutLift.Tests.Solutions;

/// <summary>Solution files of CBC, HiGHS and SCIP, and files that leave variables out.</summary>
public sealed class OtherSolversTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("plain.lp", "plain-cbc.sol", "21.75")]
    [InlineData("plain.lp", "plain-highs.sol", "21.75")]
    [InlineData("quadratic-objective.lp", "quadobjvar.sol", "-11")]
    [InlineData("quadratic-objective.mps", "qmatrixvar.sol", "10")]
    [InlineData("products.opb", "andresultant.sol", "9")]
    public void A_file_of_another_solver_is_checked(string model, string solution, string objective) =>
        Assert.Equal(
            ["feasible", $"objective: {objective}"], Lines(Tool.Run("check", PathOf(model), PathOf(solution))));

    [Theory]
    [InlineData(
        "Optimal - objective value 1\n 0 demand 14 0\n 1 pair 1 0\n"
        + " 1 south 1 0\n** 2 east 1 0\n 3 west 1 0\n 4 extra 0.25 0")]
    [InlineData(
        "Model status\nOptimal\n# Primal solution values\nFeasible\nObjective 1\n# Columns -4\n"
        + "south 1 1\neast 1 2\nwest 1 3\nextra .25 4")]
    [InlineData(
        "Columns\n Index Status Lower Upper Primal Dual Type Name\n"
        + " 1 0 1 1 Integer south\n 2 UB 0 1 1 -9 Integer east\n"
        + " 3 0 1 1 Integer west\n 4 0 inf 0.25 Continuous extra\nRows\n 0 -inf 1 1 pair")]
    public void Rows_marks_and_omitted_zeros_in_those_files_are_understood(string text) => Assert.Equal(
        ["feasible", "objective: 21.75"], Lines(Tool.Run("check", PathOf("plain.lp"), folder.Write("s.sol", text))));

    [Theory]
    [InlineData("Infeasible - objective value 0\n 0 north 0 0", "s.sol:1: the file says that there is no solution")]
    [InlineData("Model status\nInfeasible\n# Primal solution values\nNone", "s.sol:4: the file says that there is no")]
    [InlineData("Model status\nOptimal\n# Columns 3\nnorth 1", "ends before its last column")]
    [InlineData("Optimal - objective value 1\n 0 north 1 0\n 1 nowhere 1 0", "s.sol:3: the model has no variable")]
    [InlineData("Optimal - objective value 1\n 0 north 1", "s.sol:2: expected an index")]
    public void A_file_without_a_whole_solution_is_refused_with_its_line(string text, string cause) =>
        Tool.Run("check", PathOf("plain.lp"), folder.Write("s.sol", text)).AssertRefused(cause);

    [Fact]
    public void Missing_continuous_variables_are_worked_out_only_where_zeros_fail()
    {
        string[] lines = Lines(Tool.Run("check", PathOf("cone.lp"), PathOf("cone-binaries-only.sol")));
        Assert.Equal(["feasible", "objective: 16"], lines[..2]);
        Assert.StartsWith("worked out 3 continuous variables", lines[2], StringComparison.Ordinal);

        string model = folder.Write("m.lp", "Maximize\n a + y\nSubject To\n a + y <= 3\nBinaries\n a\nEnd\n");
        Assert.Equal(["feasible", "objective: 1"], Lines(Tool.Run("check", model, folder.Write("s.sol", "a 1"))));
    }

    [Theory]
    [InlineData("a 1\nb 1\nc 1")]
    [InlineData("a 1\nb 1\nt 3")]
    public void No_values_are_made_up_for_a_point_that_none_can_mend(string text) =>
        Assert.Equal(1, Tool.Run("check", PathOf("cone.lp"), folder.Write("s.sol", text)).ExitCode);

    [Theory]
    [InlineData("assignment.lp", "assignment-partial.sol", "completed", 19)]
    [InlineData("cone.lp", "cone-binaries-only.sol", "completed", 16)]
    [InlineData("plain.lp", "plain-cbc.sol", null, 21.75)]
    public void A_start_is_taken_up_and_the_log_says_if_it_was_completed(
        string model, string start, string? verb, double value)
    {
        var run = Tool.Run(
            "solve", PathOf(model), "--start", PathOf(start), "--json", "--gap", "1e9", "--without", "heuristics");
        Assert.Equal(verb is not null, run.Error.Contains($"The start is {verb}", StringComparison.Ordinal));
        Assert.Equal(value, JsonDocument.Parse(run.Output).RootElement.GetProperty("objective").GetDouble(), 1e-6);
    }

    private static string[] Lines(Tool run) => run.Output.TrimEnd().Split(Environment.NewLine);

    private static string PathOf(string name) => Repository.PathOf("tests", "CutLift.Cli.Tests", "Solutions", name);
}
