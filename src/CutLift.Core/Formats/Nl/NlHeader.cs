namespace CutLift.Formats;

/// <summary>The ten lines of counts that open an <c>.nl</c> file. They are text in a binary file too.</summary>
internal sealed class NlHeader
{
    private const int ForeignByteOrder = 2;

    private readonly (int End, int Whole)[] groups;
    private readonly int firstBinary, binaries;

    public NlHeader(TextSource source)
    {
        ReadOnlySpan<byte> first = source.NextLine() ? Words.Trim(source.Line) : [];
        IsBinary = first is [(byte)'b', ..];
        if (first is not [(byte)'g' or (byte)'b', .. var rest]
            || (rest is [byte next, ..] && char.IsLetter((char)next)))
        {
            throw source.Error("an .nl file starts with 'g' or 'b' and its options, as in 'g3 1 1 0'");
        }

        int[] sizes = Counts(source, 3, 6), nonlinear = Counts(source, 2, 4);
        (Variables, Rows, Objectives, LogicalRows) = (sizes[0], sizes[1], sizes[2], sizes[5]);
        InputLimits.Require(source, Variables, InputLimits.Variables, "variables");
        InputLimits.Require(source, Rows, InputLimits.Rows, "rows");
        if (Objectives > 1 || nonlinear[2] + nonlinear[3] > 0)
        {
            throw source.Unsupported(Objectives > 1 ? "several objectives" : "complementarity constraints");
        }

        Counts(source, 2, 2);
        int[] curved = Counts(source, 3, 3);
        IsBigEndian = Counts(source, 2, 3)[2] == ForeignByteOrder;
        int[] whole = Counts(source, 5, 5);

        // Variables are nonlinear in both, in rows only, in the objective only, or linear. Integers end each group.
        (int inRows, int inAny) = (curved[0], Math.Max(curved[0], curved[1]));
        groups = [(curved[2], whole[2]), (inRows, whole[3]), (inAny, whole[4]), (Variables, whole[0] + whole[1])];
        (firstBinary, binaries) = (Variables - whole[1] - whole[0], whole[0]);
        if (groups.Where((group, k) => group.End - group.Whole < (k == 0 ? 0 : groups[k - 1].End)).Any())
        {
            throw source.Error("the counts of nonlinear and of integer variables do not fit together");
        }

        int[] entries = Counts(source, 2, 2);
        (RowEntries, ObjectiveEntries) = (entries[0], entries[1]);
        Counts(source, 2, 2);
        Definitions = Counts(source, 5, 5).Sum();
    }

    public bool IsBinary { get; }

    public bool IsBigEndian { get; }

    public int Variables { get; }

    public int Rows { get; }

    public int Objectives { get; }

    public int LogicalRows { get; }

    /// <summary>The named expressions, which are numbered after the variables.</summary>
    public int Definitions { get; }

    public int RowEntries { get; }

    public int ObjectiveEntries { get; }

    public bool IsIntegral(int variable)
    {
        int k = 0;
        while (variable >= groups[k].End)
        {
            k++;
        }

        return variable >= groups[k].End - groups[k].Whole;
    }

    /// <summary>A binary that is nonlinear counts as an integer, with bounds.</summary>
    public bool IsLinearBinary(int variable) => variable >= firstBinary && variable < firstBinary + binaries;

    /// <summary>The first counts of the next line, with 0 for those that an older writer leaves out.</summary>
    private static int[] Counts(TextSource source, int least, int most)
    {
        ReadOnlySpan<byte> line = source.NextLine()
            ? Words.Before(source.Line, '#')
            : throw source.Error("the file ends inside its header");
        int[] counts = new int[most];
        for (int k = 0; k < most && (k < least || !Words.Trim(line).IsEmpty); k++)
        {
            counts[k] = source.Count(Words.Take(ref line), InputLimits.NonZeros, "items");
        }

        return counts;
    }
}
