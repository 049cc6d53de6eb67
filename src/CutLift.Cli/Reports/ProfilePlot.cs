using CutLift.Cli.Campaigns;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace CutLift.Cli.Reports;

/// <summary>The paper's profile: models solved within a time, and then models within a final gap.</summary>
internal static class ProfilePlot
{
    private const string Caption =
        "Left: the models solved within a time. Right: those solved, or left with at most that gap. Higher is better.";

    /// <summary>Beyond this percentage a gap says little, and would squeeze the others into a corner.</summary>
    private const double WidestGap = 100;

    public static Plot Draw(Study study)
    {
        IReadOnlyList<RunResult> runs = study.Campaign.Results;
        int models = Math.Max(1, study.Campaign.Manifest.Instances.Count);
        double[] seconds = [.. runs.Select(run => run.Seconds).OfType<double>()];
        double widest = Math.Min(WidestGap, OpenGaps(runs).DefaultIfEmpty(0).Max());
        Axis time = Plot.TimeAxis(AxisPosition.Bottom, "Time (s)", seconds);
        Axis gap = Plot.GapAxis(AxisPosition.Bottom, "Final gap", 1.05 * widest);
        (time.Key, gap.Key) = ("time", "gap");

        PlotModel plot = Plot.Blank(LegendPosition.RightTop, LegendOrientation.Vertical);
        var count = new LinearAxis { MinimumMajorStep = 1, MinorTickSize = 0 };
        plot.Axes.Add(Plot.Styled(count, AxisPosition.Left, "Models", -0.01 * models, 1.03 * models));
        plot.Axes.Add(time);
        if (widest > 0)
        {
            (time.EndPosition, gap.StartPosition) = (0.6, 0.6);
            gap.Minimum = -0.06 * widest;
            (time.ExtraGridlines, time.ExtraGridlineColor) = ([time.Maximum], Plot.Grey);
            plot.Axes.Add(gap);
        }

        // The legend runs from the best method down, as the curves do.
        ILookup<string, RunResult> byMethod = runs.ToLookup(run => run.Method);
        foreach ((int index, string method) in study.Methods.Index()
            .OrderByDescending(each => SolveTimes(byMethod[each.Item]).Count())
            .ThenBy(each => OpenGaps(byMethod[each.Item]).Sum())
            .ThenBy(each => SolveTimes(byMethod[each.Item]).Sum()))
        {
            double[] times = [.. SolveTimes(byMethod[method])];
            plot.Series.Add(Steps(index, time, 0, times, title: method));
            if (widest > 0)
            {
                plot.Series.Add(Steps(index, gap, times.Length, OpenGaps(byMethod[method]), title: null));
            }
        }

        string caption = widest > 0 ? Caption : "The models solved within a time. Higher is better.";
        return Plot.Of("profile", caption, plot, 960, Math.Max(420, 90 + (21 * study.Methods.Count)));
    }

    private static IEnumerable<double> SolveTimes(IEnumerable<RunResult> runs) =>
        runs.Where(run => run.IsSolved).Select(run => run.Seconds ?? 0);

    private static IEnumerable<double> OpenGaps(IEnumerable<RunResult> runs) =>
        runs.Where(run => !run.IsSolved).Select(run => 100 * run.FinalGap).OfType<double>();

    /// <summary>A curve across the axis that starts at a count, and rises by one at each value.</summary>
    private static LineSeries Steps(int index, Axis axis, int count, IEnumerable<double> values, string? title)
    {
        var line = new LineSeries
        {
            Title = title,
            XAxisKey = axis.Key,
            Color = Plot.Colour(index),
            Dashes = Plot.Dashes(index),
            StrokeThickness = 2,
            MinimumSegmentLength = 0,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
            Points = { new DataPoint(axis.Minimum, count) },
        };
        foreach (double value in values.Where(value => value <= axis.Maximum).Order())
        {
            line.Points.Add(new DataPoint(Math.Max(value, axis.Minimum), count));
            line.Points.Add(new DataPoint(Math.Max(value, axis.Minimum), ++count));
        }

        line.Points.Add(new DataPoint(axis.Maximum, count));
        return line;
    }
}
