using CutLift.Cli.Campaigns;
using CutLift.Formats;
using static CutLift.Tests.Campaigns.Recorded;

namespace CutLift.Tests.Campaigns;

public sealed class CampaignFolderTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    private string Out => scratch.PathOf("out");

    private string Csv => scratch.PathOf("out/results.csv");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Results_cut_short_at_any_byte_give_exactly_their_whole_lines()
    {
        RunResult failure = Result("é,b", "x", RunResult.Crashed) with { Message = "two\nlines, \"quoted\"" };
        scratch.Bench([scratch.Model("a.lp"), scratch.Model("é,b.lp")], ["x"], Result("a", "x", "optimal"), failure);
        byte[] whole = File.ReadAllBytes(Csv);
        string[] names = ["a", "é,b"];
        for (int length = 0; length <= whole.Length; length++)
        {
            File.WriteAllBytes(Csv, whole[..length]);
            int lines = whole[..length].Count(value => value == '\n');
            Assert.Equal(names.Take(lines - 1), Campaign.Read(Out).Results.Select(result => result.Instance));
        }
    }

    [Fact]
    public void A_half_written_run_is_made_again_on_a_line_of_its_own()
    {
        string[] files = [scratch.Model("a.lp"), scratch.Model("b.lp")];
        scratch.Bench(files, ["x"], Result("a", "x", "optimal"));
        File.AppendAllText(Csv, "b,x,optimal,maximize,12");
        List<Run> runs = scratch.Bench(files, ["x"], Result("b", "x", "optimal", ("bound", 123)));
        Assert.Equal("b", Assert.Single(runs).Instance);
        Assert.Equal([null, 123], Campaign.Read(Out).Results.Select(result => result.Bound));
    }

    [Fact]
    public void Added_models_and_methods_leave_only_the_new_runs()
    {
        string[] files = [scratch.Model("a.lp"), scratch.Model("b.lp")];
        scratch.Bench(files[..1], ["x"], Result("a", "x", "optimal"));
        List<Run> runs = scratch.Bench(files, ["x", "y"]);
        Assert.Equal(["a y", "b x", "b y"], runs.Select(run => $"{run.Instance} {run.Method}"));
    }

    [Fact]
    public void Models_of_one_name_stay_apart_and_keep_their_names()
    {
        string[] files = [.. ((string[])["p/m.lp", "q/m.lp", "r/n.lp", "r/n.mps.gz"]).Select(scratch.Model)];
        Assert.Equal(["p/m", "q/m", "n.lp", "n.mps.gz"], scratch.Bench(files, ["x"]).Select(run => run.Instance));
        Assert.Equal("k", scratch.Bench([scratch.Model("p/k.lp")], ["x"])[0].Instance);
        List<Run> later = scratch.Bench([scratch.Model("q/k.lp"), scratch.Model("p/k.lp")], ["x"]);
        Assert.Equal(["q/k", "k"], later.Select(run => run.Instance));
    }

    [Fact]
    public void A_moved_model_keeps_its_results()
    {
        scratch.Bench([scratch.Model("old/a.lp")], ["x"], Result("a", "x", "optimal"));
        Directory.Move(scratch.PathOf("old"), scratch.PathOf("new"));
        Assert.Empty(scratch.Bench([Path.GetFullPath(scratch.PathOf("new/a.lp"))], ["x"]));
    }

    [Fact]
    public void A_changed_model_is_refused_unless_it_could_never_be_read()
    {
        string[] files = [scratch.Model("a.lp"), scratch.Model("b.lp")];
        scratch.Bench(files, ["x"], Result("a", "x", "optimal"), Result("b", "x", RunResult.BadInput));
        scratch.Write("b.lp", "mended");
        Assert.Equal("b", Assert.Single(scratch.Bench(files, ["x"])).Instance);
        scratch.Write("a.lp", "changed");
        AssertRefused("a.lp:0: has changed", () => scratch.Bench(files, ["x"]));
        Assert.Single(Campaign.Read(Out).Results);
    }

    [Fact]
    public void Other_settings_are_refused_by_name()
    {
        scratch.Bench([scratch.Model("a.lp")], ["x"], Result("a", "x", "optimal"));
        AssertRefused(
            "--time-limit 60 then, --time-limit 5 now", () => CampaignFolder.Open(Out, ["--time-limit", "5"]));
    }

    [Fact]
    public void A_folder_in_use_is_refused_but_can_be_read()
    {
        scratch.Bench([scratch.Model("a.lp")], ["x"], Result("a", "x", "optimal"));
        using var first = CampaignFolder.Open(Out, Settings);
        AssertRefused("in use", () => CampaignFolder.Open(Out, Settings));
        Assert.Single(Campaign.Read(Out).Results);
    }

    [Fact]
    public void Results_that_are_no_campaigns_are_left_alone()
    {
        scratch.Model("out/results.csv");
        AssertRefused("has no campaign.json", () => scratch.Bench([scratch.Model("a.lp")], ["x"]));
        Assert.Equal("out/results.csv", File.ReadAllText(Csv));
    }

    [Theory]
    [InlineData("campaign.json", "{\"format\": 2, \"models\": 7}", "has format 2")]
    [InlineData("campaign.json", "{\"format\": 1}", "is damaged")]
    [InlineData("campaign.json", "", "is damaged")]
    [InlineData("results.csv", "instance,status\n", "results.csv:1: has no column 'method'")]
    [InlineData("results.csv", "instance,method,status,gap\na,x,optimal,wide\n", ":2: gap needs a number")]
    [InlineData("results.csv", "instance,method,status\na,x\n", ":2: has 2 cells")]
    [InlineData("results.csv", "instance,method,status\na,x,optimal\na,x,optimal\n", "is recorded twice")]
    [InlineData("results.csv", "instance,method,status\nb,x,optimal\n", "is no run of this campaign")]
    public void A_newer_or_damaged_folder_is_refused(string file, string text, string cause)
    {
        scratch.Bench([scratch.Model("a.lp")], ["x"]);
        scratch.Write($"out/{file}", text);
        Tool.Run("report", Out).AssertRefused(cause);
    }

    [Fact]
    public void Columns_are_read_by_name_and_unknown_ones_are_kept()
    {
        string[] files = [scratch.Model("a.lp")];
        scratch.Bench(files, ["x"]);
        scratch.Write("out/results.csv", "later,objective,status,method,instance\n\"u,v\",-7.5,optimal,x,a\n");
        scratch.Bench(files, ["y"], Result("a", "y", "timeLimit"));
        RunResult first = Campaign.Read(Out).Results[0];
        Assert.Equal(("a", -7.5, "u,v"), (first.Instance, first.Objective, first.OtherCells["later"]));
    }

    [Theory]
    [InlineData("=1+1")]
    [InlineData("-x")]
    [InlineData("@SUM(A1)")]
    [InlineData("'quoted'")]
    public void A_name_is_no_formula_and_reads_back_as_it_was(string name)
    {
        scratch.Bench([scratch.Model($"{name}.lp")], ["x"], Result(name, "x", "optimal"));
        Assert.StartsWith($"'{name},", File.ReadAllLines(Csv)[1], StringComparison.Ordinal);
        Assert.Equal(name, Campaign.Read(Out).Results[0].Instance);
    }

    private static void AssertRefused(string cause, Func<object> action) =>
        Assert.Contains(cause, Assert.Throws<InputException>(action).Message, StringComparison.Ordinal);
}
