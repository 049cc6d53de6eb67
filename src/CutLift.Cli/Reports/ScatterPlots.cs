using CutLift.Cli.Campaigns;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace CutLift.Cli.Reports;

/// <summary>Two methods against each other, with a point for each model.</summary>
internal sealed class ScatterPlots(Study study, string across, string up)
{
    public Plot Time()
    {
        Point[] points = Points(run => run.Failed ? study.Campaign.TimeLimit : run.Seconds, run => run.IsSolved);
        double[] seconds = [.. points.SelectMany(point => (double[])[point.X, point.Y])];
        PlotModel plot = Draw(
            points,
            Plot.TimeAxis(AxisPosition.Bottom, $"{across}: time (s)", seconds),
            Plot.TimeAxis(AxisPosition.Left, $"{up}: time (s)", seconds),
            "both solved",
            "one or both did not");
        return Plot.Of("scatter-time", $"Time. Above the diagonal, {across} is faster than {up}.", plot, 470, 490);
    }

    public Plot RootGap()
    {
        Point[] points = Points(run => 100 * study.RootGap(run), run => !run.StoppedInRoot);
        double widest = points.Select(point => Math.Max(point.X, point.Y)).DefaultIfEmpty(0).Max();
        double most = widest > 0.01 ? 1.08 * widest : 1;
        Axis x = Plot.GapAxis(AxisPosition.Bottom, $"{across}: root gap", most);
        Axis y = Plot.GapAxis(AxisPosition.Left, $"{up}: root gap", most);
        x.Minimum = y.Minimum = -0.02 * most;
        PlotModel plot = Draw(points, x, y, "both finished", "one or both did not");
        string caption = $"Root gap. Above the diagonal, {across} has a tighter bound than {up}.";
        return Plot.Of("scatter-root-gap", caption, plot, 470, 490);
    }

    private static PlotModel Draw(Point[] points, Axis x, Axis y, string finished, string unfinished)
    {
        PlotModel plot = Plot.Blank(LegendPosition.TopLeft, LegendOrientation.Horizontal);
        plot.PlotMargins = new OxyThickness(72, double.NaN, double.NaN, double.NaN);
        plot.Axes.Add(x);
        plot.Axes.Add(y);
        plot.Series.Add(new LineSeries
        {
            Color = Plot.Grey,
            StrokeThickness = 1,
            LineStyle = LineStyle.Dash,
            Points = { new DataPoint(x.Minimum, y.Minimum), new DataPoint(x.Maximum, y.Maximum) },
        });
        foreach (bool whole in (bool[])[true, false])
        {
            var series = new ScatterSeries
            {
                Title = whole ? finished : unfinished,
                MarkerType = whole ? MarkerType.Circle : MarkerType.Triangle,
                MarkerFill = OxyColor.FromAColor(190, Plot.Colour(whole ? 0 : 1)),
                MarkerSize = whole ? 4 : 5,
            };
            series.Points.AddRange(points.Where(point => point.Finished == whole)
                .Select(point => new ScatterPoint(Math.Max(point.X, x.Minimum), Math.Max(point.Y, y.Minimum))));
            plot.Series.Add(series);
        }

        return plot;
    }

    private Point[] Points(Func<RunResult, double?> figure, Func<RunResult, bool> finished)
    {
        IEnumerable<RunResult> runs = study.Campaign.Results.Where(run => figure(run) is not null);
        return
        [
            .. from x in runs.Where(run => run.Method == across)
               join y in runs.Where(run => run.Method == up) on x.Instance equals y.Instance
               select new Point(figure(x)!.Value, figure(y)!.Value, finished(x) && finished(y)),
        ];
    }

    private sealed record Point(double X, double Y, bool Finished);
}
