using System.Globalization;
using System.Text;

namespace CutLift.Formats;

/// <summary>What the characters of text that was pasted from a document stand for.</summary>
internal static class Typography
{
    /// <summary>From here on, Unicode has the alphabet in 13 styles, which equation editors use.</summary>
    private const int MathLetters = 0x1D400;

    private const string Alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

    /// <summary>Cyrillic letters, the italic h and the curly apostrophe, and below what they look like.</summary>
    private const string Foreign = "аеорсухАВЕКМНОРСТХℎ’";
    private const string Latin = "aeopcyxABEKMHOPCTXh'";

    private static readonly string[] Ligatures = ["ff", "fi", "fl", "ffi", "ffl"];

    /// <summary>The plain spelling of a typeset operator; null for any other character.</summary>
    public static string? OperatorOf(int character) => character switch
    {
        // Hyphens, dashes and minus signs of every length.
        (>= 0x2010 and <= 0x2015) or 0x02D7 or 0x2043 or 0x2796 or 0x2E3A or 0x2E3B or 0xFE58 or 0xFE63 or 0xFF0D =>
            "-",
        '×' or '·' or '⋅' or '∙' or '∗' or '✕' or '✖' or '⨯' or '＊' => "*",
        '≤' or '≦' or '⩽' or '＜' => "<=",
        '≥' or '≧' or '⩾' or '＞' => ">=",
        '＝' => "=",
        '＋' => "+",
        _ => null,
    };

    /// <summary>The typeset operator with which the text starts, or null, and its length in bytes.</summary>
    public static string? OperatorAt(ReadOnlySpan<byte> text, out int length)
    {
        Rune.DecodeFromUtf8(text, out Rune first, out length);
        return OperatorOf(first.Value);
    }

    /// <summary>What to write instead of the word's first sign of mathematics; null if it has none.</summary>
    public static string? AdviceOn(string word) => word.Select(AdviceOn).FirstOrDefault(advice => advice is not null);

    /// <summary>The text with a blank for every kind of space, and without the characters that show nothing.</summary>
    public static string WithPlainSpaces(string text)
    {
        var plain = new StringBuilder(text.Length);
        for (int i = 0; i < text.Length; i++)
        {
            // The invisible operators of equation editors part two words, as a space does.
            if (char.IsWhiteSpace(text[i]) || text[i] is >= '\u2061' and <= '\u2064')
            {
                plain.Append(' ');
            }
            else if (char.GetUnicodeCategory(text[i]) != UnicodeCategory.Format || ShapesLetters(text, i))
            {
                plain.Append(text[i]);
            }
        }

        return plain.ToString();
    }

    /// <summary>The name with plain letters and digits for those that only look like them.</summary>
    public static string Lookalike(string name) => string.Concat(name.EnumerateRunes().Select(rune => rune.Value switch
    {
        >= 'ﬀ' and <= 'ﬄ' and int ligature => Ligatures[ligature - 'ﬀ'],
        >= '！' and <= '～' and int wide => $"{(char)(wide - '！' + '!')}",
        >= '₀' and <= '₉' and int subscript => $"{(char)(subscript - '₀' + '0')}",
        >= MathLetters and < MathLetters + (13 * 52) and int styled => $"{Alphabet[(styled - MathLetters) % 52]}",
        <= char.MaxValue and int other when Foreign.IndexOf((char)other) is >= 0 and int at => $"{Latin[at]}",
        _ => rune.ToString(),
    }));

    private static string? AdviceOn(char character) => character switch
    {
        < '\x80' => null,
        _ when OperatorOf(character) is string plain => $"type '{character}' as '{plain}'",
        '²' or 'ˆ' => "write a square as [ x ^ 2 ]",
        '√' or '‖' => "write a root as a variable t with the row [ ... - t ^ 2 ] <= 0",
        '÷' or '⁄' or '∕' or (>= '¼' and <= '¾') or (>= '⅐' and <= '⅞') => "write a fraction as a decimal coefficient",
        '…' or '⋯' or '∑' => "write out every term",

        // Subscripts and arrows label things, as in x₁ and A→B.
        (>= '₀' and <= '₉') or (>= '←' and <= '⇿') => null,
        _ when character is 'ⁿ' or 'ᵀ' or '“' or '”' or '‘' or '‰' or '•'
            || char.GetUnicodeCategory(character) is UnicodeCategory.MathSymbol or UnicodeCategory.OtherNumber =>
            $"write it without '{character}'",
        _ => null,
    };

    /// <summary>Persian and Indic words are spelled with joiners between their letters.</summary>
    private static bool ShapesLetters(string text, int at) => text[at] is '\u200C' or '\u200D'
        && at > 0 && at + 1 < text.Length && !char.IsAscii(text[at - 1]) && !char.IsAscii(text[at + 1])
        && char.IsLetter(text[at + 1]);
}
