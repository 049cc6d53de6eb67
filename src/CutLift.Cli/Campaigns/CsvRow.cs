using CutLift.Formats;
using nietras.SeparatedValues;

namespace CutLift.Cli.Campaigns;

/// <summary>A row of a CSV file, its cells unquoted, with the line on which it starts.</summary>
internal sealed record CsvRow(int Line, string[] Cells)
{
    /// <summary>A cell; empty where the row is too short or the column is −1.</summary>
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";

    /// <summary>The rows that are not blank. A stray quote, which would swallow rows, is an error.</summary>
    public static IEnumerable<CsvRow> Parse(string path, string text, char separator, int firstLine = 1)
    {
        using SepReader reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
            .FromText(text);
        for (int line = firstLine; reader.MoveNext(); line += 1 + reader.Current.Span.Count('\n'))
        {
            string[] cells = [.. reader.Current[..].ToStringsArray().Select(cell => Unquote(cell.Trim(), path, line))];
            if (cells.Any(cell => cell.Length > 0))
            {
                yield return new CsvRow(line, cells);
            }
        }
    }

    private static string Unquote(string cell, string path, int line) => cell switch
    {
        ['"', .. string inner, '"'] when !inner.Replace("\"\"", "").Contains('"') => inner.Replace("\"\"", "\""),
        _ when cell.Contains('\n') || cell.Count('"') % 2 == 1 =>
            throw new InputException(path, line, "a quote is not closed; inside quotes, write \" as \"\""),
        _ => cell,
    };
}
