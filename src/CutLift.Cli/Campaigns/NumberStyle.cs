using System.Globalization;

namespace CutLift.Cli.Campaigns;

/// <summary>Reads a table's numbers with a decimal point or a decimal comma, whichever the table shows.</summary>
internal sealed class NumberStyle
{
    private readonly bool showsPoint;
    private readonly bool showsComma;

    public NumberStyle(IEnumerable<string> cells)
    {
        foreach (string cell in cells.Select(Clean))
        {
            showsPoint |= Read(cell, '.') is not null && Read(cell, ',') is null;
            showsComma |= Read(cell, ',') is not null && Read(cell, '.') is null;
        }
    }

    /// <summary>False for text, and for a number such as 1,234 that the rest of the table does not explain.</summary>
    public bool TryRead(string cell, out double? value)
    {
        string text = Clean(cell);
        string word = text.TrimStart('+', '-').ToUpperInvariant();
        if (word is "" or "NA" or "N/A" or "#N/A" or "NULL" or "INF" or "INFINITY")
        {
            value = null;
            return true;
        }

        (double? withPoint, double? withComma) = (Read(text, '.'), Read(text, ','));
        value = (withPoint, withComma) switch
        {
            _ when withPoint is null || withComma is null || withPoint == withComma => withPoint ?? withComma,
            _ when showsPoint != showsComma => showsPoint ? withPoint : withComma,
            _ => showsComma || text.Contains(',') ? null : withPoint,
        };
        return value is not null;
    }

    private static string Clean(string cell) => cell.Trim().Replace('−', '-');

    /// <summary>The other mark, a space or an apostrophe may stand between groups of three digits.</summary>
    private static double? Read(string text, char decimalMark)
    {
        string[] halves = text.Split(decimalMark, 2);
        string[] groups = halves[0].Split(decimalMark == '.' ? ',' : '.', ' ', '\u00A0', '\u202F', '\'', '’');
        bool grouped = groups[0].TrimStart('+', '-') is { Length: >= 1 and <= 3 } and not ['0', ..]
            && groups[1..].All(group => group.Length == 3 && group.All(char.IsAsciiDigit));
        string plain = string.Join('.', halves[1..].Prepend(string.Concat(groups)));
        return (groups.Length == 1 || grouped)
            && double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
                ? value
                : null;
    }
}
