using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>Reads the special ordered sets of an MPS file, from their section or from markers.</summary>
internal sealed class MpsSets(TextSource source, MpsFields fields, ModelDraft draft)
{
    private readonly List<Set> sets = [];
    private readonly Dictionary<string, Set> byName = new(StringComparer.Ordinal);
    private Set? marked;

    private int TypeHere => Words.Is(fields[0], "S1") ? 1 : Words.Is(fields[0], "S2") ? 2 : 0;

    /// <summary>
    /// A set starts with <c>S1 [SOS] [name] [priority]</c>. A member is <c>[set] column weight</c> or
    /// <c>column:weight</c>.
    /// </summary>
    public void ReadLine()
    {
        int last = fields.Count - 1;
        bool endsInNumber = NumberText.TryParse(fields[last], out _);
        Set? named = fields.Count == 3 ? byName.GetValueOrDefault(Words.Decode(fields[0])) : null;
        bool isMember = sets.Count > 0 && endsInNumber && (fields.Count == 2 || named is not null)
            && draft.Names.Find(fields[last - 1]) >= 0;
        if (TypeHere > 0 && !isMember && fields.Count <= 4)
        {
            bool hasKeyword = Words.Is(fields[1], "SOS") && fields.Count > 2;
            Start(fields[hasKeyword ? 2 : 1]);
        }
        else if (isMember || named is not null || (sets.Count > 0 && fields.Count == 2 && !Words.Is(fields[0], "S3")))
        {
            AddMember(named ?? sets[^1], fields[last - 1], fields[last]);
        }
        else if (sets.Count > 0 && fields.Count == 1 && fields[0].LastIndexOf((byte)':') is > 0 and int colon)
        {
            AddMember(sets[^1], fields[0][..colon], fields[0][(colon + 1)..]);
        }
        else
        {
            throw fields.Expected("S1 or S2 and a set's name, or a column and its weight");
        }
    }

    /// <summary>After <c>S1 name 'MARKER' 'SOSORG'</c>, the columns up to the closing marker are a set.</summary>
    public void OpenMarker() => marked = TypeHere > 0 && fields.Count == 4
        ? Start(fields[1])
        : throw fields.Expected("S1 or S2 and a set's name before 'MARKER' 'SOSORG'");

    public void CloseMarker() => marked = null;

    public void NoteColumn(int variable)
    {
        if (marked is not null && (marked.Members is [] || marked.Members[^1].Variable != variable))
        {
            marked.Members.Add(new Term(variable, marked.Members.Count));
        }
    }

    public void Finish()
    {
        if (marked is not null)
        {
            throw source.Error("no 'SOSEND' marker closes the set", marked.Line);
        }

        sets.ForEach(set => draft.AddSet(set.Name, set.Type, set.Members, set.Line));
    }

    private Set Start(ReadOnlySpan<byte> name)
    {
        InputLimits.Require(source, sets.Count + 1, InputLimits.Rows, "rows");
        sets.Add(new Set(name.IsEmpty ? "" : source.Name(name), TypeHere, [], source.LineNumber));
        return byName[sets[^1].Name] = sets[^1];
    }

    private void AddMember(Set set, ReadOnlySpan<byte> column, ReadOnlySpan<byte> weight)
    {
        draft.CountNonZero();
        set.Members.Add(draft.Names.Find(column) is >= 0 and int j
            ? new Term(j, source.Number(weight))
            : throw source.Error($"column {Words.Quote(column)} is not in COLUMNS"));
    }

    private sealed record Set(string Name, int Type, List<Term> Members, long Line);
}
