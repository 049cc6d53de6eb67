namespace CutLift.Modeling;

/// <summary>
/// A copy of a model's variables with helpers behind them, to which a step adds its rows. Each helper has a value at
/// every point of the source, and a name that is the same in every run, since work folders record names.
/// </summary>
internal sealed class ExtendedModel : IModelMap
{
    private readonly List<Action<double[]>> fillings = [];
    private readonly HashSet<string> rowNames;
    private readonly Dictionary<string, int> lastNumbers = [];
    private readonly int sourceCount;

    public ExtendedModel(Model source)
    {
        Model = new Model { Name = source.Name, Objective = source.Objective };
        sourceCount = source.Variables.Count;
        rowNames = [.. source.Rows.Select(row => row.Name)];
        foreach (Variable variable in source.Variables)
        {
            Model.AddVariable(variable.Name, variable.IsIntegral, variable.Lower, variable.Upper);
        }
    }

    public Model Model { get; }

    /// <summary>Adds a variable whose value follows from those before it.</summary>
    public int AddHelper(string name, bool integral, double lower, double upper, Func<double[], double> value)
    {
        int helper = AddHelper(name, integral, lower, upper);
        Fill(point => point[helper] = value(point));
        return helper;
    }

    /// <summary>The same for a variable that is 0 unless <see cref="Fill"/> says otherwise.</summary>
    public int AddHelper(string name, bool integral, double lower, double upper) =>
        Model.AddVariable(Numbered(name, free => Model.FindVariable(free) is null), integral, lower, upper).Index;

    /// <summary>Adds a step that writes helpers into a point, after all the steps so far.</summary>
    public void Fill(Action<double[]> step) => fillings.Add(step);

    /// <summary>Adds a row of the source as it is.</summary>
    public void Keep(Row row) => Model.AddRow(row.Renumber(j => j));

    /// <summary>Frees the name of a row of the source for the first row that takes its place.</summary>
    public void Release(Row row) => rowNames.Remove(row.Name);

    /// <summary>Adds a new row, with a number behind its name if another row has that.</summary>
    public void Add(Row row)
    {
        row.Name = Numbered(row.Name, rowNames.Add);
        Model.AddRow(row);
    }

    public double[] Restore(IReadOnlyList<double> point) => [.. point.Take(sourceCount)];

    public double[] Project(IReadOnlyList<double> point)
    {
        double[] whole = [.. point, .. new double[Model.Variables.Count - sourceCount]];
        fillings.ForEach(step => step(whole));
        return whole;
    }

    private string Numbered(string wanted, Func<string, bool> claim)
    {
        string name = wanted;
        while (!claim(name))
        {
            int number = lastNumbers[wanted] = lastNumbers.GetValueOrDefault(wanted, 1) + 1;
            name = FormattableString.Invariant($"{wanted}_{number}");
        }

        return name;
    }
}
