using System.Text.RegularExpressions;

namespace CutLift.Formats;

/// <summary>
/// Finds the names and values in the solution files of CBC and HiGHS, which list rows and dual values too. A file's
/// first
/// line says which kind it is.
/// </summary>
internal static partial class SolutionLines
{
    /// <summary>The entries of a file whose first line the source is at; null if it is of neither kind.</summary>
    public static List<(string Name, double Value, long Line)>? TryRead(TextSource source)
    {
        string first = Words.Decode(Words.Trim(source.Line));
        return CbcHeading().Match(first) is { Success: true } cbc ? ReadCbc(source, cbc.Groups["status"].Value)
            : first == "Model status" ? ReadHighs(source)
            : first == "Columns" ? ReadHighsTable(source)
            : null;
    }

    /// <summary>
    /// An index, a name, a value and a reduced cost. If rows come first, the indices start again after them.
    /// </summary>
    private static List<(string, double, long)> ReadCbc(TextSource source, string status)
    {
        if (!(status.StartsWith("Optimal", StringComparison.Ordinal)
            || status.StartsWith("Stopped", StringComparison.Ordinal))
            || status.Contains("no integer solution", StringComparison.Ordinal))
        {
            throw source.Error(SolutionFile.NoSolution);
        }

        var entries = new List<(string, double, long)>();
        for (double last = -1; source.NextLine();)
        {
            // Two stars mark a value outside its bounds.
            string[] words = WordsOf(source.Line.TrimStart(" \t*"u8));
            if (words.Length != 4)
            {
                throw source.Error(
                    $"expected an index, a name, a value and a reduced cost, not {Words.Quote(source.Line)}");
            }

            double index = NumberOf(source, words[0]);
            entries.RemoveRange(0, index <= last ? entries.Count : 0);
            entries.Add((words[1], NumberOf(source, words[2]), source.LineNumber));
            last = index;
        }

        return entries;
    }

    /// <summary>After "# Columns n", n names and values. A negative n says that zeros are left out.</summary>
    private static List<(string, double, long)> ReadHighs(TextSource source)
    {
        string[] words = [];
        while (words is not ["#", "Columns", _])
        {
            words = source.NextLine() ? WordsOf(source.Line) : throw source.Error(SolutionFile.NoSolution);
            if (words is ["None"] or ["#", "Dual", ..])
            {
                throw source.Error(SolutionFile.NoSolution);
            }
        }

        var entries = new List<(string, double, long)>();
        for (double count = NumberOf(source, words[2]); entries.Count < Math.Abs(count);)
        {
            words = source.NextLine()
                ? WordsOf(source.Line)
                : throw source.Error("the file ends before its last column");
            entries.Add(words.Length == (count < 0 ? 3 : 2)
                ? (words[0], NumberOf(source, words[1]), source.LineNumber)
                : throw source.Error($"expected a column's name and value, not {Words.Quote(source.Line)}"));
        }

        return entries;
    }

    /// <summary>
    /// An index, perhaps a status, two bounds and the value, and last the name, until the table of rows.
    /// </summary>
    private static List<(string, double, long)> ReadHighsTable(TextSource source)
    {
        var entries = new List<(string, double, long)>();
        while (source.NextLine() && WordsOf(source.Line) is var words and not ["Rows"])
        {
            int at = words is [_, "BS" or "LB" or "UB" or "FX" or "FR" or "NB", ..] ? 4 : 3;
            if (words[0] != "Index")
            {
                entries.Add(words.Length > at + 1 && words[at] is not ("Integer" or "Continuous")
                    ? (words[^1], NumberOf(source, words[at]), source.LineNumber)
                    : throw source.Error(SolutionFile.NoSolution));
            }
        }

        return entries;
    }

    private static string[] WordsOf(ReadOnlySpan<byte> line) =>
        Words.Decode(line).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static double NumberOf(TextSource source, string word) =>
        source.Number(System.Text.Encoding.UTF8.GetBytes(word));

    [GeneratedRegex(@"^(?<status>[A-Z].*) - objective value\s+\S+$")]
    private static partial Regex CbcHeading();
}
