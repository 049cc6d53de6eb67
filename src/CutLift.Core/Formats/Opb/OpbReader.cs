using System.Globalization;
using System.Numerics;
using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>Reads the OPB format of the pseudo-Boolean competitions, with products and negated literals.</summary>
internal sealed class OpbReader(TextSource source, ModelDraft draft)
{
    private readonly OpbProducts products = new(draft);
    private readonly OpbScaling scaling = new(source);
    private Objective? objective;
    private int start, end, rowCount, promisedRows, promisedVariables;

    /// <summary>The current token; empty at the end of the file.</summary>
    private ReadOnlySpan<byte> Token => source.Line[start..end];

    private char First => start < end ? (char)source.Line[start] : '\0';

    private bool AtNumber => First is '+' or '-' or '.' || char.IsAsciiDigit(First);

    private bool AtLiteral => First is '~' or '_' or > '\x7F' || char.IsAsciiLetter(First);

    public static Model Read(TextSource source) => new OpbReader(source, new ModelDraft(source)).ReadModel();

    private static bool EndsWord(byte character) =>
        Words.IsBlank(character) || (char)character is ';' or '<' or '>' or '=' or '*' or ':' or '~' or '+' or '-';

    private Model ReadModel()
    {
        source.HasPlainSpaces = true;
        for (Next(); !Token.IsEmpty; Next())
        {
            ReadStatement();
            if (First != ';')
            {
                throw Expected("';'");
            }
        }

        if (rowCount < promisedRows || (rowCount == 0 && objective is null))
        {
            throw source.Error(promisedRows > 0
                ? $"the file is cut short: its first line promises {promisedRows} constraints, and it has {rowCount}"
                : "the file has neither an objective nor a constraint");
        }

        AddUnusedVariables();
        products.AddDefinitions();
        Model model = draft.Build(scaling.Undo(objective ?? new Objective(ObjectiveSense.Minimize, [])));
        model.Derived = products.Derived;
        return model;
    }

    /// <summary>The header counts x1 to xn, also those that no term has.</summary>
    private void AddUnusedVariables()
    {
        var declared = Enumerable.Range(1, promisedVariables).Select(j => FormattableString.Invariant($"x{j}"));
        var used = Enumerable.Range(0, draft.Names.Count).Select(j => draft.Names[j]).ToHashSet();
        if (declared.Count(used.Contains) == used.Count - products.Count)
        {
            foreach (string name in declared.Where(name => !used.Contains(name)))
            {
                draft[draft.Add(name)] = OpbProducts.Binary;
            }
        }
    }

    private void ReadStatement()
    {
        if (First == '[' || Words.Is(Token, "soft:"))
        {
            throw source.Unsupported("soft constraints (WBO)");
        }

        if (Token[^1] == ':' && Senses.Find(Token[..^1]) is ObjectiveSense sense)
        {
            if (objective is not null)
            {
                throw source.Unsupported("multiple objectives");
            }

            Next();
            OpbSum costs = ReadSum();
            objective = new Objective(sense, costs.Terms, costs.Constant, costs.Products);
            return;
        }

        OpbSum sum = ReadSum();
        (bool hasLower, bool hasUpper) = Words.Decode(Token) switch
        {
            ">=" => (true, false),
            "<=" => (false, true),
            "=" or "==" => (true, true),
            "==>" or "<==" or "<==>" or "=>" => throw source.Unsupported("indicator constraints"),
            _ => throw Expected("a term, >=, <= or ="),
        };
        Next();
        sum.Add(AtNumber ? -TakeNumber() : throw Expected("a number"), []);
        double side = 0 - sum.Constant;
        draft.AddRow(
            null,
            sum.Terms,
            sum.Products,
            hasLower ? side : double.NegativeInfinity,
            hasUpper ? side : double.PositiveInfinity);
        rowCount++;
    }

    private OpbSum ReadSum()
    {
        var sum = new OpbSum(source);
        var literals = new List<Literal>();
        while (AtNumber || AtLiteral)
        {
            double coefficient = AtNumber ? TakeNumber() : 1;
            for (literals.Clear(); AtLiteral || First == '*'; Next())
            {
                draft.CountNonZero();
                if (First != '*')
                {
                    literals.Add(CurrentLiteral());
                }
            }

            if (literals.Count == 0 && char.IsAsciiDigit(First))
            {
                throw Expected("a variable");
            }

            if (products.Shorten(literals) is Literal[] factors)
            {
                sum.Add(coefficient, factors);
            }
        }

        return sum;
    }

    private Literal CurrentLiteral()
    {
        bool negated = First == '~';
        ReadOnlySpan<byte> name = Token[(negated ? 1 : 0)..];
        if (name.IsEmpty || name[^1] == ':' || Words.Is(name, "nan") || NumberText.TryParseInfinity(name, out _))
        {
            throw Expected("a variable or a finite number");
        }

        if (source.MayBeTypeset && Typography.AdviceOn(Words.Decode(name)) is string advice)
        {
            throw source.Error($"{Words.Quote(name)} is no name of a variable; {advice}");
        }

        int variable = draft.Variable(name);
        draft[variable] = OpbProducts.Binary;
        return new Literal(variable, negated);
    }

    /// <summary>A sign may stand apart from its number, or alone before a literal.</summary>
    private double TakeNumber()
    {
        int sign = First == '-' ? -1 : 1;
        if (First is '+' or '-')
        {
            Next();
            if (AtLiteral)
            {
                return sign;
            }
        }

        double value = source.Number(Token);
        if (value >= 1L << 53 && !Token.ContainsAnyExceptInRange((byte)'0', (byte)'9')
            && BigInteger.Parse(Words.Decode(Token), CultureInfo.InvariantCulture) != new BigInteger(value))
        {
            throw source.Unsupported($"big integers that a double cannot hold exactly, such as {Words.Quote(Token)},");
        }

        Next();
        return sign * value;
    }

    private InputException Expected(string what) => source.Error(
        Token.IsEmpty ? $"the file is cut short: expected {what}" : $"expected {what}, not {Words.Quote(Token)}");

    private void Next()
    {
        ReadOnlySpan<byte> line = source.Line;
        for (start = end; start == line.Length || Words.IsBlank(line[start]); start++)
        {
            if (start == line.Length)
            {
                start = end = 0;
                if (!NextLine())
                {
                    return;
                }

                line = source.Line;
                start = -1;
            }
        }

        end = start + TokenLength(line[start..]);
    }

    private static int TokenLength(ReadOnlySpan<byte> text)
    {
        if (text.IndexOfAnyExcept("<>="u8) is not 0 and int comparison)
        {
            return comparison < 0 ? text.Length : comparison;
        }

        int length = 1;
        if (text[0] == '~' || !EndsWord(text[0]))
        {
            // A sign belongs to a number only in its exponent.
            while (length < text.Length && (!EndsWord(text[length])
                || (Words.IsDigit(text[0]) && (char)text[length - 1] is 'e' or 'E'
                    && (char)text[length] is '+' or '-')))
            {
                length++;
            }

            length += text[length..].StartsWith((byte)':') ? 1 : 0;
        }

        return length;
    }

    private bool NextLine()
    {
        while (source.NextLine())
        {
            ReadOnlySpan<byte> line = Words.Trim(source.Line);
            if (line[0] != '*')
            {
                return true;
            }

            scaling.Read(line[1..]);
            if (draft.Names.Count == 0)
            {
                ReadPromise(line, "#variable="u8, InputLimits.Variables, "variables", ref promisedVariables);
                ReadPromise(line, "#constraint="u8, InputLimits.Rows, "rows", ref promisedRows);
            }
        }

        return false;
    }

    private void ReadPromise(
        ReadOnlySpan<byte> comment, ReadOnlySpan<byte> key, int limit, string things, ref int count)
    {
        ReadOnlySpan<byte> rest = comment.IndexOf(key) is >= 0 and int at ? comment[(at + key.Length)..] : [];
        if (Words.Take(ref rest) is var word && count == 0 && NumberText.TryParse(word, out _))
        {
            count = source.Count(word, limit, things);
        }
    }
}
