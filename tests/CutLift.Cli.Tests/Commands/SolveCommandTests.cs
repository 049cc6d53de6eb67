using System.Text.Json;

namespace CutLift.Tests.Commands;

public sealed class SolveCommandTests : IDisposable
{
    // Maximise 5·x1 + 6·x2 + 2·x3 with 4·x1 + 3·x2 + 2·x3 + √(9·x1 + 16·x2 + 4·x3) ≤ 12: x1 and x2 fill it exactly.
    private const string Knapsack = "3 1\n1\n5 6 2\n12\n4 3 2\n3 4 2\n";

    private readonly ScratchFolder folder = new();

    private string Model => folder.Write("model.txt", Knapsack);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("1", "LP and tree")]
    [InlineData("2", "(summed over threads)")]
    public void The_summary_takes_no_sum_over_threads_from_the_wall_clock(string threads, string ending) =>
        Assert.Contains(ending, Tool.Run("solve", Model, "--threads", threads).Output, StringComparison.Ordinal);

    [Fact]
    public void An_unknown_flag_before_the_model_is_named_and_the_model_is_not_blamed()
    {
        var run = Tool.Run("solve", "--time-limt", Model);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains("'--time-limt'", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Json_is_one_object_with_the_fields_of_the_contract()
    {
        var run = Tool.Run("solve", Model, "--json");
        JsonElement result = JsonDocument.Parse(run.Output).RootElement;
        Assert.Equal((0, "optimal"), (run.ExitCode, result.GetProperty("status").GetString()));
        Assert.Equal(
            [11, 11, 0, 1],
            ((string[])["objective", "bound", "gap", "nodes"]).Select(name => result.GetProperty(name).GetDouble()));
        Assert.True(result.GetProperty("rootBound").GetDouble() >= 11 && result.GetProperty("seconds").GetDouble() > 0);
        Assert.Equal("""{"x1":1,"x2":1,"x3":0}""", result.GetProperty("solution").GetRawText());
        Assert.Contains("3 variables", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Figures_that_do_not_exist_are_null_and_no_solution_is_written()
    {
        string impossible = folder.Write("impossible.txt", Knapsack.Replace("12", "-1", StringComparison.Ordinal));
        var run = Tool.Run("solve", impossible, "--json", "--solution", folder.PathOf("out.sol"));
        JsonElement result = JsonDocument.Parse(run.Output).RootElement;
        Assert.Equal((0, "infeasible"), (run.ExitCode, result.GetProperty("status").GetString()));
        Assert.All(
            (string[])["objective", "bound", "gap", "solution"],
            name => Assert.Equal(JsonValueKind.Null, result.GetProperty(name).ValueKind));
        Assert.False(File.Exists(folder.PathOf("out.sol")));
    }

    [Fact]
    public void A_written_solution_passes_the_check_and_serves_as_a_start()
    {
        string solution = folder.PathOf("out.sol");
        var run = Tool.Run("solve", Model, "--quiet", "--solution", solution);
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Equal(0, Tool.Run("check", Model, solution).ExitCode);
        Assert.Contains(
            "Objective  11",
            Tool.Run("solve", Model, "--start", solution, "--time-limit", "0").Output,
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_start_that_is_not_feasible_is_set_aside_with_a_note()
    {
        var run = Tool.Run("solve", Model, "--start", folder.Write("all.sol", "x1 1\nx2 1\nx3 1\n"));
        Assert.Contains("violates 'c1'", run.Error, StringComparison.Ordinal);
        Assert.Contains("Objective  11", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void The_log_of_scip_goes_to_standard_error()
    {
        var run = Tool.Run("solve", Model, "--json", "--method", "scip", "--scip", "display/verblevel=4");
        Assert.Contains("SCIP Status", run.Error, StringComparison.Ordinal);
        Assert.Equal(11, JsonDocument.Parse(run.Output).RootElement.GetProperty("objective").GetDouble());
    }

    [Fact]
    public void The_example_of_the_readme_is_solved_with_a_diagram()
    {
        var run = Tool.Run("solve", Repository.PathOf("examples", "projects.lp"), "--json");
        JsonElement result = JsonDocument.Parse(run.Output).RootElement;
        Assert.Equal(127, result.GetProperty("objective").GetDouble());
        Assert.Equal(1, result.GetProperty("statistics").GetProperty("diagramRows").GetInt32());
    }

    [Theory]
    [InlineData("--time-limit", "soon", "--time-limit needs a number")]
    [InlineData("--time-limit", "-1", "--time-limit needs a number")]
    [InlineData("--gap", "0,1", "--gap needs a number")]
    [InlineData("--node-limit", "0", "--node-limit needs a whole number")]
    [InlineData("--threads", "0", "--threads needs a whole number")]
    [InlineData("--method", "magic", "no method 'magic'")]
    [InlineData("--scip", "lp/pricing", "NAME=VALUE")]
    [InlineData("--scip", "no/such=1", "no parameter 'no/such'")]
    [InlineData("--scip", "limits/gap=many", "'limits/gap' cannot be 'many'")]
    [InlineData("--scip", "display/verblevel=99", "'display/verblevel' cannot be '99'")]
    [InlineData("--solution", "no/such/folder/out.sol", "its folder does not exist")]
    [InlineData("--start", "missing.sol", "missing.sol:")]
    [InlineData("--colour", "red", "--colour")]
    public void A_bad_flag_gets_one_line_and_exit_code_2(string flag, string value, string cause) =>
        Tool.Run("solve", Model, flag, value).AssertRefused(cause);

    [Theory]
    [InlineData("", "bad.txt:")]
    [InlineData("3 1\n1\n5 6 2\n12\n4 3", "bad.txt:5:")]
    [InlineData("3 1\n1\n5 six 2\n", "bad.txt:3:")]
    public void A_bad_file_gets_one_line_and_exit_code_2(string text, string cause) =>
        Tool.Run("solve", folder.Write("bad.txt", text)).AssertRefused(cause);
}
