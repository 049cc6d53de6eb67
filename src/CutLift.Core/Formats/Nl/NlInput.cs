using System.Buffers.Binary;

namespace CutLift.Formats;

/// <summary>
/// The items after an <c>.nl</c> file's header. Text has a line for each record; binary has no breaks.
/// </summary>
internal abstract class NlInput(TextSource source)
{
    protected const string CutShort = "the file ends too early";

    /// <summary>The current line, or 0 in a binary file.</summary>
    public abstract long Line { get; }

    protected TextSource Source => source;

    public static NlInput Of(TextSource source, NlHeader header) =>
        header.IsBinary ? new Binary(source, header.IsBigEndian) : new Text(source);

    /// <summary>Moves to the next record; false at the end of the file.</summary>
    public abstract bool TryBegin();

    public abstract char Letter();

    /// <summary>A whole number, which a binary file holds in so many bytes.</summary>
    public abstract double Whole(int bytes = 4);

    /// <summary>A number that may be infinite.</summary>
    public abstract double Real();

    public abstract string Name();

    /// <summary>Passes over a string among a function's arguments.</summary>
    public abstract void SkipString();

    public NlInput Begin() => TryBegin() ? this : throw Error(CutShort);

    public double Finite() =>
        Real() is var value && double.IsFinite(value) ? value : throw Error("a number is infinite");

    /// <summary>A whole number from 0 to one less than the count.</summary>
    public int Below(long count, string what) => Whole() is var value && value >= 0 && value < count
        ? (int)value
        : throw Error($"{NumberText.Format(value)} is out of range for {what}");

    public InputException Error(string cause) => source.Error(cause, Line);

    private sealed class Text(TextSource source) : NlInput(source)
    {
        private int unread;

        public override long Line => Source.LineNumber;

        private ReadOnlySpan<byte> Rest => Source.Line[^unread..];

        public override bool TryBegin()
        {
            if (unread > 0 && Word() is { IsEmpty: false } extra)
            {
                throw Error($"{Words.Quote(extra)} is one item too many");
            }

            while (Source.NextLine())
            {
                unread = Source.Line.Length;
                while (Words.IsBlank(Rest[0]))
                {
                    unread--;
                }

                if (Rest[0] != '#')
                {
                    return Source.IsLineEnded ? true : throw Error($"{CutShort}, inside a line");
                }
            }

            unread = 0;
            return false;
        }

        public override char Letter() => (char)Source.Line[^unread--];

        public override double Whole(int bytes) => Source.Number(Word()) is var value && double.IsInteger(value)
            ? value
            : throw Error($"{NumberText.Format(value)} stands where a whole number is needed");

        public override double Real() => Source.NumberOrInfinity(Word());

        public override string Name() => Words.Decode(Word());

        public override void SkipString() => unread = 0;

        private ReadOnlySpan<byte> Word()
        {
            ReadOnlySpan<byte> rest = Rest, word = Words.Take(ref rest), plain = Words.Before(word, '#');
            unread = plain.Length < word.Length ? 0 : rest.Length;
            return plain;
        }
    }

    private sealed class Binary(TextSource source, bool isBigEndian) : NlInput(source)
    {
        private const int LongestName = 1 << 16;

        public override long Line => 0;

        public override bool TryBegin() => Source.HasBytes(1);

        public override char Letter() => (char)Take(1)[0];

        public override double Whole(int bytes) => (bytes, isBigEndian) switch
        {
            (2, false) => BinaryPrimitives.ReadInt16LittleEndian(Take(2)),
            (2, true) => BinaryPrimitives.ReadInt16BigEndian(Take(2)),
            (_, false) => BinaryPrimitives.ReadInt32LittleEndian(Take(4)),
            (_, true) => BinaryPrimitives.ReadInt32BigEndian(Take(4)),
        };

        public override double Real()
        {
            double value = isBigEndian
                ? BinaryPrimitives.ReadDoubleBigEndian(Take(8))
                : BinaryPrimitives.ReadDoubleLittleEndian(Take(8));
            return double.IsNaN(value) ? throw Error("a number is NaN") : value;
        }

        public override string Name() => Words.Decode(Take(Below(LongestName, "the length of a name")));

        public override void SkipString() => Name();

        private ReadOnlySpan<byte> Take(int count) =>
            Source.HasBytes(count) ? Source.TakeBytes(count) : throw Error(CutShort);
    }
}
