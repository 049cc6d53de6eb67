using System.Text;

namespace CutLift.Formats;

/// <summary>The fields of the current line of an MPS file, cut at blanks (free) or at columns (fixed).</summary>
internal sealed class MpsFields(TextSource source)
{
    /// <summary>No line has as many, so cutting can stop here.</summary>
    private const int TooMany = 8;

    private readonly Range[] fields = new Range[TooMany];

    public int Count { get; private set; }

    /// <summary>Whether <see cref="DropComment"/> has shortened the line.</summary>
    public bool HasComment { get; private set; }

    /// <summary>Tells a name that starts with a dollar sign from a comment.</summary>
    public Func<ReadOnlySpan<byte>, bool> IsKnownName { get; set; } = _ => false;

    /// <summary>Where the six fields of the fixed format start and end, counting characters from 0.</summary>
    private static ReadOnlySpan<byte> FixedColumns => [1, 3, 4, 12, 14, 22, 24, 36, 39, 47, 49, 61];

    public ReadOnlySpan<byte> this[int index] => index < Count ? source.Line[fields[index]] : [];

    /// <summary>A dollar sign on its own starts a comment.</summary>
    public void CutAtBlanks()
    {
        ReadOnlySpan<byte> rest = source.Line;
        int length = rest.Length;
        Count = 0;
        HasComment = false;
        while (Count < TooMany && Words.Take(ref rest) is not ([] or [(byte)'$']) and var word)
        {
            fields[Count++] = (length - rest.Length - word.Length)..(length - rest.Length);
        }
    }

    /// <summary>From this field on, a word that starts with a dollar sign and names nothing starts a comment.</summary>
    public void DropComment(int first)
    {
        for (int k = first; k < Count; k++)
        {
            if (StartsComment(this[k]))
            {
                Count = k;
                HasComment = true;
            }
        }
    }

    /// <summary>Leaves out blank fields. False, with nothing changed, where text lies outside the columns.</summary>
    public bool TryCutAtColumns()
    {
        ReadOnlySpan<byte> line = source.Line;
        Span<Range> found = stackalloc Range[TooMany];
        int count = 0, previousEnd = 0;
        for (int k = 0; k < FixedColumns.Length; k += 2)
        {
            (int start, int end) = (Offset(line, FixedColumns[k]), Offset(line, FixedColumns[k + 1]));
            if (k is 4 or 8 && line[start..end] is [(byte)'$', ..] field && StartsComment(Words.Trim(field)))
            {
                line = line[..start];
                break;
            }

            if (line[previousEnd..start].ContainsAnyExcept((byte)' ') || line[start..end].Contains((byte)'\t'))
            {
                return false;
            }

            if (line[start..end].IndexOfAnyExcept((byte)' ') is >= 0 and int indent)
            {
                found[count++] = (start + indent)..(start + line[start..end].LastIndexOfAnyExcept((byte)' ') + 1);
            }

            previousEnd = end;
        }

        if (!Words.Trim(line[previousEnd..]).IsEmpty)
        {
            return false;
        }

        found.CopyTo(fields);
        Count = count;
        return true;
    }

    public InputException Expected(string what) =>
        source.Error($"expected {what}, not {Words.Quote(Words.Trim(source.Line))}");

    private bool StartsComment(ReadOnlySpan<byte> word) => word[0] == '$' && !IsKnownName(word);

    private static int Offset(ReadOnlySpan<byte> line, int characters)
    {
        int offset = 0;
        for (; characters > 0 && offset < line.Length; characters--)
        {
            Rune.DecodeFromUtf8(line[offset..], out _, out int length);
            offset += length;
        }

        return offset;
    }
}
