using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>Reads the LP format of CPLEX, with what Gurobi, SCIP and the modelling languages add to it.</summary>
internal sealed class LpReader
{
    private readonly TextSource source;
    private readonly ModelDraft draft;
    private readonly LpLexer lexer;
    private readonly LpSections sections;
    private readonly LpNames names;
    private readonly LpSum sum;
    private readonly LpSets sets;
    private readonly LpRows rows;
    private readonly List<int> binaries = [];

    /// <summary>How many variables the objective lists, under the label that <see cref="LpWriter"/> gives.</summary>
    private int listedInObjective;

    private LpReader(TextSource source)
    {
        source.HasPlainSpaces = true;
        this.source = source;
        draft = new ModelDraft(source);
        lexer = new LpLexer(source);
        names = new LpNames(source, lexer, draft.Names);
        sections = new LpSections(source, lexer, draft.Names);
        sum = new LpSum(source, lexer, sections, draft, names);
        sets = new LpSets(source, lexer, sum, draft);
        rows = new LpRows(source, lexer, sections, sum, sets, draft);
    }

    public static Model Read(TextSource source) => new LpReader(source).ReadModel();

    private Model ReadModel()
    {
        lexer.Next();
        Objective objective = ReadObjective();
        while (sections.Current != LpSection.End)
        {
            if (lexer.Kind == LpToken.EndOfFile)
            {
                throw lexer.Expected("End");
            }

            if (!sections.TryEnter())
            {
                ReadStatement();
            }
        }

        if (lexer.Kind != LpToken.EndOfFile)
        {
            throw lexer.Expected("nothing after End");
        }

        // Earlier versions of the writer left names like sqrt(v) undeclared; their layout gives them away.
        names.RefuseFormulas(hasWritersLayout: sum.IsSpelledOut && listedInObjective == draft.Names.Count);

        // Bounds may come after Binaries, and may fix a binary.
        binaries.ForEach(j => draft[j] = draft[j] with
        {
            Lower = Math.Max(draft[j].Lower, 0),
            Upper = Math.Min(draft[j].Upper, 1),
            Integral = true,
        });
        return draft.Build(objective);
    }

    private Objective ReadObjective()
    {
        if (Senses.Find(lexer.Text) is not ObjectiveSense sense)
        {
            return sections.IsAtKeyword()
                ? new Objective(ObjectiveSense.Minimize, [])
                : throw (lexer.Kind == LpToken.Divide ? LpSolveDialect() : lexer.Expected("Minimize or Maximize"));
        }

        sections.EnterObjective();
        if (lexer.Kind == LpToken.Colon)
        {
            throw LpSolveDialect();
        }

        if (Words.StartsWith(lexer.Rest, "multi-objective"))
        {
            throw source.Unsupported("multiple objectives");
        }

        string? label = lexer.TakeLabel();
        sum.Read();
        listedInObjective = label?.StartsWith("obj", StringComparison.Ordinal) == true ? sum.Terms.Count : 0;
        return double.IsFinite(sum.Constant)
            ? new Objective(sense, sum.Terms, sum.Constant, sum.Products)
            : throw source.Error("the objective is infinite");
    }

    private InputException LpSolveDialect() => source.Unsupported("LP files in lp_solve's dialect");

    private void ReadStatement()
    {
        switch (sections.Current)
        {
            case LpSection.Rows:
            case LpSection.GeneralConstraints when lexer.Rest.IndexOf("->"u8) >= 0:
                rows.Read();
                break;
            case LpSection.Bounds:
                ReadBound();
                break;
            case LpSection.Generals:
                draft[TakeListedVariable()].Integral = true;
                break;
            case LpSection.Binaries:
                draft.CountNonZero();
                binaries.Add(TakeListedVariable());
                break;
            case LpSection.SemiContinuous or LpSection.SemiInteger:
                bool isIntegral = sections.Current == LpSection.SemiInteger;
                int variable = TakeListedVariable();
                draft[variable].IsSemi = true;
                draft[variable].Integral |= isIntegral;
                break;
            case LpSection.Sos:
                sets.Read();
                break;
            case LpSection.Objective:
                throw lexer.Expected("+, - or Subject To");
            default:
                // Some programs write the headings of these sections even when they are empty.
                throw source.Unsupported(sections.Current switch
                {
                    LpSection.GeneralConstraints => "general constraints",
                    LpSection.Piecewise => "piecewise-linear functions",
                    _ => "multiple scenarios",
                });
        }
    }

    /// <summary>A name may hold commas, so "x, y" would declare a new variable "x," and leave x as it was.</summary>
    private int TakeListedVariable() =>
        lexer.Text.IndexOfAny(",;"u8) is > 0 and int mark
        && draft.Names.Find(lexer.Text) < 0 && draft.Names.Find(lexer.Text[..mark]) >= 0
            ? throw lexer.Expected("names with blanks between them")
            : sum.TakeVariable();

    private void ReadBound()
    {
        if (lexer.Kind == LpToken.Name && !(lexer.IsInfinity() && draft.Names.Find(lexer.Text) < 0))
        {
            int variable = sum.TakeVariable();
            if (Words.Is(lexer.Text, "free"))
            {
                // An upper bound stays: CBC writes "x <= 2" and then "x Free" for a variable with no lower one.
                draft[variable].Lower = double.NegativeInfinity;
                lexer.Next();
            }
            else
            {
                SetBound(variable, lexer.TakeComparison(), lexer.TakeLimit());
            }
        }
        else
        {
            (double value, LpToken comparison, int variable) =
                (lexer.TakeLimit(), lexer.TakeComparison(), sum.TakeVariable());
            SetBound(variable, LpRows.Mirror(comparison), value);
            if (lexer.IsComparison)
            {
                rows.RequireSameDirection(comparison);
                SetBound(variable, lexer.TakeComparison(), lexer.TakeLimit());
            }
        }
    }

    private void SetBound(int variable, LpToken comparison, double value)
    {
        if (comparison != LpToken.AtMost)
        {
            draft.SetLower(variable, value, lexer.PreviousLine);
        }

        if (comparison != LpToken.AtLeast)
        {
            draft.SetUpper(variable, value, lexer.PreviousLine);
        }
    }
}
