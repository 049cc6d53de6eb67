using CutLift.Cli.Ampl;
using CutLift.Cli.Commands;
using CutLift.Cli.Processes;

namespace CutLift.Tests.Commands;

public sealed class AmplCallTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    private static NlText Budget => NlText.Binaries(3)
        .Row($"o0 {NlText.Sum(0, 4, 3, 2)} o39 {NlText.Sum(0, 9, 16, 4)}", upper: 13)
        .Objective(NlText.Sum(0, 5, 6, 2), maximize: true);

    private string Answer => folder.PathOf("a.b.sol");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_version_has_a_dotted_number() =>
        Assert.Matches(@"^CutLift \d+\.\d+\.\d+\S*\s$", Tool.Run("-v").Output);

    [Theory]
    [InlineData("a.b")]
    [InlineData("a.b.nl")]
    public void The_answer_is_written_beside_the_stub_and_check_reads_it(string stub)
    {
        File.WriteAllText(folder.PathOf("a.b.nl"), Budget.ToString());
        var run = Tool.Run(folder.PathOf(stub), "-AMPL");
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains("Route: ", run.Output, StringComparison.Ordinal);
        Assert.EndsWith(
            ", optimal solution; objective 11\n\nOptions\n3\n1\n1\n0\n1\n0\n3\n3\n1\n1\n0\nobjno 0 0\n",
                File.ReadAllText(Answer));
        Assert.Equal("feasible\nobjective: 11\n",
            Tool.Run("check", folder.PathOf("a.b.nl"), Answer).Output.ReplaceLineEndings("\n"));
    }

    [Fact]
    public void Each_status_has_its_code_and_exits_with_0()
    {
        AssertAnswer(Budget.Row("o0 v0 o0 v1 v2", lower: 3).ToString(), [], "infeasible problem", 0, 200);
        AssertAnswer(
            new NlText([(0, double.PositiveInfinity)], 0).Objective("v0", true).ToString(), [], "unbounded", 0, 300);
        AssertAnswer(Budget.ToString(), ["time_limit=0"], "time limit, no solution found", 0, 472);
        AssertAnswer($"{Budget}x1\n2 1\n", ["time_limit=0"], "time limit, feasible solution; objective 2", 3, 402);
    }

    [Fact]
    public void Values_that_are_all_the_same_are_not_repaired()
    {
        Assert.DoesNotContain("The start", Call($"{Budget}x3\n0 1\n1 1\n2 1\n").Output, StringComparison.Ordinal);
        Assert.Contains(
            "The start is", Call($"{Budget.Row("v2", upper: 0)}x1\n2 1\n").Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("time_limit=1e-05 threads=2.0 quiet=True", "--time-limit=1e-05 --threads=2 --quiet")]
    [InlineData("gap 0.1 seed = 3 width= 9 quiet json 0", "--gap=0.1 --seed=3 --width=9 --quiet")]
    [InlineData(
        "method=\"scip\" start='my start.sol' lp/pricing=d", "--method=scip --start=my start.sol --scip=lp/pricing=d")]
    [InlineData("time_limit=5 gap=1 time_limit=Inf gap=None node-limit=1e6", "--node-limit=1000000")]
    public void Options_are_read_as_each_tool_writes_them(string text, string flags)
    {
        var options = new AmplOptions(new SolveCommand());
        options.AddText(text);
        Assert.Equal(flags, string.Join(' ', options.Flags));
    }

    [Theory]
    [InlineData("timelim=3", "There is no option 'timelim'. The options are time_limit, node_limit")]
    [InlineData("time_limit=soon", "time_limit needs a number of at least 0, not 'soon'")]
    [InlineData("gap", "The option gap needs a value")]
    [InlineData("quiet=perhaps", "quiet needs true or false")]
    public void A_bad_option_is_refused_by_its_own_name(string option, string cause)
    {
        Call(Budget.ToString(), option).AssertRefused(cause);
        Assert.False(File.Exists(Answer));
    }

    [Fact]
    public void A_refusal_has_an_exit_code_so_that_Pyomo_shows_it() =>
        Call(Budget.Row("o44 o0 v0 v1", upper: 2).ToString()).AssertRefused("row 'c2' has the function exp");

    [Theory]
    [InlineData("flags : sse2 avx avx2", "")]
    [InlineData("flags : avx avx2 bmi1 bmi2 f16c fma abm movbe avx512f", "-v3")]
    [InlineData("flags : avx avx2 bmi1 bmi2 f16c fma abm movbe avx512f avx512bw avx512cd avx512dq avx512vl", "-v4-v3")]
    public void A_native_program_hands_over_only_to_what_the_processor_runs(string flags, string endings) =>
        Assert.Equal(endings, string.Concat(WidestProgram.EndingsFor(flags)));

    private Tool Call(string model, params string[] options)
    {
        File.WriteAllText(folder.PathOf("a.b.nl"), model);
        return Tool.Run([folder.PathOf("a.b.nl"), "-AMPL", .. options]);
    }

    private void AssertAnswer(string model, string[] options, string message, int values, int code)
    {
        Assert.Equal(0, Call(model, options).ExitCode);
        string[] lines = File.ReadAllLines(Answer);
        Assert.Contains(message, lines[0], StringComparison.Ordinal);
        Assert.Equal(($"{values}", $"objno 0 {code}", 12 + values), (lines[10], lines[^1], lines.Length));
    }
}
