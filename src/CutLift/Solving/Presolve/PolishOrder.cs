using CutLift.Modeling;

namespace CutLift.Solving.Presolve;

/// <summary>Pairs continuous variables with the rows that settle them, in an order in which to work them out.</summary>
internal sealed class PolishOrder
{
    private readonly Model model;
    private readonly int[][] variablesOf;
    private readonly List<int>[] rowsOf;
    private readonly bool[] isTaken, isUsed;

    public PolishOrder(Model model)
    {
        this.model = model;
        variablesOf = [.. model.Rows.Select(row => Array.FindAll(row.Support(), IsLoose))];
        rowsOf = [.. model.Variables.Select(_ => new List<int>())];
        for (int row = 0; row < variablesOf.Length; row++)
        {
            Array.ForEach(variablesOf[row], j => rowsOf[j].Add(row));
        }

        isTaken = new bool[rowsOf.Length];
        isUsed = new bool[variablesOf.Length];

        bool IsLoose(int j) => model.Variables[j] is { IsIntegral: false } variable && variable.Lower < variable.Upper;
    }

    public int CountRowsOf(int variable) => rowsOf[variable].Count;

    /// <summary>Call this once.</summary>
    public List<(int Variable, int Row)> Steps()
    {
        List<(int Variable, int Row)> defined = Definitions(), peeled = Peel();
        peeled.Reverse();

        // Of the variables that are left, one that is alone in a row moves into it. A cone has the last word.
        IEnumerable<(int, int)> projected =
            from row in Enumerable.Range(0, isUsed.Length)
            let open = Array.FindAll(variablesOf[row], j => !isTaken[j])
            where !isUsed[row] && open.Length == 1
            orderby model.Rows[row] is not LinearRow
            select (open[0], row);
        return [.. defined, .. projected, .. peeled];
    }

    /// <summary>An equality with one unknown gives its value, which may leave others with one unknown.</summary>
    private List<(int Variable, int Row)> Definitions()
    {
        List<(int, int)> steps = [];
        int[] unknowns = Array.ConvertAll(variablesOf, variables => variables.Length);
        var ready = new Queue<int>(Enumerable.Range(0, unknowns.Length).Where(Defines));
        while (ready.TryDequeue(out int row))
        {
            if (unknowns[row] == 1)
            {
                int variable = Array.Find(variablesOf[row], j => !isTaken[j]);
                steps.Add(Take(variable, row));
                rowsOf[variable].ForEach(other => unknowns[other]--);
                rowsOf[variable].FindAll(Defines).ForEach(ready.Enqueue);
            }
        }

        return steps;

        bool Defines(int row) => unknowns[row] == 1 && RowShape.Of(model.Rows[row]) is var r && r.Lower == r.Upper;
    }

    /// <summary>
    /// A variable with one row left can mend that row last, whatever the others do. Taking the row away may leave
    /// others with one. Variables under a norm wait, since a head can always mend its cone and they cannot.
    /// </summary>
    private List<(int Variable, int Row)> Peel()
    {
        List<(int, int)> steps = [];
        HashSet<int> underNorm = [.. model.Rows.SelectMany(UnderNorm)];
        int[] left = Array.ConvertAll(rowsOf, rows => rows.Count(row => !isUsed[row]));
        Queue<int> heads = new(), others = new();
        for (int j = 0; j < left.Length; j++)
        {
            Offer(j);
        }

        while (heads.TryDequeue(out int variable) || others.TryDequeue(out variable))
        {
            if (left[variable] == 1)
            {
                int row = rowsOf[variable].Find(row => !isUsed[row]);
                steps.Add(Take(variable, row));
                Array.ForEach(variablesOf[row], j => left[j]--);
                Array.ForEach(variablesOf[row], Offer);
            }
        }

        return steps;

        void Offer(int j)
        {
            if (left[j] == 1 && !isTaken[j])
            {
                (underNorm.Contains(j) ? others : heads).Enqueue(j);
            }
        }
    }

    private static IEnumerable<int> UnderNorm(Row row) => RowShape.Of(row).Inequalities().SelectMany(side =>
        side.Norm.SelectMany(entry => entry.Terms).Select(term => term.Variable)
            .Concat(side.Products.Where(p => p.First == p.Second && p.Coefficient > 0).Select(p => p.First)));

    private (int, int) Take(int variable, int row)
    {
        isTaken[variable] = isUsed[row] = true;
        return (variable, row);
    }
}
