namespace CutLift.Formats;

/// <summary>Hands out names that are all different.</summary>
internal sealed class NameSet
{
    /// <summary>Each name in use, with the last number that was tried behind it.</summary>
    private readonly Dictionary<string, int> taken = new(StringComparer.Ordinal);

    /// <summary>The name, with a number behind it if it is in use.</summary>
    public string Claim(string wanted)
    {
        string name = wanted;
        while (!taken.TryAdd(name, 1))
        {
            name = FormattableString.Invariant($"{wanted}_{++taken[wanted]}");
        }

        return name;
    }

    /// <summary>Names that <paramref name="clean"/> leaves alone go first, so that they stay as they are.</summary>
    public string[] ClaimAll(IReadOnlyList<string> names, Func<string, int, string> clean)
    {
        string[] claimed = [.. names.Select(clean)];
        bool[] kept = [.. claimed.Select((name, i) => name == names[i] && taken.TryAdd(name, 1))];
        for (int i = 0; i < claimed.Length; i++)
        {
            claimed[i] = kept[i] ? claimed[i] : Claim(claimed[i]);
        }

        return claimed;
    }

    /// <summary>The name with an underscore for each character that would end it or change when read.</summary>
    public static string WithoutBlanks(string name) => name.Any(IsUnsafe)
        ? string.Concat(name.Select(character => IsUnsafe(character) ? '_' : character))
        : name;

    private static bool IsUnsafe(char character) =>
        char.IsWhiteSpace(character) || char.IsControl(character) || char.IsSurrogate(character)
        || character is '\uFEFF' or '\u200B' or '\u2212';
}
