using System.Globalization;
using System.Text;
using CutLift.Formats;
using nietras.SeparatedValues;

namespace CutLift.Cli.Campaigns;

/// <summary>
/// <c>results.csv</c>, read and written by column name. No cell holds a line break, so a line is whole exactly if
/// it ends in one.
/// </summary>
internal sealed class ResultsFile(string path)
{
    public const string FileName = "results.csv";

    private static readonly string[] Known =
        ["instance", "method", "status", "sense", .. RunResult.FigureNames, "version", "contradiction", "message"];

    private string[] columns = Known;

    /// <summary>The whole lines. Later writes keep any further columns that the file has.</summary>
    public List<(int Line, RunResult Result)> Read()
    {
        string text = SavedText.ReadIfPresent(path) ?? "";
        CsvRow[] rows = [.. CsvRow.Parse(path, text[..(text.LastIndexOf('\n') + 1)], ',')];
        if (rows is not [CsvRow header, ..])
        {
            return [];
        }

        if (Known[..3].Except(header.Cells).FirstOrDefault() is string missing)
        {
            throw new InputException(path, header.Line, $"has no column '{missing}'");
        }

        columns = [.. Known.Union(header.Cells)];
        return [.. rows[1..].Select(row => (row.Line, Parse(header.Cells, row)))];
    }

    /// <summary>Replaces the file at one stroke.</summary>
    public void Write(IEnumerable<RunResult> results, Func<RunResult, string> contradiction)
    {
        string text = Format([columns, .. results.Select(result => Cells(result, contradiction(result)))]);
        AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
    }

    /// <summary>Adds a line to a file that <see cref="Write"/> made. It is on the disk when this returns.</summary>
    public void Append(RunResult result, string contradiction)
    {
        byte[] line = Encoding.UTF8.GetBytes(Format([Cells(result, contradiction)]));
        if (OperatingSystem.IsWindows())
        {
            AppendInPlace(line);
            return;
        }

        // After a failed flush nothing in a file can be trusted, so the earlier lines are never put at stake.
        AtomicFile.Write(path, stream =>
        {
            using FileStream earlier = File.OpenRead(path);
            earlier.CopyTo(stream);
            stream.Write(line);
        });
    }

    /// <summary>Windows does not replace a file that <c>report</c> is reading.</summary>
    private void AppendInPlace(byte[] line)
    {
        try
        {
            using var stream = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, 0);
            stream.Write(line);
            stream.Flush(flushToDisk: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"{path}:0: cannot be written: {failure.Message.Split(" : '")[0]}", failure);
        }
    }

    private static string Format(IEnumerable<string[]> rows)
    {
        using var text = new StringWriter { NewLine = "\n" };
        using (SepWriter writer = Sep.New(',')
            .Writer(options => options with { WriteHeader = false, Escape = true }).To(text, leaveOpen: true))
        {
            foreach (string[] cells in rows)
            {
                using SepWriter.Row row = writer.NewRow();
                for (int column = 0; column < cells.Length; column++)
                {
                    row[column].Set(cells[column].ReplaceLineEndings(" "));
                }
            }
        }

        return text.ToString();
    }

    /// <summary>A leading apostrophe keeps a spreadsheet from taking text for a formula. Reading removes it.</summary>
    private static string AsText(string text) =>
        text is ['=' or '+' or '-' or '@' or '\'' or <= ' ', ..] ? "'" + text : text;

    private string[] Cells(RunResult result, string contradiction) =>
    [
        .. columns.Select(column => column switch
        {
            "instance" => AsText(result.Instance),
            "method" => AsText(result.Method),
            "status" => AsText(result.Status),
            "sense" => AsText(result.Sense),
            "version" => AsText(result.Version),
            "contradiction" => AsText(contradiction),
            "message" => AsText(result.Message),
            _ => result[column]?.ToString(CultureInfo.InvariantCulture)
                ?? result.OtherCells.GetValueOrDefault(column, ""),
        }),
    ];

    private RunResult Parse(string[] header, CsvRow row)
    {
        if (row.Cells.Length != header.Length)
        {
            throw new InputException(path, row.Line, $"has {row.Cells.Length} cells for {header.Length} columns");
        }

        return new RunResult(Text("instance"), Text("method"), Text("status"))
        {
            Sense = Text("sense"),
            Version = Text("version"),
            Message = Text("message"),
            Figures = RunResult.FigureNames.Where(name => Cell(name).Length > 0).ToDictionary(name => name, Number),
            OtherCells = header.Except(Known).ToDictionary(name => name, Cell),
        };

        string Cell(string column) => row[Array.IndexOf(header, column)];

        string Text(string column) => Cell(column) is ['\'', .. string text] ? text : Cell(column);

        double Number(string column) =>
            double.TryParse(Cell(column), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
                ? value
                : throw new InputException(path, row.Line, $"{column} needs a number, not '{Cell(column)}'");
    }
}
