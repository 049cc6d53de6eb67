using CutLift.Modeling;

namespace CutLift.Solving.Presolve.Disjunctions;

/// <summary>
/// Restates indicators, special ordered sets and semi-continuous variables as binaries and the rows that they switch
/// on. The feasible points stay the same, and no later step meets a kind of row that it does not know.
/// </summary>
internal sealed class DisjunctionRows
{
    private readonly ExtendedModel extended;
    private readonly Implications implications;
    private readonly Dictionary<Literal, Switch> switches = [];

    private DisjunctionRows(Model model)
    {
        extended = new ExtendedModel(model);
        implications = new Implications(model, extended);
    }

    /// <summary>Null if the model has none.</summary>
    public static ExtendedModel? Of(Model model)
    {
        if (!model.Rows.Any(row => row is IndicatorRow or SosRow or SemiRow))
        {
            return null;
        }

        var restated = new DisjunctionRows(model);
        foreach (Row row in model.Rows)
        {
            restated.Add(row);
        }

        return restated.extended;
    }

    private static LinearRow Between(double lower, int variable, double upper) =>
        new(null, [new Term(variable, 1)], lower, upper);

    private void Add(Row row)
    {
        switch (row)
        {
            case IndicatorRow indicator:
                extended.Release(row);
                implications.Add(row.Name, SwitchOf(indicator.Condition), indicator.Consequence);
                break;
            case SosRow set:
                extended.Release(row);
                AddSet(set);
                break;
            case SemiRow semi:
                extended.Release(row);
                AddSemi(semi);
                break;
            default:
                extended.Keep(row);
                break;
        }
    }

    private string NameOf(int variable) => extended.Model.Variables[variable].Name;

    private Switch SwitchOf(Literal literal)
    {
        if (!switches.TryGetValue(literal, out Switch? known))
        {
            switches[literal] = known = literal.Negated
                ? Switch.Unless(extended, NameOf(literal.Variable), literal.Variable)
                : Switch.Where(extended, literal.Variable);
        }

        return known;
    }

    private void AddSemi(SemiRow semi)
    {
        int x = semi.Variable;
        int used = extended.AddHelper($"{NameOf(x)}_used", true, 0, 1, point => semi.Nearest(point[x]) == 0 ? 0 : 1);
        double gap = Math.Max(semi.Lower, -semi.Upper);
        implications.Add(semi.Name, Switch.Where(extended, used), Between(semi.Lower, x, semi.Upper));
        implications.Add(semi.Name, Switch.Unless(extended, NameOf(x), used), Between(0, x, 0), unit: gap);
    }

    /// <summary>A binary for each window, of which at most one is 1. A binary member of an SOS1 is its own.</summary>
    private void AddSet(SosRow set)
    {
        int[] members = set.Members;
        if (members.Length <= set.Width)
        {
            return;
        }

        int[] windows = new int[members.Length - set.Width + 1];
        for (int start = 0; start < windows.Length; start++)
        {
            bool isOwn = set.Width == 1 && extended.Model.Variables[members[start]].Kind == VariableKind.Binary;
            string name = FormattableString.Invariant($"{set.Name}_at{start + 1}");
            windows[start] = isOwn ? members[start] : extended.AddHelper(name, integral: true, 0, 1);
        }

        extended.Fill(point =>
        {
            int start = set.BestWindow(point).Start;
            point[windows[start]] = windows[start] == members[start] ? point[members[start]] : 1;
        });
        extended.Add(new LinearRow(set.Name, windows.Select(j => new Term(j, 1)), double.NegativeInfinity, 1));
        for (int place = 0; place < members.Length; place++)
        {
            int[] covering = windows[Math.Max(0, place - set.Width + 1)..Math.Min(windows.Length, place + 1)];
            if (covering[0] != members[place])
            {
                string name = $"{set.Name}_{NameOf(members[place])}";
                implications.Add(name, Switch.Unless(extended, name, covering), Between(0, members[place], 0));
            }
        }
    }
}
