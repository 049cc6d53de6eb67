using System.Xml.Linq;
using CutLift.Cli.Campaigns;
using CutLift.Tests.Campaigns;
using static CutLift.Tests.Campaigns.Recorded;

namespace CutLift.Tests.Commands;

public sealed class ReportCommandTests : IDisposable
{
    private const string Odd = "<script>模型&";

    private readonly ScratchFolder scratch = new();

    private string Out => scratch.PathOf("out");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_page_holds_its_plots_and_faults_and_keeps_names_as_text()
    {
        RecordThreeMethods();
        Tool report = Tool.Run("report", Out);
        string page = File.ReadAllText(scratch.PathOf("out/report.html"));
        Assert.Equal(0, report.ExitCode);
        Assert.Contains("Contradictions on 1 model", report.Output, StringComparison.Ordinal);
        Assert.Contains("Contradictions on 1 model", page, StringComparison.Ordinal);
        Assert.Contains("&lt;script&gt;", page, StringComparison.Ordinal);
        Assert.All(
            ["<script", "src=", "href=", "@import"],
            text => Assert.DoesNotContain(text, page, StringComparison.Ordinal));
        string[] plots = Directory.GetFiles(Out, "*.svg");
        Assert.Equal(3, plots.Length);
        Assert.All(plots, plot => Assert.Contains(File.ReadAllText(plot), page, StringComparison.Ordinal));
        Assert.Distinct(
            plots.SelectMany(plot => XDocument.Load(plot).Descendants().Attributes("id")).Select(id => id.Value));
        Assert.Superset(new HashSet<string> { Odd, "y", "z", "Final gap" }, Words("profile.svg"));
    }

    [Fact]
    public void The_user_picks_the_scatter_plots_methods()
    {
        RecordThreeMethods();
        Tool.Run("report", Out, "--scatter", "z,y");
        Assert.Superset(new HashSet<string> { "z: time (s)", "y: time (s)" }, Words("scatter-time.svg"));
        Tool.Run("report", Out, "--scatter", "z,w").AssertRefused("--scatter needs two of");
    }

    [Fact]
    public void A_campaign_without_results_has_a_report()
    {
        scratch.Bench([scratch.Model("a.lp")], ["x", "y"]);
        Assert.StartsWith("1 model, 2 methods, 0 of 2 runs", Tool.Run("report", Out).Output, StringComparison.Ordinal);
        Assert.Contains("Models", Words("profile.svg"));
    }

    [Fact]
    public void A_folder_without_a_campaign_is_refused() =>
        Tool.Run("report", scratch.Root).AssertRefused("has no campaign.json");

    private HashSet<string> Words(string plot) =>
        [.. XDocument.Load(Path.Combine(Out, plot)).DescendantNodes().OfType<XText>().Select(text => text.Value)];

    private void RecordThreeMethods() => scratch.Bench(
        [scratch.Model("a.lp")],
        [Odd, "y", "z"],
        Result("a", Odd, "optimal", ("objective", 10), ("rootBound", 12), ("seconds", 0)),
        Result("a", "y", "timeLimit", ("objective", 11), ("rootBound", 13), ("gap", 0.1), ("seconds", 60)),
        Result("a", "z", RunResult.Crashed) with { Message = Odd });
}
