using CutLift.Formats;

namespace CutLift.Cli.Campaigns;

/// <summary>A table of known values, with the columns <c>instance</c>, <c>objective</c> and <c>bound</c>.</summary>
internal sealed class ReferenceFile
{
    private static readonly string[] Columns = ["instance", "objective", "bound"];

    private readonly string path;
    private readonly Dictionary<string, (int Line, Reference Values)> entries = [];

    private ReferenceFile(string path) => this.path = path;

    public static ReferenceFile Read(string path)
    {
        (CsvRow header, CsvRow[] rows) = FindTable(path);
        int[] at = [.. Columns.Select(column => Array.FindIndex(header.Cells, cell => Is(cell, column)))];
        if (Columns.FirstOrDefault(column => header.Cells.Count(cell => Is(cell, column)) > 1) is string twice)
        {
            throw new InputException(path, header.Line, $"has the column '{twice}' twice");
        }

        var file = new ReferenceFile(path);
        var numbers = new NumberStyle(rows.SelectMany(row => (string[])[row[at[1]], row[at[2]]]));
        foreach (CsvRow row in rows.Where(row => !Is(row[at[0]], Columns[0])))
        {
            if (row.Cells.Skip(header.Cells.Length).Any(cell => cell.Length > 0))
            {
                throw new InputException(path, row.Line, "has more cells than the header; quote cells with commas");
            }

            Reference values = Is(row[at[1]], "infeasible")
                ? new Reference(Infeasible: true)
                : new Reference(Number(row, 1), Number(row, 2));
            file.Add(row[at[0]].Trim(), row.Line, values);
        }

        return file;

        double? Number(CsvRow row, int column) => numbers.TryRead(row[at[column]], out double? value)
            ? value
            : throw new InputException(
                path, row.Line, $"{Columns[column]} '{row[at[column]]}' is no clear number; write it like 1234.5");
    }

    /// <summary>Gives each model the line that names it most fully, or none.</summary>
    public List<Instance> ApplyTo(IReadOnlyList<Instance> instances, string folder)
    {
        (Instance Instance, string? Key)[] matches =
        [
            .. instances.Select(instance => (
                instance, Enrolment.Names(instance.FullPath(folder)).Select(Key).LastOrDefault(entries.ContainsKey))),
        ];
        foreach (IGrouping<string?, Instance> named in matches.GroupBy(match => match.Key, match => match.Instance))
        {
            // Files that differ only in their extension are taken for one model in several formats.
            if (named.Key is string key && named.DistinctBy(each => Path.GetDirectoryName(each.Path)).Count() > 1)
            {
                string models = string.Join(" and ", named.Select(each => each.Path));
                throw new InputException(path, entries[key].Line, $"'{key}' fits {models}; put the folder before it");
            }
        }

        return [.. matches.Select(match => match.Instance with { Reference = ValuesOf(match.Key) })];

        Reference? ValuesOf(string? key) => key is null ? null : entries[key].Values;
    }

    private static string Key(string name) => name.Replace('\\', '/');

    private static bool Is(string cell, string word) => cell.Trim().Equals(word, StringComparison.OrdinalIgnoreCase);

    /// <summary>The first line that names the columns is the header, and shows the separator.</summary>
    private static (CsvRow Header, CsvRow[] Rows) FindTable(string path)
    {
        string[] lines = SavedText.Read(path).Split('\n');
        foreach ((int index, string line) in lines.Index())
        {
            foreach (char separator in ",;\t|")
            {
                string[] cells = line.Replace("\"", "").Split(separator);
                if (Columns.All(column => cells.Any(cell => Is(cell, column))))
                {
                    CsvRow[] rows = [.. CsvRow.Parse(path, string.Join('\n', lines[index..]), separator, index + 1)];
                    return (rows[0], rows[1..]);
                }
            }
        }

        throw new InputException(path, 1, "needs a header with the columns instance, objective and bound");
    }

    private void Add(string name, int line, Reference values)
    {
        if (values == new Reference())
        {
            return;
        }

        if (name.Length == 0)
        {
            throw new InputException(path, line, "has values but no instance");
        }

        if (!entries.TryAdd(Key(name), (line, values)) && entries[Key(name)].Values != values)
        {
            throw new InputException(path, line, $"'{name}' has other values on line {entries[Key(name)].Line}");
        }
    }
}
