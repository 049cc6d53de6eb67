using System.Text;

namespace CutLift.Tests.Formats;

/// <summary>Damages a file: by bytes, which tries the lexers, and by words and lines, which gets past them.</summary>
internal static class Mutator
{
    private static readonly string[] Snippets =
    [
        "\n", "\r", " ", "\t", "\0", "-", "+", "*", "^", ":", ";", "[", "]", "(", "/", "~", "#", "$", "=",
        "<", ",", "é", "\uFEFF",
    ];

    private static readonly string[] Numbers =
    [
        "0", "1", "2", "3", "-1", "-0", "0.5", "1e20", "1e30", "1e160", "1e308", "-1e308", "1e999", "1e-170", "1e-320",
        "inf", "-inf", "nan", "2000000000", "2147483648", "9223372036854775808",
    ];

    public static byte[] Damage(Random random, byte[] sample)
    {
        byte[] bytes = sample;
        for (int changes = random.Next(1, 2 << random.Next(3)); changes > 0; changes--)
        {
            bytes = random.Next(4) switch
            {
                0 => Splice(random, bytes, sample),
                1 => ChangePiece(random, bytes, '\n'),
                _ => ChangePiece(random, bytes, ' ', '\n'),
            };
        }

        bytes = random.Next(40) switch
        {
            0 => Files.Gzip(bytes),
            1 => Encoding.Convert(Encoding.UTF8, Encoding.Unicode, bytes),
            _ => bytes,
        };
        return random.Next(4) == 0 ? Splice(random, bytes, sample) : bytes;
    }

    private static byte[] Splice(Random random, byte[] bytes, byte[] sample)
    {
        int at = random.Next(bytes.Length), from = random.Next(sample.Length);
        byte[] inserted = random.Next(5) switch
        {
            0 => [],
            1 => [(byte)random.Next(256)],
            2 => sample[from..Math.Min(sample.Length, from + random.Next(60))],
            3 => Any(random, Snippets),
            _ => [(byte)' ', .. Any(random, Numbers), (byte)' '],
        };
        int resume = Math.Min(bytes.Length, at + random.Next(1 << random.Next(6)));
        return [.. bytes[..at], .. inserted, .. bytes[resume..]];
    }

    /// <summary>Drops a word or a line, repeats another before it, or puts another or a number in its place.</summary>
    private static byte[] ChangePiece(Random random, byte[] bytes, params char[] ends)
    {
        (int start, int end) = AnyPiece(random, bytes, ends);
        (int otherStart, int otherEnd) = AnyPiece(random, bytes, ends);
        byte[] other = bytes[otherStart..otherEnd];
        byte[] piece = random.Next(5) switch
        {
            0 => [],
            1 => other,
            2 => [.. other, (byte)ends[0], .. bytes[start..end]],
            _ => Any(random, Numbers),
        };
        return [.. bytes[..start], .. piece, .. bytes[end..]];
    }

    private static (int Start, int End) AnyPiece(Random random, byte[] bytes, char[] ends)
    {
        int start = random.Next(bytes.Length), end = start;
        while (start > 0 && !ends.Contains((char)bytes[start - 1]))
        {
            start--;
        }

        while (end < bytes.Length && !ends.Contains((char)bytes[end]))
        {
            end++;
        }

        return (start, end);
    }

    private static byte[] Any(Random random, string[] texts) =>
        Encoding.UTF8.GetBytes(texts[random.Next(texts.Length)]);
}
