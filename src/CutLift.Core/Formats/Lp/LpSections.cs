namespace CutLift.Formats;

/// <summary>The parts of an LP file.</summary>
internal enum LpSection
{
    Objective,
    Rows,
    Bounds,
    Generals,
    Binaries,
    SemiContinuous,
    SemiInteger,
    Sos,
    GeneralConstraints,
    Piecewise,
    Scenarios,
    End,
}

/// <summary>Tells the keywords that start sections from rows and variables that are spelled like them.</summary>
internal sealed class LpSections(TextSource source, LpLexer lexer, NameTable variables)
{
    private const int LongestKeyword = 15, LookAhead = 256;

    /// <summary>The column of the last keyword. What is indented further is rather content than a keyword.</summary>
    private int margin;

    public LpSection Current => lexer.Section;

    private bool IsIndented => !lexer.StartsLine || lexer.Column > margin;

    private bool IsList =>
        Current is LpSection.Generals or LpSection.Binaries or LpSection.SemiContinuous or LpSection.SemiInteger;

    /// <summary>Whether the word alone could be taken for a keyword.</summary>
    public static bool IsKeyword(string word) => Find(word.ToLowerInvariant(), "").Words > 0;

    /// <summary>The section that these two words would start, and how many of them its keyword takes.</summary>
    public static (LpSection Section, int Words) Find(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second) =>
        Find(Lower(first), Lower(second));

    /// <summary>Enters the section whose keyword stands here, if one does.</summary>
    public bool TryEnter()
    {
        if (Peek() is not (LpSection section, > 0 and int length))
        {
            return false;
        }

        lexer.Section = section;
        margin = lexer.StartsLine ? lexer.Column : margin;
        lexer.Skip(length);
        return true;
    }

    /// <summary>Enters the objective, whose keyword the lexer is at.</summary>
    public void EnterObjective()
    {
        margin = lexer.Column;
        lexer.Next();
    }

    public bool IsAtKeyword() => Peek().Length > 0;

    /// <summary>Where a sum starts, a word such as "gen" is a variable unless it stands at the margin.</summary>
    public bool EndsEmptySum() => Peek() is (LpSection section, > 0) && (section == LpSection.Rows || !IsIndented);

    private static (LpSection Section, int Words) Find(string first, string second) => (first, second) switch
    {
        ("subject", "to" or "to:") or ("such", "that") or ("lazy", "constraints") or ("user", "cuts") =>
            (LpSection.Rows, 2),
        ("delayed", "rows") or ("model", "cuts") => (LpSection.Rows, 2),
        ("general" or "gen", "constraints" or "constraint" or "constrs" or "cons") => (LpSection.GeneralConstraints, 2),
        ("semi", "continuous") => (LpSection.SemiContinuous, 2),
        ("semi", "integer" or "integers") => (LpSection.SemiInteger, 2),
        ("st" or "s.t." or "st." or "s.t", _) => (LpSection.Rows, 1),
        ("bounds" or "bound", _) => (LpSection.Bounds, 1),
        ("generals" or "general" or "gen" or "gens" or "integers" or "integer" or "ints" or "int", _) =>
            (LpSection.Generals, 1),
        ("binaries" or "binary" or "bin" or "bins", _) => (LpSection.Binaries, 1),
        ("semi-continuous" or "semicontinuous" or "semis" or "semi", _) => (LpSection.SemiContinuous, 1),
        ("semi-integer" or "semi-integers", _) => (LpSection.SemiInteger, 1),
        ("sos" or "sos1" or "sos2", _) => (LpSection.Sos, 1),
        ("gencons" or "g.c.", _) => (LpSection.GeneralConstraints, 1),
        ("pwlobj" or "pwl", _) => (LpSection.Piecewise, 1),
        ("scenario", _) => (LpSection.Scenarios, 1),
        ("end", _) => (LpSection.End, 1),
        _ => default,
    };

    private static string Lower(ReadOnlySpan<byte> word) =>
        word.Length <= LongestKeyword ? Words.Decode(word).ToLowerInvariant() : "";

    private (LpSection Section, int Length) Peek()
    {
        if (lexer.Kind != LpToken.Name)
        {
            return default;
        }

        ReadOnlySpan<byte> ahead = lexer.Rest[..Math.Min(lexer.Rest.Length, LookAhead)], rest = ahead;
        ReadOnlySpan<byte> first = Words.Take(ref rest), second = Words.Take(ref rest);
        (LpSection section, int words) = Find(first, second);
        return words switch
        {
            // Gurobi may put a level of laziness behind "Lazy Constraints".
            2 when Words.Is(first, "lazy") && Words.Trim(rest) is [>= (byte)'0' and <= (byte)'9'] =>
                (section, ahead.Length),
            2 when variables.Find(first) >= 0 && variables.Find(second) >= 0 && IsContent(first, second) => default,
            2 => (section, ahead.Length - rest.Length),
            1 when !IsContent(first, second) => (section, first.Length),
            _ => default,
        };
    }

    private bool IsContent(ReadOnlySpan<byte> word, ReadOnlySpan<byte> following)
    {
        char next = following.IsEmpty ? '\n' : (char)following[0];
        if (next is ':' or '<' or '>' or '=' or '*' or '^' || Words.Is(following, "free")
            || (IsIndented && next is '+' or '-'))
        {
            return true;
        }

        if (variables.Find(word) < 0)
        {
            return false;
        }

        return IsIndented || next is '+' or '-' || (IsList
            ? throw source.Error($"{Words.Quote(word)} is both a keyword and a variable; rename the variable")
            : false);
    }
}
