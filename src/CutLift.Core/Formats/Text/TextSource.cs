using System.Text;
using System.Text.Unicode;

namespace CutLift.Formats;

/// <summary>The lines of a file as UTF-8, however it was saved, and errors that point at the current line.</summary>
internal sealed class TextSource(string fileName, Stream file) : IDisposable
{
    private readonly ByteSource bytes = new(file);
    private byte[] buffer = new byte[1 << 16];
    private byte[]? recoded;
    private int lineStart, lineLength, next, filled;
    private long unpackedBytes;
    private bool afterCarriageReturn, hasContent, isLegacy, isDrained, isPeeked;

    public string FileName => fileName;

    /// <summary>The number of the current line, from 1.</summary>
    public long LineNumber { get; private set; }

    /// <summary>The current line without its ending; valid until the next one is read.</summary>
    public ReadOnlySpan<byte> Line => isPeeked ? [] : recoded ?? buffer.AsSpan(lineStart, lineLength);

    /// <summary>False where the file stops without ending the current line.</summary>
    public bool IsLineEnded { get; private set; }

    /// <summary>False only where the current line is plain ASCII.</summary>
    public bool MayBeTypeset => recoded is not null;

    /// <summary>Whether every kind of space is read as a blank, and invisible characters are dropped.</summary>
    public bool HasPlainSpaces { get; set; }

    public static TextSource Open(string path)
    {
        try
        {
            return new TextSource(path, new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, 0));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "no such file",
                _ when Directory.Exists(path) => "this is a folder, not a file",
                UnauthorizedAccessException => "cannot be read: permission denied",
                _ => $"cannot be read: {error.Message}",
            };
            throw new InputException(path, 0, cause, error);
        }
    }

    /// <summary>Moves to the next line that is not blank. A file without any is an error.</summary>
    public bool NextLine()
    {
        if (isPeeked)
        {
            isPeeked = false;
            return true;
        }

        while (ReadLine())
        {
            if (!Words.Trim(Line).IsEmpty)
            {
                return hasContent = true;
            }
        }

        return hasContent ? false : throw Error("the file is empty", line: 0);
    }

    /// <summary>The line that <see cref="NextLine"/> will move to.</summary>
    public ReadOnlySpan<byte> PeekLine()
    {
        bool exists = NextLine();
        ReadOnlySpan<byte> line = Line;
        isPeeked = exists;
        return line;
    }

    /// <summary>
    /// A second reader of the lines after the current one, which must be one that <see cref="MayBeTypeset"/>. The
    /// rest of the file is held in memory, since a pipe cannot be read twice.
    /// </summary>
    public TextSource LookAhead()
    {
        while (Fill(InputLimits.LookAheadBytes, "the text after a typeset operator"))
        {
            // Each round reads on.
        }

        var rest = new MemoryStream(buffer, next, filled - next, writable: false);
        return new TextSource(fileName, rest)
        {
            HasPlainSpaces = HasPlainSpaces,
            LineNumber = LineNumber,
            afterCarriageReturn = afterCarriageReturn,
            hasContent = true,
        };
    }

    /// <summary>Whether so many bytes follow, where a file goes on as binary after the current line.</summary>
    public bool HasBytes(int count)
    {
        SkipLineFeed();
        while (filled - next < count && Fill())
        {
            // Each round reads on.
        }

        return filled - next >= count;
    }

    /// <summary>Bytes that <see cref="HasBytes"/> has vouched for; valid until more are asked for.</summary>
    public ReadOnlySpan<byte> TakeBytes(int count) => buffer.AsSpan((next += count) - count, count);

    /// <summary>Colour codes in the current line explain a fault better than what they were taken for.</summary>
    public InputException Error(string cause, long? line = null) => new(
        fileName,
        line ?? LineNumber,
        line is null && Line.IndexOf("\e["u8) >= 0 ? "the line holds a terminal's colour codes; remove them" : cause);

    /// <summary>The refusal of a feature, named in the plural, that is valid in its format but is not solved.</summary>
    public InputException Unsupported(string features) => Error($"{features} are not supported");

    /// <summary>The word as a finite number, or an error that says why it is none.</summary>
    public double Number(ReadOnlySpan<byte> word) =>
        NumberText.TryParse(word, out double value) && double.IsFinite(value)
            ? value
            : throw Error(NumberText.Complaint(word));

    /// <summary>The word as a bound or a side, which may be infinite.</summary>
    public double NumberOrInfinity(ReadOnlySpan<byte> word) =>
        NumberText.TryParse(word, out double value) || NumberText.TryParseInfinity(word, out value)
            ? value
            : throw Error(NumberText.Complaint(word));

    /// <summary>The word as a count of <paramref name="things"/>, from 0 to the limit.</summary>
    public int Count(ReadOnlySpan<byte> word, int limit, string things)
    {
        double count = Number(word);
        InputLimits.Require(this, count, limit, things);
        return count >= 0 && double.IsInteger(count)
            ? (int)count
            : throw Error($"{Words.Quote(word)} is no count of {things}");
    }

    /// <summary>
    /// The word as a name. A line that is not UTF-8 is taken for Windows-1252, unless that gives a name with odd
    /// symbols or a run of four accents: then it is in some other code page, which cannot be guessed.
    /// </summary>
    public string Name(ReadOnlySpan<byte> word)
    {
        string name = Words.Decode(word);
        for (int i = 0, run = 0; isLegacy && i < name.Length; i++)
        {
            run = char.IsAscii(name[i]) ? 0 : run + 1;
            if (run >= 4 || (run > 0 && !char.IsLetter(name[i]) && !"€£§°²³’–".Contains(name[i])))
            {
                throw Error($"the name {Words.Quote(name)} is neither UTF-8 nor Windows-1252; save the file as UTF-8");
            }
        }

        return name;
    }

    public void Dispose() => bytes.Dispose();

    private void SkipLineFeed()
    {
        if (afterCarriageReturn && (next < filled || Fill()) && buffer[next] == '\n')
        {
            next++;
        }

        afterCarriageReturn = false;
    }

    private bool ReadLine()
    {
        recoded = null;
        lineLength = 0;
        isLegacy = false;
        SkipLineFeed();
        int length = 0, ending;
        while ((ending = buffer.AsSpan(next + length, filled - next - length).IndexOfAny("\n\r\0"u8)) < 0)
        {
            length = filled - next;
            if (!Fill())
            {
                break;
            }
        }

        if (ending < 0 && length == 0)
        {
            return false;
        }

        LineNumber++;
        IsLineEnded = ending >= 0;
        lineStart = next;
        lineLength = length + Math.Max(ending, 0);
        next += lineLength;
        byte end = ending < 0 ? (byte)'\n' : buffer[next++];
        afterCarriageReturn = end == '\r';
        if (end == 0)
        {
            throw Error("a NUL byte: the file is damaged, or not text");
        }

        if (!Ascii.IsValid(Line))
        {
            isLegacy = !Utf8.IsValid(Line);
            recoded = Recode(Line, isLegacy ? CodePagesEncodingProvider.Instance.GetEncoding(1252)! : Encoding.UTF8);
        }

        return true;
    }

    /// <summary>The line in UTF-8, with word processors' spaces and minus signs made plain.</summary>
    private byte[] Recode(ReadOnlySpan<byte> line, Encoding encoding)
    {
        var text = new StringBuilder(encoding.GetString(line));
        text.Replace("\uFEFF", "").Replace("\u200B", "").Replace('\u00A0', ' ').Replace('\u2212', '-');
        string plain = text.ToString();
        return Encoding.UTF8.GetBytes(HasPlainSpaces ? Typography.WithPlainSpaces(plain) : plain);
    }

    /// <summary>Moves the unread bytes to the front and reads more behind them; false at the end of the file.</summary>
    private bool Fill(int limit = InputLimits.LineBytes, string what = "the line")
    {
        if (isDrained)
        {
            return false;
        }

        if (next > 0)
        {
            buffer.AsSpan(next, filled - next).CopyTo(buffer);
            filled -= next;
            next = 0;
            lineStart = 0;
        }

        if (filled == buffer.Length)
        {
            if (filled >= limit)
            {
                throw Error($"{what} is longer than the limit of {limit >> 20} MiB", LineNumber + 1);
            }

            Array.Resize(ref buffer, 2 * filled);
        }

        int count;
        try
        {
            count = bytes.Read(buffer.AsSpan(filled));
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new InputException(fileName, LineNumber + 1, error.Message, error);
        }

        isDrained = count == 0;
        filled += count;
        unpackedBytes += count;
        return unpackedBytes <= InputLimits.UnpackedBytes
            ? count > 0
            : throw Error($"the text is larger than the limit of {InputLimits.UnpackedBytes >> 30} GiB");
    }
}
