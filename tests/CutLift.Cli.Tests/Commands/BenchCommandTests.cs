using CutLift.Cli.Campaigns;

namespace CutLift.Tests.Commands;

public sealed class BenchCommandTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    private string Out => scratch.PathOf("out");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_campaign_records_a_bad_file_goes_on_resumes_and_checks_its_reference()
    {
        // Maximise 3a + 2b + 2c with 2a + 2b + 2c + ‖(a, b, c)‖ ≤ 6: any two fit, so the optimum is 5.
        scratch.Write("good.txt", "3 1\n1\n3 2 2\n6\n2 2 2\n1 1 1\n");
        scratch.Write("bad.txt", "3 1\nnonsense\n");
        string[] bench = ["bench", scratch.Root, "--out", Out, "--time-limit", "60", "--jobs", "2"];

        Assert.Equal(0, Tool.Run(bench).ExitCode);
        RunResult[] results = [.. Campaign.Read(Out).Results.OrderBy(result => result.Instance)];
        Assert.Equal([("badInput", null), ("optimal", 5)], results.Select(result => (result.Status, result.Objective)));
        Assert.Contains("bad.txt:2:", results[0].Message, StringComparison.Ordinal);
        Assert.True(results[1].Maximizes && results[1].WallSeconds > results[1].Seconds);

        Tool wrong = Tool.Run([.. bench, "--reference", scratch.Write("r.csv", "instance,objective,bound\ngood,6,\n")]);
        Assert.Equal(1, wrong.ExitCode);
        Assert.StartsWith("0 runs to do, 2 done before", wrong.Error, StringComparison.Ordinal);
        Assert.All(
            [wrong.Output, File.ReadAllText(scratch.PathOf("out/results.csv"))],
            text => Assert.Contains("the reference has a solution of value 6", text, StringComparison.Ordinal));

        scratch.Write("r.csv", "instance,objective,bound\ngood,4,5\n");
        Assert.Equal(0, Tool.Run([.. bench, "--reference", scratch.PathOf("r.csv")]).ExitCode);
        Tool.Run([.. bench, "--seed", "1"]).AssertRefused("--seed 0 then, --seed 1 now");
    }

    [Theory]
    [InlineData("--methods auto,best", "'best' is no method")]
    [InlineData("--jobs 0", "--jobs needs")]
    [InlineData("--time-limt 5", "no option '--time-limt'")]
    [InlineData("--reference absent.csv", "absent.csv:0: no such file")]
    [InlineData("absent.lp", "absent.lp:0: no such file")]
    public void Bad_usage_is_refused_before_the_folder_is_made(string words, string cause)
    {
        Tool.Run(["bench", scratch.Write("m.txt", ""), "--out", Out, .. words.Split(' ')]).AssertRefused(cause);
        Assert.False(Directory.Exists(Out));
    }

    [Fact]
    public void A_campaign_needs_models() => Tool.Run("bench", "--out", Out).AssertRefused("needs model files");
}
