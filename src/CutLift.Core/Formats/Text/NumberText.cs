using System.Globalization;

namespace CutLift.Formats;

/// <summary>Numbers as model files spell them, the same in every locale and correctly rounded.</summary>
internal static class NumberText
{
    /// <summary>A whole number of this many digits is a double exactly, and so is that power of ten.</summary>
    private const int ExactDigits = 15;

    /// <summary>The shortest text that is read back as the same double.</summary>
    public static string Format(double value) => (value + 0.0).ToString(CultureInfo.InvariantCulture);

    /// <summary>
    /// Reads a decimal number, with an E or Fortran's D before any exponent. Overflow gives infinity.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<byte> word, out double value)
    {
        bool negative = word is [(byte)'-', ..];
        ReadOnlySpan<byte> unsigned = negative || word is [(byte)'+', ..] ? word[1..] : word;
        long digits = 0, divisor = 0;
        int count = 0;
        foreach (byte character in unsigned)
        {
            if (Words.IsDigit(character) && count++ < ExactDigits)
            {
                digits = (10 * digits) + character - '0';
                divisor = 10 * divisor;
            }
            else if (character == '.' && divisor == 0)
            {
                divisor = 1;
            }
            else
            {
                value = 0;
                return count > 0 && TryParseInFull(word, out value);
            }
        }

        // The quotient of two exact doubles is correctly rounded.
        value = (negative ? -digits : digits) / (double)Math.Max(divisor, 1);
        return count > 0;
    }

    /// <summary>Reads "inf", "infinity" or "∞", with or without a sign.</summary>
    public static bool TryParseInfinity(ReadOnlySpan<byte> word, out double value)
    {
        value = word is [(byte)'-', ..] ? double.NegativeInfinity : double.PositiveInfinity;
        word = word is [(byte)'-' or (byte)'+', .. var rest] ? rest : word;
        return Words.Is(word, "inf") || Words.Is(word, "infinity") || word.SequenceEqual("∞"u8);
    }

    /// <summary>Why the word is not a finite number.</summary>
    public static string Complaint(ReadOnlySpan<byte> word)
    {
        string quoted = Words.Quote(word);
        return word switch
        {
            [] => "a number is missing",
            _ when TryParse(word, out _) => $"{quoted} is too large for a double",
            _ when TryParseInfinity(word, out _) => $"{quoted} stands where a finite number is needed",
            _ when HasDecimalComma(word) =>
                $"{quoted} has a decimal comma or a thousands separator; write numbers as 1234.5, with blanks between",
            _ => $"{quoted} is not a number",
        };
    }

    public static bool HasDecimalComma(ReadOnlySpan<byte> word) =>
        word.IndexOf((byte)',') is > 0 and int comma && TryParse(word[..comma], out _)
        && comma + 1 < word.Length && Words.IsDigit(word[comma + 1]);

    private static bool TryParseInFull(ReadOnlySpan<byte> word, out double value)
    {
        if (word.IndexOfAny((byte)'D', (byte)'d') is >= 0 and int exponent)
        {
            byte[] copy = word.ToArray();
            copy[exponent] = (byte)'e';
            word = copy;
        }

        return double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }
}
