namespace CutLift.Formats;

/// <summary>
/// Looks ahead for the names that Bounds, Binaries and Generals declare, since only those tell whether <c>a–b</c> in a
/// row is a difference. It goes by the look of each line; <see cref="LpNames"/> refuses a name that it took in error.
/// </summary>
internal static class LpDeclarations
{
    /// <summary>The declared names that hold a typeset operator.</summary>
    /// <param name="restOfLine">What is left of the current line.</param>
    /// <param name="section">The section that it is in.</param>
    /// <param name="source">Stays at its line.</param>
    public static NameTable Find(ReadOnlySpan<byte> restOfLine, LpSection section, TextSource source)
    {
        var names = new NameTable();
        AddNames(restOfLine, section, names);
        using TextSource ahead = source.LookAhead();
        while (ahead.NextLine())
        {
            ReadOnlySpan<byte> line = Words.Before(ahead.Line, '\\'), rest = line;
            ReadOnlySpan<byte> first = Words.Take(ref rest), second = Words.Take(ref rest);
            if (LpSections.Find(first, second) is (LpSection next, > 0)
                && (second.IsEmpty || !":<>=*^".Contains((char)second[0])))
            {
                section = next;
            }

            if (ahead.MayBeTypeset)
            {
                AddNames(line, section, names);
            }
        }

        return names;
    }

    private static void AddNames(ReadOnlySpan<byte> line, LpSection section, NameTable names)
    {
        if (section is not (LpSection.Bounds or LpSection.Binaries or LpSection.Generals))
        {
            return;
        }

        foreach (Range place in line.SplitAny(" <>="u8))
        {
            ReadOnlySpan<byte> word = line[place];
            string name = Words.Decode(word);
            if (name.Length > 1 && name.Any(character => Typography.OperatorOf(character) is not null)
                && (section != LpSection.Bounds || IsNameInBound(name, line[place.End..])) && names.Find(word) < 0)
            {
                names.Add(name);
            }
        }
    }

    /// <summary>Neither <c>–5</c> nor <c>x≤5</c> is a name, but <c>age≥65 free</c> declares one.</summary>
    private static bool IsNameInBound(string word, ReadOnlySpan<byte> after)
    {
        if (Typography.OperatorOf(word[0]) is not null)
        {
            return false;
        }

        ReadOnlySpan<byte> next = Words.Take(ref after);
        return word.All(character => Typography.OperatorOf(character) is null or "-" or "+" or "*")
            || next is [(byte)'<' or (byte)'>' or (byte)'=', ..] || Words.Is(next, "free");
    }
}
