namespace CutLift.Formats;

/// <summary>The kinds of token in an LP file.</summary>
internal enum LpToken
{
    EndOfFile,
    Name,
    Number,
    Plus,
    Minus,
    AtMost,
    AtLeast,
    Equal,
    Times,
    Power,
    Divide,
    Open,
    Close,
    Colon,
    Implies,
}

/// <summary>Cuts an LP file into tokens. It looks ahead within the current line only.</summary>
internal sealed class LpLexer(TextSource source)
{
    /// <summary>How far a declared name is looked for, which keeps a line without blanks linear.</summary>
    private const int LongestDeclaredName = 1024;

    private int start, end, lineLength;

    /// <summary>The declared names that hold a typeset operator; looked for when the first operator is met.</summary>
    private NameTable? declared;

    /// <summary>Gurobi parts all tokens by blanks, so in its files a hyphen may be part of a name.</summary>
    private bool writtenByGurobi;

    public LpToken Kind { get; private set; }

    /// <summary>The section that the token is in.</summary>
    public LpSection Section { get; set; }

    public bool StartsLine { get; private set; }

    /// <summary>The line of the token before this one.</summary>
    public long PreviousLine { get; private set; }

    /// <summary>The token's place in its line, from 0.</summary>
    public int Column => start;

    public ReadOnlySpan<byte> Text => source.Line[start..end];

    /// <summary>The line from this token on, without its comment.</summary>
    public ReadOnlySpan<byte> Rest => source.Line[start..lineLength];

    public bool IsSign => Kind is LpToken.Plus or LpToken.Minus;

    public bool IsComparison => Kind is LpToken.AtMost or LpToken.AtLeast or LpToken.Equal;

    /// <summary>Whether a typeset dash or dot joins the token to the next, so that both might be one name.</summary>
    public bool IsJoinedToNext => source.MayBeTypeset
        && source.Line[end..lineLength] is var after && Typography.OperatorAt(after, out int length) is "-" or "*"
        && length < after.Length && !Words.IsBlank(after[length]);

    public void Next() => Skip(end - start);

    /// <summary>Moves to the first token at or after this many bytes of <see cref="Rest"/>.</summary>
    public void Skip(int length)
    {
        StartsLine = false;
        PreviousLine = source.LineNumber;
        ReadOnlySpan<byte> line = source.Line;
        for (start += length; start == lineLength || Words.IsBlank(line[start]); start++)
        {
            if (start == lineLength)
            {
                StartsLine = true;
                if (!source.NextLine())
                {
                    Kind = LpToken.EndOfFile;
                    start = 0;
                    end = 0;
                    lineLength = 0;
                    return;
                }

                line = source.Line;
                writtenByGurobi |= line.StartsWith(@"\ LP format - for model browsing"u8);
                start = -1;
                lineLength = Words.Before(line, '\\').Length;
            }
        }

        (Kind, int tokenLength) = Scan(Rest);
        end = start + tokenLength;
    }

    public bool Take(LpToken kind)
    {
        bool found = Kind == kind;
        if (found)
        {
            Next();
        }

        return found;
    }

    /// <summary>The product of any signs that stand here.</summary>
    public int TakeSigns()
    {
        int sign = 1;
        for (; IsSign; Next())
        {
            sign = Kind == LpToken.Minus ? -sign : sign;
        }

        return sign;
    }

    public double TakeNumber()
    {
        double value = Kind == LpToken.Number ? source.Number(Text) : throw Expected("a number");
        Next();
        return value;
    }

    /// <summary>A signed number that may be infinite.</summary>
    public double TakeLimit()
    {
        int sign = TakeSigns();
        double value = Kind == LpToken.Number || IsInfinity()
            ? source.NumberOrInfinity(Text)
            : throw Expected("a number");
        Next();
        return sign * value;
    }

    public LpToken TakeComparison()
    {
        LpToken kind = IsComparison ? Kind : throw Expected("<=, >= or =");
        Next();
        return kind;
    }

    public bool IsInfinity() => Kind == LpToken.Name && NumberText.TryParseInfinity(Text, out _);

    /// <summary>
    /// The length of a row's label here, with its colon, or 0. Labels are freer than variables' names.
    /// </summary>
    public int LabelLength()
    {
        ReadOnlySpan<byte> rest = Rest;
        int length = 0;
        while (length < rest.Length && !Words.IsBlank(rest[length])
            && (char)rest[length] is not (':' or '<' or '>' or '='))
        {
            length++;
        }

        while (length < rest.Length && Words.IsBlank(rest[length]))
        {
            length++;
        }

        return length > 0 && rest[length..].StartsWith((byte)':') ? length + 1 : 0;
    }

    public string? TakeLabel()
    {
        if (LabelLength() is not (> 0 and int length))
        {
            return null;
        }

        string label = source.Name(Words.Trim(Rest[..(length - 1)]));
        Skip(length);

        // MOSEK marks a row with two sides by a second colon.
        Take(LpToken.Colon);
        return label;
    }

    public InputException Expected(string what) => source.Error(Kind == LpToken.EndOfFile
        ? $"the file is cut short: expected {what}"
        : $"expected {what}, not {Words.Quote(Words.Trim(Rest))}{Advice()}");

    private static (char, char) FirstTwo(ReadOnlySpan<byte> text) =>
        ((char)text[0], text.Length > 1 ? (char)text[1] : ' ');

    private static int Digits(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && Words.IsDigit(text[at]))
        {
            at++;
        }

        return at;
    }

    private string Advice() =>
        Kind == LpToken.Name && Typography.AdviceOn(Words.Decode(Text)) is string advice ? $"; {advice}" : "";

    private (LpToken, int) Scan(ReadOnlySpan<byte> text) => FirstTwo(text) switch
    {
        ('+', _) => (LpToken.Plus, 1),
        ('-', '>') => (LpToken.Implies, 2),
        ('<', '-') when text is [_, _, <= (byte)' ' or (byte)'>', ..] && Kind == LpToken.Number =>
            throw source.Unsupported("indicator constraints with <- or <->"),
        ('-', _) => (LpToken.Minus, 1),
        ('<', '=') or ('=', '<') => (LpToken.AtMost, 2),
        ('>', '=') or ('=', '>') => (LpToken.AtLeast, 2),
        ('=', '=') => (LpToken.Equal, 2),
        ('<', _) => (LpToken.AtMost, 1),
        ('>', _) => (LpToken.AtLeast, 1),
        ('=', _) => (LpToken.Equal, 1),
        ('*', _) => (LpToken.Times, 1),
        ('^', _) => (LpToken.Power, 1),
        ('/', _) => (LpToken.Divide, 1),
        ('[', _) => (LpToken.Open, 1),
        (']', _) => (LpToken.Close, 1),
        (':', _) => (LpToken.Colon, 1),
        (char first, char second) when char.IsAsciiDigit(first == '.' ? second : first) =>
            (LpToken.Number, NumberLength(text)),
        _ => source.MayBeTypeset ? ScanTypeset(text) : (LpToken.Name, NameLength(text)),
    };

    /// <summary>A typeset operator means what the plain one does, unless it is part of a declared name.</summary>
    private (LpToken, int) ScanTypeset(ReadOnlySpan<byte> text)
    {
        string? plain = Typography.OperatorAt(text, out int operatorLength);
        if (plain is not null && text[operatorLength..] is [> 0x7F, ..])
        {
            // In another code page these bytes are letters, which this refuses.
            source.Name(text[..operatorLength]);
        }

        int nameLength = plain is null ? NameLength(text) : 0;
        if (Typography.OperatorAt(text[nameLength..], out _) is not null)
        {
            nameLength = Math.Max(nameLength, DeclaredLength(text));
        }

        return nameLength > 0 ? (LpToken.Name, nameLength) : plain switch
        {
            "-" => (LpToken.Minus, operatorLength),
            "+" => (LpToken.Plus, operatorLength),
            "*" => (LpToken.Times, operatorLength),
            "<=" => (LpToken.AtMost, operatorLength),
            ">=" => (LpToken.AtLeast, operatorLength),
            _ => (LpToken.Equal, operatorLength),
        };
    }

    /// <summary>The length of the longest declared name with which the text starts, or 0.</summary>
    private int DeclaredLength(ReadOnlySpan<byte> text)
    {
        declared ??= LpDeclarations.Find(text, Section, source);
        int longest = 0;
        for (int length = 1; declared.Count > 0 && length <= Math.Min(text.Length, LongestDeclaredName); length++)
        {
            bool endsWord = length == text.Length || Words.IsBlank(text[length]);
            if ((endsWord || IsOperator(text[length..])) && declared.Find(text[..length]) >= 0)
            {
                longest = length;
            }

            if (endsWord)
            {
                break;
            }
        }

        return longest;
    }

    /// <summary>Whether the text starts with a character that ends a name.</summary>
    private bool IsOperator(ReadOnlySpan<byte> text) => (char)text[0] switch
    {
        '+' or '*' or '^' or ':' or '<' or '>' or '=' or ']' => true,
        '-' => !writtenByGurobi,
        < '\xC0' => false,
        _ => Typography.OperatorAt(text, out _) is string plain && !(plain == "-" && writtenByGurobi),
    };

    /// <summary>A name may follow a number at once, as in <c>3x</c>; <c>3e1</c> is thirty.</summary>
    private int NumberLength(ReadOnlySpan<byte> text)
    {
        int length = Digits(text, 0);
        length = text[length..].StartsWith((byte)'.') ? Digits(text, length + 1) : length;
        if (text[length..] is [(byte)'e' or (byte)'E', byte next, ..])
        {
            int exponent = length + (next is (byte)'+' or (byte)'-' ? 2 : 1);
            length = Digits(text, exponent) is int stop && stop > exponent ? stop : length;
            if (next > 0x7F && Typography.OperatorAt(text[exponent..], out int sign) is "-" or "+"
                && Digits(text, exponent + sign) > exponent + sign)
            {
                throw source.Error($"type the sign in the exponent of {Words.Quote(Words.Take(ref text))} as - or +");
            }
        }

        return text[length..] is [(byte)',' or (byte)'.' or (byte)'\'' or (byte)'%', ..]
            ? throw source.Error(NumberText.Complaint(Words.Take(ref text)))
            : length;
    }

    /// <summary>Between a name's own brackets, as in <c>x[-1,a:b]</c>, everything but a blank belongs to it.</summary>
    private int NameLength(ReadOnlySpan<byte> text)
    {
        int length = 0, depth = 0, firstOperator = 0;
        for (; length < text.Length && !Words.IsBlank(text[length]); length++)
        {
            char character = (char)text[length];
            bool isOperator = !char.IsAsciiLetterOrDigit(character) && IsOperator(text[length..]);
            if (isOperator && depth == 0)
            {
                return length;
            }

            depth += character is '[' or '(' ? 1 : character is ']' or ')' && depth > 0 ? -1 : 0;
            firstOperator = depth == 0 ? 0 : firstOperator == 0 && isOperator ? length : firstOperator;
        }

        // Also catches "(x + y)", which would otherwise be read as the variables "(x" and "y)".
        return depth == 0 || (firstOperator == 0 && text[0] != '(' && !text[..length].Contains((byte)'['))
            ? length
            : throw source.Error($"{Words.Quote(text[..length])} opens a bracket that the name does not close");
    }
}
