using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>
/// Reads one sum of an LP file at a time: constants, linear terms, and products with or without brackets.
/// </summary>
internal sealed class LpSum(TextSource source, LpLexer lexer, LpSections sections, ModelDraft draft, LpNames names)
{
    public List<Term> Terms { get; } = [];

    public List<Product> Products { get; } = [];

    /// <summary>Infinite only where the whole sum is "inf", the left side of a row with two.</summary>
    public double Constant { get; private set; }

    public bool HasVariables => Terms.Count + Products.Count > 0;

    /// <summary>Whether each term so far, in any sum, had a sign and a coefficient of its own.</summary>
    public bool IsSpelledOut { get; private set; } = true;

    /// <summary>Reads up to the first token that cannot continue the sum.</summary>
    /// <param name="mayBeSide">The sum may be a row's right side, so a constant at the end of a line ends it.</param>
    public void Read(bool mayBeSide = false)
    {
        Terms.Clear();
        Products.Clear();
        Constant = 0;
        if (lexer.IsComparison || lexer.Kind == LpToken.EndOfFile || sections.EndsEmptySum())
        {
            if (mayBeSide)
            {
                throw lexer.Expected("a number");
            }

            return;
        }

        bool first = true;
        do
        {
            bool isSigned = lexer.IsSign;
            int sign = lexer.TakeSigns();
            IsSpelledOut &= isSigned && lexer.Kind is LpToken.Number or LpToken.Open;
            if (first && lexer.IsInfinity() && draft.Names.Find(lexer.Text) < 0)
            {
                Constant = sign * lexer.TakeLimit();
                return;
            }

            ReadTerm(sign, mayBeSide && !HasVariables);
            first = false;
        }
        while (lexer.IsSign && !(mayBeSide && !HasVariables && lexer.StartsLine));

        if (!double.IsFinite(Constant))
        {
            throw source.Error("constants add up to more than a double holds");
        }
    }

    /// <summary>The variable that the lexer is at.</summary>
    public int TakeVariable()
    {
        int variable = lexer.Kind == LpToken.Name ? draft.Variable(lexer.Text) : throw lexer.Expected("a variable");
        names.Note(variable);
        lexer.Next();
        return variable;
    }

    private void ReadTerm(double coefficient, bool endsWithLine)
    {
        if (lexer.Kind == LpToken.Number)
        {
            coefficient *= lexer.TakeNumber();
            bool startsSomethingElse = lexer.StartsLine
                ? endsWithLine || lexer.LabelLength() > 0 || sections.IsAtKeyword()
                : endsWithLine && lexer.LabelLength() > 0;
            if (!lexer.Take(LpToken.Times) && (startsSomethingElse || lexer.Kind is not (LpToken.Name or LpToken.Open)))
            {
                Constant += coefficient;
                return;
            }
        }
        else if ((lexer.IsInfinity() || Words.Is(lexer.Text, "nan")) && draft.Names.Find(lexer.Text) < 0)
        {
            throw source.Error(NumberText.Complaint(lexer.Text));
        }

        if (lexer.Take(LpToken.Open))
        {
            ReadBracket(coefficient);
        }
        else
        {
            ReadVariables(coefficient, inBracket: false);
        }
    }

    private void ReadBracket(double factor)
    {
        int first = Products.Count;
        while (!lexer.Take(LpToken.Close))
        {
            if (Products.Count > first && !lexer.IsSign)
            {
                throw lexer.Expected("+, - or ]");
            }

            double coefficient = factor * lexer.TakeSigns();
            if (lexer.Kind == LpToken.Number)
            {
                coefficient *= lexer.TakeNumber();
                lexer.Take(LpToken.Times);
            }

            ReadVariables(coefficient, inBracket: true);
        }

        if (lexer.Take(LpToken.Divide))
        {
            double divisor = lexer.Kind == LpToken.Number && source.Number(lexer.Text) > 0
                ? lexer.TakeNumber()
                : throw lexer.Expected("the divisor 2");
            for (int k = first; k < Products.Count; k++)
            {
                Products[k] = Products[k] with { Coefficient = Products[k].Coefficient / divisor };
            }
        }
    }

    private void ReadVariables(double coefficient, bool inBracket)
    {
        draft.CountNonZero();
        int variable = TakeVariable();
        if (lexer.Take(LpToken.Power))
        {
            if (lexer.Kind != LpToken.Number || source.Number(lexer.Text) != 2)
            {
                throw source.Unsupported("powers other than squares");
            }

            lexer.Next();
            Products.Add(new Product(variable, variable, coefficient));
        }
        else if (lexer.Take(LpToken.Times) || inBracket)
        {
            // Older versions of SCIP write a product in brackets without its star.
            int other = lexer.Kind == LpToken.Name ? TakeVariable() : throw lexer.Expected("a square or a product");
            Products.Add(new Product(variable, other, coefficient));
        }
        else
        {
            Terms.Add(new Term(variable, coefficient));
        }

        if (lexer.Kind is LpToken.Times or LpToken.Power)
        {
            throw source.Unsupported("products of more than two variables");
        }
    }
}
