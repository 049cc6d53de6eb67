using System.CommandLine;
using CutLift.Cli.Campaigns;
using CutLift.Cli.Exits;
using CutLift.Cli.Flags;
using CutLift.Cli.Reports;
using CutLift.Formats;

namespace CutLift.Cli.Commands;

/// <summary><c>cutlift report</c>: prints a campaign's tables, and writes its page and its plots.</summary>
internal static class ReportCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "The folder that bench wrote." };
        Option<string> scatter = Flag.Of("--scatter", "A,B", "The scatter plots' methods (default: the first two).");
        var command = new Command("report", "Sum up a campaign, and write report.html with its tables and plots.")
        {
            folder, scatter,
        };
        command.SetAction(parsed =>
            Run(parsed.GetRequiredValue(folder), parsed.GetValue(scatter), parsed.InvocationConfiguration));
        return command;
    }

    private static int Run(string folder, string? scatter, InvocationConfiguration console)
    {
        var campaign = Campaign.Read(folder);
        var study = new Study(campaign);
        List<Plot> plots = [ProfilePlot.Draw(study)];
        if ((scatter is null ? study.Methods : ReadPair(scatter, study.Methods)) is [string across, string up, ..])
        {
            var pair = new ScatterPlots(study, across, up);
            plots.AddRange(pair.Time(), pair.RootGap());
        }

        string page = Path.Combine(folder, "report.html");
        TextFile.Write(page, writer => writer.Write(HtmlReport.Render(study, plots)));
        plots.ForEach(plot => TextFile.Write(Path.Combine(folder, plot.FileName), writer => writer.Write(plot.Svg)));
        TextSummary.Write(console.Output, study, [ModelClass.All(campaign), .. ModelClass.ByFolder(campaign)]);
        console.Error.WriteLine($"Wrote {page} and {string.Join(", ", plots.Select(plot => plot.FileName))}");
        return ExitCode.Done;
    }

    private static string[] ReadPair(string text, IReadOnlyList<string> methods) =>
        text.Split(',', StringSplitOptions.TrimEntries) is [_, _] pair && pair.Intersect(methods).Count() == 2
            ? pair
            : throw new UsageException($"--scatter needs two of {string.Join(", ", methods)}, not '{text}'.");
}
