using System.Globalization;

namespace CutLift.Cli.Reports;

/// <summary>A column of figures, one for each method.</summary>
/// <param name="Title">Its heading.</param>
/// <param name="Value">A method's figure, if it has one.</param>
/// <param name="Format">How a figure is written.</param>
/// <param name="Better">−1 where less is better, 1 where more is, 0 where neither.</param>
internal sealed record Column(string Title, Func<string, double?> Value, Func<double, string> Format, int Better = 0);

/// <summary>A cell's text, and whether it is the best of its column.</summary>
internal sealed record Cell(string Text, bool IsBest = false);

/// <summary>A table with a row for each method, ready for a terminal or a page.</summary>
internal sealed record Table(string Caption, string[] Header, Cell[][] Rows)
{
    public static Table Of(string caption, IReadOnlyList<string> methods, params Column[] columns)
    {
        Cell[][] figures = [.. columns.Select(column => Cells(column, methods))];
        return new Table(
            caption,
            ["Method", .. columns.Select(column => column.Title)],
            [.. methods.Select((method, row) => (Cell[])[new Cell(method), .. figures.Select(cells => cells[row])])]);
    }

    public static string Whole(double value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public static string Tenths(double value) => value.ToString("N1", CultureInfo.InvariantCulture);

    public static string Hundredths(double value) => value.ToString("N2", CultureInfo.InvariantCulture);

    public static string Thousandths(double value) => value.ToString("N3", CultureInfo.InvariantCulture);

    public static string Percent(double fraction) => Hundredths(100 * fraction) + "%";

    public static string Count(long count, string noun) => $"{Whole(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The first few of a list that may be long.</summary>
    public static string Some(string[] names) => string.Join(", ", names.Take(5)) + (names.Length > 5 ? ", ..." : "");

    public void WriteTo(TextWriter output)
    {
        string[][] lines = [Header, .. Rows.Select(row => row.Select(cell => cell.Text).ToArray())];
        int[] widths = [.. Header.Select((_, column) => lines.Max(line => line[column].Length))];
        output.WriteLine(Caption);
        foreach (string[] line in lines)
        {
            output.WriteLine(string.Join(
                "  ", line.Select((text, at) => at == 0 ? text.PadRight(widths[at]) : text.PadLeft(widths[at]))));
        }
    }

    private static Cell[] Cells(Column column, IReadOnlyList<string> methods)
    {
        double?[] values = [.. methods.Select(column.Value)];
        string[] texts = [.. values.Select(value => value is double figure ? column.Format(figure) : "-")];

        // Figures that read the same are equally good, and where all do, none stands out.
        string? best = column.Better != 0 && texts.Where(text => text != "-").Distinct().Count() > 1
            ? column.Format(column.Better > 0 ? values.Max()!.Value : values.Min()!.Value)
            : null;
        return [.. texts.Select(text => new Cell(text, text == best))];
    }
}
