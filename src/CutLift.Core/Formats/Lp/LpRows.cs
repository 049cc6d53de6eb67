using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>Reads the rows of an LP file, with or without an indicator before them.</summary>
internal sealed class LpRows(
    TextSource source, LpLexer lexer, LpSections sections, LpSum sum, LpSets sets, ModelDraft draft)
{
    public static LpToken Mirror(LpToken comparison) => comparison switch
    {
        LpToken.AtMost => LpToken.AtLeast,
        LpToken.AtLeast => LpToken.AtMost,
        _ => comparison,
    };

    public void Read()
    {
        string? name = lexer.TakeLabel();
        sum.Read();
        LpToken comparison = lexer.TakeComparison();
        if (comparison == LpToken.Equal && sum.HasVariables && sets.TypeHere > 0 && draft.Names.Find(lexer.Text) < 0)
        {
            sets.EndRow(name);
            RequireEnd();
            return;
        }

        (double lower, double upper) = ReadSides(comparison);
        if (lexer.Kind == LpToken.Implies)
        {
            ReadConsequence(name, lower == upper ? upper : double.NaN);
        }
        else
        {
            RequireEnd();
            draft.RequireReachable(lower, upper, lexer.PreviousLine);
            draft.AddRow(name, sum.Terms, sum.Products, lower, upper);
        }
    }

    public void RequireSameDirection(LpToken first)
    {
        if (first == LpToken.Equal || lexer.Kind != first)
        {
            throw source.Error("two comparisons in a row must be both <= or both >=");
        }
    }

    private static (double Lower, double Upper) Sides(LpToken comparison, double value) => (
        comparison == LpToken.AtMost ? double.NegativeInfinity : value,
        comparison == LpToken.AtLeast ? double.PositiveInfinity : value);

    /// <summary>Goes on from the arrow of <c>binary = value -> row</c>.</summary>
    private void ReadConsequence(string? name, double value)
    {
        long line = source.LineNumber;
        Literal condition = sum is { Terms: [(int binary, 1)], Products: [] } && value is 0 or 1
            ? new Literal(binary, Negated: value == 0)
            : throw source.Error("an indicator's condition is a binary variable, then '= 0' or '= 1'");
        lexer.Next();
        sum.Read();
        (double lower, double upper) = ReadSides(lexer.TakeComparison());
        if (sum.Products.Count > 0)
        {
            throw source.Error("indicators on quadratic rows are not supported", line);
        }

        RequireEnd();
        draft.RequireReachable(lower, upper, lexer.PreviousLine);
        draft.AddIndicator(name, condition, new LinearRow(null, sum.Terms, lower, upper), line);
    }

    /// <summary>Goes on from the first comparison of <c>sum ≤ b</c>, <c>b ≤ sum</c> or <c>b ≤ sum ≤ c</c>.</summary>
    private (double Lower, double Upper) ReadSides(LpToken comparison)
    {
        (double lower, double upper) = (double.NegativeInfinity, double.PositiveInfinity);
        double side = sum.Constant;
        if (sum.HasVariables)
        {
            Restrict(comparison, lexer.TakeLimit());
            return (lower, upper);
        }

        sum.Read(mayBeSide: true);
        if (lexer.IsComparison)
        {
            RequireSameDirection(comparison);
            Restrict(Mirror(comparison), side);
            Restrict(lexer.TakeComparison(), lexer.TakeLimit());
        }
        else if (sum.HasVariables)
        {
            Restrict(Mirror(comparison), side);
        }
        else
        {
            (lower, upper) = Sides(comparison, sum.Constant - side);
        }

        return (lower, upper);

        void Restrict(LpToken kind, double value)
        {
            (double from, double to) = Sides(kind, ModelDraft.Widen(value, ModelDraft.InfiniteSide) - sum.Constant);
            (lower, upper) = (Math.Max(lower, from), Math.Min(upper, to));
        }
    }

    private void RequireEnd()
    {
        if (!lexer.StartsLine && lexer.LabelLength() == 0 && !sections.IsAtKeyword())
        {
            throw lexer.Expected("the end of the row after its right side, which is one number");
        }
    }
}
