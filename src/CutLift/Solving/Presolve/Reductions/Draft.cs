using CutLift.Modeling;

namespace CutLift.Solving.Presolve.Reductions;

/// <summary>A model while reductions change it. Columns keep their indices until the end.</summary>
internal sealed class Draft
{
    private readonly List<int>?[] rowsOf;
    private readonly bool[] isGone, isInObjectiveProduct;
    private readonly CancellationToken stop;

    public Draft(Model model, CancellationToken stop = default)
    {
        (Source, this.stop) = (model, stop);
        int count = model.Variables.Count;
        (Lower, Upper) = (new double[count], new double[count]);
        (isGone, isInObjectiveProduct) = (new bool[count], new bool[count]);
        rowsOf = new List<int>[count];
        Costs = new double[count];
        foreach (Variable variable in model.Variables)
        {
            (Lower[variable.Index], Upper[variable.Index]) = (variable.Lower, variable.Upper);
            rowsOf[variable.Index] = variable.Kind == VariableKind.Binary ? null : [];
        }

        Array.ForEach(model.Objective.Terms, term => Costs[term.Variable] = term.Coefficient);
        foreach (Product pair in model.Objective.Products)
        {
            isInObjectiveProduct[pair.First] = isInObjectiveProduct[pair.Second] = true;
        }

        Constant = model.Objective.Constant;
        foreach (Row row in model.Rows)
        {
            Add(row);
        }

        TermsAtFirst = TermsWritten;
    }

    public Model Source { get; }

    /// <summary>The linear terms of the model's own rows.</summary>
    public long TermsAtFirst { get; }

    /// <summary>The linear terms of all rows that there have been, as a measure of work.</summary>
    public long TermsWritten { get; private set; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public double[] Costs { get; }

    public double Constant { get; set; }

    /// <summary>The rows, with null for each that has gone.</summary>
    public List<Row?> Rows { get; } = [];

    /// <summary>Each column that has gone or is settled, with its value from those that were still there.</summary>
    public List<(int Column, Func<double[], double> Value)> Gone { get; } = [];

    /// <summary>
    /// The columns that reductions may change: those that are not binary, and in no product of the objective.
    /// A stop ends the list, since a single column of a long row can take long.
    /// </summary>
    public IEnumerable<int> Columns
    {
        get
        {
            for (int j = 0; j < rowsOf.Length && !stop.IsCancellationRequested; j++)
            {
                if (rowsOf[j] is not null && !isGone[j] && !isInObjectiveProduct[j])
                {
                    yield return j;
                }
            }
        }
    }

    public IEnumerable<int> ContinuousColumns => Columns.Where(IsContinuous);

    public bool IsContinuous(int j) => !Source.Variables[j].IsIntegral;

    public bool IsBinary(int j) => rowsOf[j] is null;

    public bool IsGone(int j) => isGone[j];

    /// <summary>Positive if the objective wants the column large, and negative if small.</summary>
    public double Gain(int j) => Source.Sense == ObjectiveSense.Maximize ? Costs[j] : -Costs[j];

    /// <summary>The places of the rows that hold a column that is not binary.</summary>
    public List<int> RowsOf(int j)
    {
        rowsOf[j]!.RemoveAll(place => Rows[place] is null);
        return rowsOf[j]!;
    }

    /// <summary>Whether a column is only in the linear parts of its rows.</summary>
    public bool IsLinearIn(int j) => RowsOf(j).TrueForAll(place => !Rows[place]!.NonlinearVariables.Contains(j));

    public void Add(Row row)
    {
        foreach (int j in row.Support())
        {
            rowsOf[j]?.Add(Rows.Count);
        }

        Rows.Add(row);
        TermsWritten += row.LinearTerms.Length;
    }

    public void Replace(int place, Row? row)
    {
        Rows[place] = null;
        if (row is not null)
        {
            Add(row);
        }
    }

    /// <summary>Takes out a column that no row and no cost holds any more.</summary>
    public void Remove(int j, Func<double[], double> value)
    {
        isGone[j] = true;
        Settle(j, value);
    }

    /// <summary>Gives a column this value in a solution, whatever the search and later reductions make of it.</summary>
    public void Settle(int j, Func<double[], double> value)
    {
        (double lower, double upper) = (Lower[j], Upper[j]);
        Gone.Add((j, point => Math.Max(lower, Math.Min(upper, value(point)))));
    }

    /// <summary>The least and the most of a linear sum within the bounds, without one column.</summary>
    public (double Least, double Most) RangeOf(Term[] terms, int without = -1)
    {
        double least = 0, most = 0;
        foreach ((int j, double coefficient) in terms)
        {
            least += j == without ? 0 : coefficient * (coefficient > 0 ? Lower[j] : Upper[j]);
            most += j == without ? 0 : coefficient * (coefficient > 0 ? Upper[j] : Lower[j]);
        }

        return (least, most);
    }

    /// <summary>The same for what a row has besides its linear part.</summary>
    public (double Least, double Most) RangeOfNonlinearPart(Row row)
    {
        double least = 0, most = 0;
        foreach ((int first, int second, double coefficient) in (row as QuadraticRow)?.Products ?? [])
        {
            double reach = IsBinary(first) && IsBinary(second) ? 0 : double.PositiveInfinity;
            least += Math.Min(0, coefficient) - (first == second && coefficient > 0 ? 0 : reach);
            most += Math.Max(0, coefficient) + (first == second && coefficient < 0 ? 0 : reach);
        }

        foreach (NormEntry entry in (row as ConeRow)?.Norm ?? [])
        {
            (double low, double high) = RangeOf(entry.Terms);
            most = double.Hypot(most, ((ConeRow)row).Scale * Math.Max(high - entry.Offset, entry.Offset - low));
        }

        return (least, double.IsNaN(most) ? double.PositiveInfinity : most);
    }
}
