using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>Reads the lines of ROWS, COLUMNS, RHS, RANGES and INDICATORS.</summary>
internal sealed class MpsMatrix(TextSource source, MpsFields fields, ModelDraft draft)
{
    private readonly NameTable rowNames = new();
    private readonly List<MpsRow> rows = [];
    private readonly MpsVectorName sideVector = new(source, "RHS"), rangeVector = new(source, "RANGES");
    private (byte[] Name, long Line)? namedObjective;
    private MpsRow? firstFreeRow;
    private bool betweenMarkers;

    public MpsBounds Bounds { get; } = new(source, fields, draft);

    public MpsSets Sets { get; } = new(source, fields, draft);

    /// <summary>The row that OBJNAME names, or else the first N row. Other N rows constrain nothing.</summary>
    public MpsRow ObjectiveRow => namedObjective is var (name, line)
        ? rowNames.Find(name) is >= 0 and int i && rows[i].Type == 'N'
            ? rows[i]
            : throw source.Error($"OBJNAME names {Words.Quote(name)}, which is no N row", line)
        : firstFreeRow ??= new MpsRow('N');

    public void NameObjective(ReadOnlySpan<byte> name) => namedObjective = (name.ToArray(), source.LineNumber);

    public bool IsRowOrColumn(ReadOnlySpan<byte> name) => rowNames.Find(name) >= 0 || draft.Names.Find(name) >= 0;

    public MpsRow FindRow(ReadOnlySpan<byte> name) => rowNames.Find(name) is >= 0 and int i
        ? rows[i]
        : throw source.Error($"row {Words.Quote(name)} is not in ROWS");

    public void ReadRow()
    {
        char type = fields[0] is [byte letter] ? char.ToUpperInvariant((char)letter) : '?';
        if (type == 'N' && fields.Count == 6)
        {
            throw source.Unsupported("multiple objectives");
        }

        if (type is not ('N' or 'L' or 'G' or 'E') || fields.Count != 2)
        {
            throw fields.Expected("N, L, G or E and a row's name");
        }

        if (rowNames.Find(fields[1]) >= 0)
        {
            throw source.Error($"a second row is named {Words.Quote(fields[1])}");
        }

        InputLimits.Require(source, rows.Count + 1, InputLimits.Rows, "rows");
        rowNames.Add(source.Name(fields[1]));
        rows.Add(new MpsRow(type));
        firstFreeRow ??= type == 'N' ? rows[^1] : null;
    }

    public void ReadColumn()
    {
        if (fields.Count >= 3 && fields[fields.Count - 1] is [_, > (byte)'9', ..] && TryReadMarker())
        {
            return;
        }

        if (fields is { Count: 1, HasComment: true })
        {
            AddColumn();
            return;
        }

        if (fields.Count is not (3 or 5))
        {
            throw fields.Expected("a column, then one or two pairs of a row and a number");
        }

        MpsRow row = FindRow(fields[1]);
        double value = source.Number(fields[2]);
        (MpsRow? other, double otherValue) =
            fields.Count == 5 ? (FindRow(fields[3]), source.Number(fields[4])) : default;
        int variable = AddColumn();
        Add(row, new Term(variable, value));
        Add(other, new Term(variable, otherValue));
    }

    public void ReadSide() => ReadVector(sideVector, (row, value) => row.Side = Once(row.Side, value));

    public void ReadRange() => ReadVector(rangeVector, (row, value) => row.Range = Once(row.Range, value));

    public void ReadIndicator()
    {
        if (fields.Count != 4 || !Words.Is(fields[0], "IF") || source.Number(fields[3]) is not (0 or 1))
        {
            throw fields.Expected("IF, a row, a binary column, and 0 or 1");
        }

        var condition = new Literal(Bounds.FindColumn(fields[2]), Negated: source.Number(fields[3]) == 0);
        MpsRow row = FindRow(fields[1]);
        row.Indicator = row is { Type: not 'N', Indicator: null }
            ? (condition, source.LineNumber)
            : throw source.Error(
                $"row {Words.Quote(fields[1])} {(row.Type == 'N' ? "is an N row" : "has an indicator already")}");
    }

    /// <summary>Adds the rows to the draft. A right side on the objective's row is minus its constant.</summary>
    public Objective Finish(ObjectiveSense sense)
    {
        Bounds.Finish();
        for (int i = 0; i < rows.Count; i++)
        {
            if (rows[i] is { Type: not 'N' } row)
            {
                AddRow(rowNames[i], row);
                row.Terms.Clear();
                row.Terms.TrimExcess();
            }
        }

        Sets.Finish();
        return new Objective(sense, ObjectiveRow.Terms, 0 - (ObjectiveRow.Side ?? 0), ObjectiveRow.Products());
    }

    private int AddColumn()
    {
        int variable = draft.Variable(fields[0]);
        draft[variable].Integral |= betweenMarkers;
        Sets.NoteColumn(variable);
        return variable;
    }

    private void AddRow(string name, MpsRow row)
    {
        (double lower, double upper) = row.Sides();
        if (row.Indicator is not (Literal condition, long line))
        {
            draft.AddRow(name, row.Terms, row.Products(), lower, upper);
        }
        else if (row.Products() is null or [])
        {
            draft.AddIndicator(name, condition, new LinearRow(null, row.Terms, lower, upper), line);
        }
        else
        {
            throw source.Error("indicators on quadratic rows are not supported", line);
        }
    }

    private bool TryReadMarker()
    {
        if (!Words.Is(fields[fields.Count - 2].Trim("'\""u8), "MARKER"))
        {
            return false;
        }

        switch (Words.Decode(fields[fields.Count - 1].Trim("'\""u8)).ToUpperInvariant())
        {
            case ("INTORG" or "INTEND") and string kind:
                betweenMarkers = kind == "INTORG";
                break;
            case "SOSORG":
                Sets.OpenMarker();
                break;
            case "SOSEND":
                Sets.CloseMarker();
                break;
            default:
                throw fields.Expected("the marker 'INTORG', 'INTEND', 'SOSORG' or 'SOSEND'");
        }

        return true;
    }

    private void Add(MpsRow? row, Term term)
    {
        if (row is not null && term.Coefficient != 0)
        {
            draft.CountNonZero();
            row.Terms.Add(term);
        }
    }

    private double Once(double? before, double value) =>
        before is null || before == value ? value : throw source.Error("the row was given another value before");

    /// <summary>The vector's name may be left out, which the number of fields shows.</summary>
    private void ReadVector(MpsVectorName vector, Action<MpsRow, double> set)
    {
        if (fields is { Count: 1, HasComment: true })
        {
            return;
        }

        if (fields.Count is < 2 or > 5)
        {
            throw fields.Expected("a vector's name, then one or two pairs of a row and a number");
        }

        int first = fields.Count % 2, last = fields.Count - 2;
        (MpsRow, double)[] pairs = [Pair(first), Pair(last)];
        vector.Require(first == 1 ? fields[0] : []);
        foreach ((MpsRow row, double value) in pairs)
        {
            set(row, value);
            if (row.Type != 'N')
            {
                (double lower, double upper) = row.Sides();
                draft.RequireReachable(lower, upper, source.LineNumber);
            }
        }

        (MpsRow, double) Pair(int at) => FindRow(fields[at]) switch
        {
            { Type: 'N' } row => (row, source.Number(fields[at + 1])),
            MpsRow row => (row, ModelDraft.Widen(source.NumberOrInfinity(fields[at + 1]), ModelDraft.InfiniteSide)),
        };
    }
}
