using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace CutLift.Cli.Reports;

/// <summary>A finished plot, and the look that all plots share.</summary>
/// <param name="FileName">The name of its file.</param>
/// <param name="Caption">How to read it.</param>
/// <param name="Svg">One <c>svg</c> element, which can stand in a file or in a page.</param>
internal sealed record Plot(string FileName, string Caption, string Svg)
{
    /// <summary>The palette of Okabe and Ito for colour-blind readers, less its yellow, which white swallows.</summary>
    private static readonly string[] Palette =
        ["#0072B2", "#D55E00", "#009E73", "#000000", "#E69F00", "#CC79A7", "#56B4E9"];

    private static readonly double[]?[] DashPatterns = [null, [9, 4], [2, 3], [10, 3, 2, 3]];

    public static OxyColor Grey => OxyColor.Parse("#777777");

    public static OxyColor Colour(int index) => OxyColor.Parse(Palette[index % Palette.Length]);

    /// <summary>Tells lines apart once the colours have run out.</summary>
    public static double[]? Dashes(int index) => DashPatterns[index / Palette.Length % DashPatterns.Length];

    /// <summary>An empty plot on white of its own, so that it reads the same on a dark page.</summary>
    public static PlotModel Blank(LegendPosition legend, LegendOrientation orientation) => new()
    {
        Background = OxyColors.White,
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = "Helvetica, Arial, sans-serif",
        DefaultFontSize = 13,
        TextColor = OxyColor.Parse("#222222"),
        PlotAreaBorderColor = Grey,
        Padding = new OxyThickness(12, 14, 22, 10),
        Legends =
        {
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = legend,
                LegendOrientation = orientation,
                LegendSymbolLength = orientation == LegendOrientation.Vertical ? 36 : 14,
                LegendLineSpacing = 4,
                LegendItemSpacing = 12,
                LegendFontSize = 13,
            },
        },
    };

    /// <summary>A logarithmic axis of seconds, from just below a power of ten.</summary>
    public static Axis TimeAxis(AxisPosition position, string title, IReadOnlyCollection<double> seconds)
    {
        double least = Math.Pow(10, Math.Floor(Math.Log10(Math.Max(0.001, seconds.DefaultIfEmpty(1).Min()))));
        double most = Math.Max(10 * least, 1.25 * seconds.DefaultIfEmpty(1).Max());
        return Styled(new LogarithmicAxis { StringFormat = "0.###" }, position, title, 0.9 * least, most);
    }

    /// <summary>An axis of percentages from zero.</summary>
    public static Axis GapAxis(AxisPosition position, string title, double most) =>
        Styled(new LinearAxis { StringFormat = "0.####'%'", MinorTickSize = 0 }, position, title, 0, most);

    public static Axis Styled(Axis axis, AxisPosition position, string title, double least, double most)
    {
        axis.Position = position;
        axis.Title = title;
        (axis.Minimum, axis.Maximum) = (least, most);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse("#E6E6E6"));
        axis.TicklineColor = Grey;
        axis.AxisTitleDistance = 10;
        axis.ClipTitle = false;
        return axis;
    }

    public static Plot Of(string name, string caption, PlotModel model, int width, int height)
    {
        string svg = SvgExporter.ExportToString(model, width, height, isDocument: false, new Ruler());

        // A view box lets the picture scale. Ids get the plot's name, since a page's plots share one set of them.
        svg = $"<svg viewBox=\"0 0 {width} {height}\"" + svg[(svg.IndexOf("<svg", StringComparison.Ordinal) + 4)..];
        svg = svg.Replace("id=\"clipPath", $"id=\"{name}").Replace("(#clipPath", $"(#{name}");
        return new Plot($"{name}.svg", caption, svg);
    }

    /// <summary>The viewer picks the font, and OxyPlot clips text to its measure: so allow for a wide one.</summary>
    private sealed class Ruler() : PdfRenderContext(1, 1, OxyColors.Undefined)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(fontSize * (0.3 + (0.62 * (text?.Length ?? 0))), 1.15 * fontSize);
    }
}
