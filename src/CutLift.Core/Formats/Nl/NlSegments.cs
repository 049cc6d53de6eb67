using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>A row, the objective or a named expression: linear terms plus a tree.</summary>
internal sealed class NlSum
{
    public Term[]? Terms { get; set; }

    public NlTree Tree { get; set; }

    public bool HasTree => Tree.End > Tree.Start;
}

/// <summary>All that follows the header, as the file states it. Memory is taken only as the data arrives.</summary>
internal sealed class NlSegments
{
    private readonly NlHeader header;
    private readonly NlInput input;
    private readonly Dictionary<int, NlSum> rows = [];
    private readonly HashSet<int> defined = [];
    private long rowEntries;

    public NlSegments(TextSource source, NlHeader header)
    {
        this.header = header;
        input = NlInput.Of(source, header);
        Trees = new NlTrees(input, header);
        while (input.TryBegin())
        {
            ReadSegment(input.Letter());
        }

        RequireWhole();
    }

    public NlTrees Trees { get; }

    public NlSum Objective { get; } = new();

    public ObjectiveSense Sense { get; private set; }

    /// <summary>In the file's order, in which each uses only earlier ones.</summary>
    public List<(int Index, NlSum Sum)> Definitions { get; } = [];

    public List<Bounds> Sides { get; } = [];

    public List<Bounds> VariableBounds { get; } = [];

    public List<Term> InitialValues { get; } = [];

    /// <summary>The suffix <c>sosno</c>: positive for an SOS1, and negative for an SOS2.</summary>
    public List<Term> SetNumbers { get; } = [];

    /// <summary>The suffix <c>ref</c>. Writers may leave zeros out.</summary>
    public Dictionary<int, double> SetWeights { get; } = [];

    /// <summary>The line of the first logical constraint, if there is one.</summary>
    public long? LogicalLine { get; private set; }

    public NlSum Row(int index) => rows.TryGetValue(index, out NlSum? row) ? row : rows[index] = new NlSum();

    private void ReadSegment(char letter)
    {
        switch (letter)
        {
            case 'C':
                ReadTree(Row(input.Below(header.Rows, "a row")));
                break;
            case 'O':
                input.Below(header.Objectives, "an objective");
                Sense = input.Below(2, "a sense") == 0 ? ObjectiveSense.Minimize : ObjectiveSense.Maximize;
                ReadTree(Objective);
                break;
            case 'V':
                ReadDefinition();
                break;
            case 'J':
                rowEntries += ReadTerms(Row(input.Below(header.Rows, "a row")));
                break;
            case 'G':
                input.Below(header.Objectives, "an objective");
                ReadTerms(Objective);
                break;
            case 'r':
                ReadRanges(Sides, header.Rows, ModelDraft.InfiniteSide);
                break;
            case 'b':
                ReadRanges(VariableBounds, header.Variables, ModelDraft.InfiniteBound);
                break;
            case 'x':
                InitialValues.AddRange(Entries(Count(), header.Variables, input.Real));
                break;
            case 'd':
                Entries(Count(), header.Rows, input.Real);
                break;
            case 'k' or 'K':
                for (int count = Count(); count > 0; count--)
                {
                    input.Begin().Whole();
                }

                break;
            case 'S':
                ReadSuffix();
                break;
            case 'L':
                input.Whole();
                LogicalLine ??= input.Line;
                Trees.Read(defined.Contains);
                break;
            case 'F':
                // An imported function is refused where a row calls it.
                _ = (input.Whole(), input.Whole(), input.Whole(), input.Name());
                break;
            default:
                throw input.Error($"no segment starts with {Words.Quote($"{letter}")}");
        }
    }

    private int Count() => input.Below(InputLimits.NonZeros, "a count");

    private void ReadTree(NlSum sum) =>
        sum.Tree = sum.HasTree ? throw input.Error("the segment is given twice") : Trees.Read(defined.Contains);

    private int ReadTerms(NlSum sum)
    {
        sum.Terms = sum.Terms is null
            ? [.. Entries(Count(), header.Variables, input.Finite)]
            : throw input.Error("the segment is given twice");
        return sum.Terms.Length;
    }

    private void ReadDefinition()
    {
        long indices = (long)header.Variables + header.Definitions;
        int index = input.Below(indices, "a named expression"), count = Count();
        input.Whole();
        if (index < header.Variables || defined.Contains(index))
        {
            throw input.Error($"v{index} is defined twice, or is a variable");
        }

        var sum = new NlSum { Terms = [.. Entries(count, indices, input.Finite)] };
        if (!Array.TrueForAll(sum.Terms, term => term.Variable < header.Variables || defined.Contains(term.Variable)))
        {
            throw input.Error($"v{index} uses an expression before it is defined");
        }

        ReadTree(sum);
        defined.Add(index);
        Definitions.Add((index, sum));
    }

    private List<Term> Entries(int count, long indices, Func<double> value)
    {
        var entries = new List<Term>(Math.Min(count, 1024));
        while (entries.Count < count)
        {
            entries.Add(new Term(input.Begin().Below(indices, "an index"), value()));
        }

        return entries;
    }

    private void ReadRanges(List<Bounds> ranges, int count, double infinite)
    {
        if (ranges.Count > 0)
        {
            throw input.Error("the segment is given twice");
        }

        while (ranges.Count < count)
        {
            Bounds range = input.Begin().Letter() switch
            {
                '0' => new Bounds(Side(), Side()),
                '1' => Bounds.AtMost(Side()),
                '2' => Bounds.AtLeast(Side()),
                '3' => Bounds.All,
                '4' when Side() is var side => new Bounds(side, side),
                '5' => throw input.Error("complementarity constraints are not supported"),
                _ => throw input.Error("expected a kind of range from 0 to 4"),
            };
            ranges.Add(range is { Lower: < double.PositiveInfinity, Upper: > double.NegativeInfinity }
                ? range
                : throw input.Error("the range must reach infinity, which no point does"));
        }

        double Side() => ModelDraft.Widen(input.Real(), infinite);
    }

    /// <summary>
    /// Only the sets change the model. AMPL's <c>sos</c> and <c>sosref</c> describe rows that are there anyway.
    /// </summary>
    private void ReadSuffix()
    {
        int kind = input.Below(256, "a kind of suffix"), count = Count();
        string name = input.Name();
        (bool isOfVariables, bool isReal) = ((kind & 3) == 0, (kind & 4) != 0);
        List<Term> entries =
            Entries(count, isOfVariables ? header.Variables : int.MaxValue, isReal ? input.Real : () => input.Whole());
        if (isOfVariables && name == "sosno")
        {
            SetNumbers.AddRange(entries);
        }
        else if (isOfVariables && name == "ref")
        {
            entries.ForEach(entry => SetWeights[entry.Variable] = entry.Coefficient);
        }
    }

    /// <summary>The format has no last word, so only the header's counts show that a file is whole.</summary>
    private void RequireWhole()
    {
        string? missing =
            VariableBounds.Count < header.Variables ? "the variables' bounds"
            : Sides.Count < header.Rows ? "the rows' sides"
            : rows.Values.Count(row => row.HasTree) < header.Rows ? "a row's C segment"
            : header.Objectives > 0 && !Objective.HasTree ? "the objective's O segment"
            : rowEntries < header.RowEntries ? "linear terms of the rows"
            : (Objective.Terms?.Length ?? 0) < header.ObjectiveEntries ? "linear terms of the objective"
            : header.LogicalRows > 0 && LogicalLine is null ? "its logical constraints"
            : null;
        if (missing is not null)
        {
            throw input.Error($"the file is cut short: it lacks {missing}");
        }
    }
}
