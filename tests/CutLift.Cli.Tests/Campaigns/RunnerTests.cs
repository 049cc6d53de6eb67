using System.Diagnostics;
using System.Globalization;
using CutLift.Cli.Campaigns;
using CutLift.Solving;

namespace CutLift.Tests.Campaigns;

/// <summary>A shell script stands in for the solver; its <c>$2</c> is the model and its <c>$4</c> the method.</summary>
public class RunnerTests
{
    private const string Answer = """
        echo '{"status":"'$4'","objective":7,"gap":null,"sense":"maximize","later":1,"statistics":{"cuts":3}}'
        """;

    [UnixFact]
    public void A_result_carries_the_solvers_figures_and_the_cost_of_the_process()
    {
        RunResult result = Execute($"sleep 0.3; {Answer}")!;
        Assert.Equal(("optimal", "maximize", 7, 3), (result.Status, result.Sense, result.Objective, result["cuts"]));
        Assert.Equal(["cuts", "objective", "peakMegabytes", "wallSeconds"], result.Figures.Keys.Order());
    }

    [UnixFact]
    public void A_crash_a_bad_file_and_garbage_become_results()
    {
        Assert.Equal(("crashed", "Exit code 137."), Ending("kill -9 $$"));
        Assert.Equal(("badInput", "m:3: no"), Ending("echo 'm:3: no' >&2; exit 2"));
        Assert.Equal(("crashed", "It printed no result."), Ending("echo '{\"status\":'"));

        static (string, string) Ending(string script) => Execute(script) is RunResult result
            ? (result.Status, result.Message)
            : default;
    }

    [UnixFact]
    public void A_hang_is_killed_after_the_limit_and_the_grace()
    {
        var runner = new Runner(new SolveOptions { TimeLimit = TimeSpan.FromSeconds(0.1) })
        {
            Launcher = ["sh", "-c", "sleep 600; true", "sh"],
            Grace = TimeSpan.FromSeconds(0.1),
        };
        Assert.Equal("killed", runner.Execute(new Run("m", "m", "x"), CancellationToken.None)?.Status);
    }

    [UnixFact]
    public void An_interrupted_run_has_no_result()
    {
        Assert.Null(Execute(Answer, method: "interrupted"));
        Assert.Null(Execute("kill -TERM $$"));
    }

    [UnixFact]
    public void Stopping_a_campaign_ends_the_runs_under_way_and_records_none_of_them()
    {
        using var scratch = new ScratchFolder();
        using var stop = new CancellationTokenSource();
        string pid = scratch.PathOf("pid");
        Runner runner = Scripted(
            $"""[ $4 = slow ] && echo $$ > "$2" && exec sleep 600; until [ -s "$2" ]; do sleep 0.01; done; {Answer}""");
        List<string> recorded = [];
        LocalScheduler.RunAll(
            [new Run("m", pid, "slow"), new Run("m", pid, "quick"), new Run("m", pid, "waiting")],
            jobs: 2,
            runner,
            result =>
            {
                recorded.Add(result.Method);
                stop.Cancel();
            },
            stop.Token);
        Assert.Equal(["quick"], recorded);
        Assert.Throws<ArgumentException>(
            () => Process.GetProcessById(int.Parse(File.ReadAllText(pid), CultureInfo.InvariantCulture)));
    }

    [UnixFact]
    public void A_result_that_cannot_be_recorded_stops_the_campaign_with_that_error()
    {
        Run[] runs = [new("m", "m", "slow"), new("m", "m", "quick")];
        Runner runner = Scripted($"[ $4 = slow ] && exec sleep 600; {Answer}");
        Assert.Throws<IOException>(
            () => LocalScheduler.RunAll(runs, 2, runner, _ => throw new IOException("full"), CancellationToken.None));
    }

    private static Runner Scripted(string script) => new(new SolveOptions()) { Launcher = ["sh", "-c", script, "sh"] };

    private static RunResult? Execute(string script, string method = "optimal") =>
        Scripted(script).Execute(new Run("m", "m", method), CancellationToken.None);
}
