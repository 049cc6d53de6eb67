namespace CutLift.Modeling;

/// <summary>
/// A copy of a model's variables with helpers behind them, to which a step adds its rows. Each helper has a value at
/// every point of the source, and a name that is the same in every run, since work folders record names.
/// </summary>
internal sealed class ExtendedModel : IModelMap
{
    private readonly List<Func<double[], double>> helpers = [];
    private readonly HashSet<string> rowNames;

    public ExtendedModel(Model source)
    {
        Model = new Model { Name = source.Name, Objective = source.Objective, ProductHelpers = source.ProductHelpers };
        rowNames = [.. source.Rows.Select(row => row.Name)];
        foreach (Variable variable in source.Variables)
        {
            Model.AddVariable(variable.Name, variable.IsIntegral, variable.Lower, variable.Upper);
        }
    }

    public Model Model { get; }

    /// <summary>Adds a variable that is at least 0, whose value follows from those before it.</summary>
    public int AddHelper(string name, bool integral, double upper, Func<double[], double> value)
    {
        while (Model.FindVariable(name) is not null)
        {
            name += "_";
        }

        helpers.Add(value);
        return Model.AddVariable(name, integral, 0, upper).Index;
    }

    /// <summary>Adds a row of the source as it is.</summary>
    public void Keep(Row row) => Model.AddRow(row.Renumber(j => j));

    /// <summary>Frees the name of a row of the source for the first row that takes its place.</summary>
    public void Release(Row row) => rowNames.Remove(row.Name);

    /// <summary>Adds a new row, whose name grows until no other row has it.</summary>
    public void Add(Row row)
    {
        string wanted = row.Name;
        for (int number = 2; !rowNames.Add(row.Name); number++)
        {
            row.Name = FormattableString.Invariant($"{wanted}_{number}");
        }

        Model.AddRow(row);
    }

    public double[] Restore(IReadOnlyList<double> point) => [.. point.Take(Model.Variables.Count - helpers.Count)];

    public double[] Project(IReadOnlyList<double> point)
    {
        double[] whole = [.. point, .. new double[helpers.Count]];
        for (int k = 0; k < helpers.Count; k++)
        {
            whole[point.Count + k] = helpers[k](whole);
        }

        return whole;
    }
}
