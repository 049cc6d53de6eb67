namespace CutLift.Formats;

/// <summary>
/// Holds a section to one vector: solvers differ on whether a second one adds to the first or is ignored.
/// </summary>
internal sealed class MpsVectorName(TextSource source, string section)
{
    private byte[]? first;

    public bool IsKnown => first is not null;

    public void Require(ReadOnlySpan<byte> name)
    {
        if (!name.IsEmpty && !name.SequenceEqual(first ??= name.ToArray()))
        {
            throw source.Unsupported($"several {section} vectors ({Words.Quote(first)} and {Words.Quote(name)})");
        }
    }
}

/// <summary>Reads the lines of BOUNDS, and applies the defaults that depend on which bounds were given.</summary>
internal sealed class MpsBounds(TextSource source, MpsFields fields, ModelDraft draft)
{
    private readonly MpsVectorName vector = new(source, "BOUNDS");
    private readonly HashSet<int> hasLower = [], hasAny = [];

    public int FindColumn(ReadOnlySpan<byte> name) => draft.Names.Find(name) is >= 0 and int j
        ? j
        : throw source.Error($"column {Words.Quote(name)} is not in COLUMNS");

    public void Read()
    {
        string type = Words.Decode(fields[0]).ToUpperInvariant();
        bool needsValue = type switch
        {
            "LO" or "UP" or "FX" or "LI" or "UI" => true,
            "FR" or "MI" or "PL" or "BV" or "SC" or "SI" => false,
            _ => throw fields.Expected("a bound type (LO, UP, FX, FR, MI, PL, BV, LI, UI, SC or SI)"),
        };

        // The vector's name may be left out, and a type that needs no value may have one all the same.
        int column = fields.Count switch
        {
            4 => 2,
            3 when needsValue => NumberText.TryParse(fields[2], out _) || draft.Names.Find(fields[2]) < 0 ? 1 : 2,
            3 => draft.Names.Find(fields[2]) < 0 && NumberText.TryParse(fields[2], out _) ? 1 : 2,
            2 => 1,
            _ => throw fields.Expected("a bound type, a vector's name, a column and a number"),
        };
        bool hasValue = needsValue || column + 1 < fields.Count;
        double value = hasValue ? source.NumberOrInfinity(fields[column + 1]) : 0;
        vector.Require(column == 2 ? fields[1] : []);

        // A column may be new here, but not on a line that is a field shorter than those before.
        int j = column == 1 && vector.IsKnown ? FindColumn(fields[column]) : draft.Variable(fields[column]);
        (double? lower, double? upper) = type switch
        {
            "LO" or "LI" => (value, null),
            "UP" or "UI" => (null, value),
            "SC" or "SI" => (null, hasValue ? value : null),
            "FX" => (value, value),
            "MI" => (double.NegativeInfinity, null),
            "PL" => (null, double.PositiveInfinity),
            "FR" => (double.NegativeInfinity, double.PositiveInfinity),
            _ => ((double?)0, (double?)1),
        };
        draft.SetLower(j, lower ?? draft[j].Lower, source.LineNumber);
        draft.SetUpper(j, upper ?? draft[j].Upper, source.LineNumber);
        draft[j].Integral |= type is "LI" or "UI" or "BV" or "SI";
        draft[j].IsSemi |= type is "SC" or "SI";
        hasAny.Add(j);
        if (lower is not null)
        {
            hasLower.Add(j);
        }
    }

    /// <summary>An integer column without bounds is binary; a negative upper bound alone frees the lower one.</summary>
    public void Finish()
    {
        for (int j = 0; j < draft.Names.Count; j++)
        {
            ref ModelDraft.Column column = ref draft[j];
            column.Upper = column.Integral && !hasAny.Contains(j) ? 1 : column.Upper;
            column.Lower = column.Upper < 0 && !hasLower.Contains(j) ? double.NegativeInfinity : column.Lower;
        }
    }
}
