using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>Reads AMPL's <c>.nl</c> format, as text or binary. The file's variables come first, in its order.</summary>
internal sealed class NlReader
{
    private readonly TextSource source;
    private readonly NlHeader header;
    private readonly NlSegments segments;
    private readonly ModelDraft draft;
    private readonly Algebra algebra;
    private readonly string[]? rowNames;

    /// <summary>A named expression's formula, or its refusal, which waits for a row that uses it.</summary>
    private readonly Dictionary<int, (Formula? Formula, FormulaException? Refusal)> definitions = [];

    private NlReader(TextSource source, string stub)
    {
        this.source = source;
        header = new NlHeader(source);
        segments = new NlSegments(source, header);
        draft = new ModelDraft(source);
        algebra = new Algebra(draft);
        rowNames = NlNames.Read($"{stub}.row", header.Rows, header.LogicalRows + header.Objectives);
        AddVariables(NlNames.Read($"{stub}.col", header.Variables, header.Definitions));
    }

    /// <param name="source">The file.</param>
    /// <param name="stub">Its path without the extension, by which the files of names are found.</param>
    public static Model Read(TextSource source, string stub) => new NlReader(source, stub).Build();

    private Model Build()
    {
        if (segments.LogicalLine is long line)
        {
            throw Refusal(Describe(header.Rows), FormulaException.Unsupported("a logical constraint"), line);
        }

        segments.Definitions.ForEach(definition => Define(definition.Index, definition.Sum));
        var rows = new FormulaRows(draft, algebra, new KnownSigns(LinearRows));
        for (int i = 0; i < header.Rows; i++)
        {
            AddRow(rows, i);
        }

        Objective objective;
        try
        {
            objective = rows.ObjectiveOf("objective", segments.Sense, FormulaOf(segments.Objective));
        }
        catch (FormulaException refusal)
        {
            string name = rowNames?.Length > header.Rows ? $" {Words.Quote(rowNames[^1])}" : "";
            throw Refusal($"the objective{name}", refusal, segments.Objective.Tree.Line);
        }

        AddSets();
        Model model = draft.Build(objective);
        model.Derived = rows.Derived;
        model.InitialValues = [.. segments.InitialValues.Where(value => double.IsFinite(value.Coefficient))];
        return model;
    }

    private void AddVariables(string[]? names)
    {
        for (int j = 0; j < header.Variables; j++)
        {
            (double lower, double upper) = segments.VariableBounds[j];
            draft.Add(names?[j] ?? $"x{j + 1}");
            draft[j] = header.IsLinearBinary(j)
                ? new(Math.Max(0, lower), Math.Min(1, upper), Integral: true)
                : new(lower, upper, header.IsIntegral(j));
        }
    }

    private void Define(int index, NlSum sum)
    {
        try
        {
            definitions[index] = (algebra.Tidy(FormulaOf(sum)), null);
        }
        catch (FormulaException refusal)
        {
            definitions[index] = (null, refusal);
        }
    }

    private void AddRow(FormulaRows rows, int i)
    {
        (NlSum row, Bounds sides) = (segments.Row(i), segments.Sides[i]);
        try
        {
            if (segments.Trees.IsZero(row.Tree))
            {
                draft.AddRow(NameOf(i), row.Terms ?? [], null, sides.Lower, sides.Upper);
            }
            else if (sides != Bounds.All)
            {
                rows.Add(NameOf(i), FormulaOf(row), sides);
            }
        }
        catch (FormulaException refusal)
        {
            throw Refusal(Describe(i), refusal, row.Tree.Line);
        }
    }

    private void AddSets()
    {
        foreach (IGrouping<double, Term> set in segments.SetNumbers.Where(member => member.Coefficient != 0)
            .GroupBy(member => member.Coefficient))
        {
            List<Term> members =
                [.. set.Select(m => new Term(m.Variable, segments.SetWeights.GetValueOrDefault(m.Variable)))];
            draft.AddSet($"sos{NumberText.Format(Math.Abs(set.Key))}", set.Key > 0 ? 1 : 2, members, line: 0);
        }
    }

    private IEnumerable<(Term[] Terms, Bounds Sides)> LinearRows() => Enumerable.Range(0, header.Rows)
        .Where(i => segments.Trees.IsZero(segments.Row(i).Tree))
        .Select(i => (Term.Collect(segments.Row(i).Terms ?? []), segments.Sides[i]));

    private Formula FormulaOf(NlSum sum)
    {
        Formula formula = segments.Trees.WorkOut(sum.Tree, algebra, Reference);
        foreach (Term term in sum.Terms ?? [])
        {
            if (term.Variable >= header.Variables)
            {
                formula.Add(Reference(term.Variable), term.Coefficient);
            }
            else if (term.Coefficient != 0)
            {
                formula.Add(term);
            }
        }

        return formula;
    }

    /// <summary>In a tree, a fixed variable is a number. JuMP has no other way to write one that changes.</summary>
    private Formula Reference(int index)
    {
        if (index < header.Variables)
        {
            return draft[index].Lower == draft[index].Upper ? new Formula(draft[index].Lower) : Formula.Of(index);
        }

        (Formula? formula, FormulaException? refusal) = definitions[index];
        algebra.Charge((formula ?? throw refusal!).Size);
        return formula.Copy();
    }

    private string NameOf(int row) => row < rowNames?.Length ? rowNames[row] : $"c{row + 1}";

    private string Describe(int row) => $"row {Words.Quote(NameOf(row))}";

    private InputException Refusal(string place, FormulaException refusal, long line)
    {
        string hint = rowNames is null && place.StartsWith("row", StringComparison.Ordinal)
            ? " (for its own name, pass symbolic_solver_labels=True in Pyomo, or set 'option auxfiles rc' in AMPL)"
            : "";
        return source.Error($"{place} has {refusal.Message}{hint}", line);
    }
}
