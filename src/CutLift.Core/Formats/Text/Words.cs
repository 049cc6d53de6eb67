using System.Text;

namespace CutLift.Formats;

/// <summary>Cuts UTF-8 text into words without copying it. Every control character counts as a blank.</summary>
internal static class Words
{
    public static bool IsBlank(byte character) => character <= ' ';

    public static bool IsDigit(byte character) => (uint)(character - '0') <= 9;

    /// <summary>Takes the first word off the text; it is empty where none is left.</summary>
    public static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> all = text;
        int start = 0;
        while (start < all.Length && IsBlank(all[start]))
        {
            start++;
        }

        int end = start;
        while (end < all.Length && !IsBlank(all[end]))
        {
            end++;
        }

        text = all[end..];
        return all[start..end];
    }

    public static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> text)
    {
        int start = 0, end = text.Length;
        while (start < end && IsBlank(text[start]))
        {
            start++;
        }

        while (start < end && IsBlank(text[end - 1]))
        {
            end--;
        }

        return text[start..end];
    }

    /// <summary>The text up to the first <paramref name="mark"/>, or all of it.</summary>
    public static ReadOnlySpan<byte> Before(ReadOnlySpan<byte> text, char mark) =>
        text.IndexOf((byte)mark) is >= 0 and int at ? text[..at] : text;

    /// <summary>Whether the word is this keyword, in any letter case.</summary>
    public static bool Is(ReadOnlySpan<byte> word, string keyword) =>
        word.Length == keyword.Length && Ascii.EqualsIgnoreCase(word, keyword);

    public static bool StartsWith(ReadOnlySpan<byte> text, string keyword) =>
        text.Length >= keyword.Length && Is(text[..keyword.Length], keyword);

    public static string Decode(ReadOnlySpan<byte> text) => Encoding.UTF8.GetString(text);

    public static string Quote(ReadOnlySpan<byte> text) => Quote(Decode(text[..Math.Min(text.Length, 400)]));

    /// <summary>A user's text for a message: short, and with nothing that a terminal would act on.</summary>
    public static string Quote(string text)
    {
        const int Longest = 60;
        string shown =
            string.Concat(text.Take(Longest).Select(character => char.IsControl(character) ? ' ' : character));
        return text.Length > Longest ? $"'{shown}...'" : $"'{shown}'";
    }
}
