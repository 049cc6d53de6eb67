namespace CutLift.Modeling;

/// <summary>Variables, rows and an objective. A model may be read by many threads while none changes it.</summary>
public sealed partial class Model
{
    private readonly List<Variable> variables = [];
    private readonly List<Row> rows = [];
    private readonly Dictionary<string, Variable> variablesByName = new(StringComparer.Ordinal);
    private readonly HashSet<string> rowNames = new(StringComparer.Ordinal);

    /// <summary>A name for logs and files; it may be empty.</summary>
    public string Name { get; set; } = "";

    /// <summary>The variables, in the order in which they were added.</summary>
    public IReadOnlyList<Variable> Variables => variables;

    /// <summary>The rows, in the order in which they were added.</summary>
    public IReadOnlyList<Row> Rows => rows;

    /// <summary>Whether the objective is minimised or maximised.</summary>
    public ObjectiveSense Sense => Objective.Sense;

    internal Objective Objective { get; set; } = new(ObjectiveSense.Minimize, []);

    internal DerivedVariables? Derived { get; set; }

    /// <summary>The values that the model's file gives variables to start from.</summary>
    internal Term[] InitialValues { get; set; } = [];

    internal bool IsLinear => Objective is { Products: [], Norms: [] } && rows.TrueForAll(row => row is LinearRow);

    /// <summary>Adds a 0-1 variable. Variables without a name are called x1, x2 and so on.</summary>
    public Variable AddBinary(string? name = null) => AddVariable(name, integral: true, 0, 1);

    /// <summary>Adds an integer variable; either bound may be infinite.</summary>
    public Variable AddInteger(double lower, double upper, string? name = null) =>
        AddVariable(name, integral: true, lower, upper);

    /// <summary>Adds a continuous variable; either bound may be infinite.</summary>
    public Variable AddContinuous(double lower, double upper, string? name = null) =>
        AddVariable(name, integral: false, lower, upper);

    /// <summary>The variable of this name, or null.</summary>
    public Variable? FindVariable(string name) => variablesByName.GetValueOrDefault(name);

    /// <summary>An integer variable's bounds are rounded inwards. Crossed bounds make the model infeasible.</summary>
    internal Variable AddVariable(string? name, bool integral, double lower, double upper)
    {
        RequireRange(lower, upper);
        VariableKind kind = VariableKind.Continuous;
        if (integral)
        {
            (lower, upper) = WholeRange(lower, upper);
            kind = lower >= 0 && upper <= 1 ? VariableKind.Binary : VariableKind.Integer;
        }

        name = string.IsNullOrEmpty(name) ? FreeName('x', variables.Count + 1, variablesByName.ContainsKey) : name;
        var variable = new Variable(this, variables.Count, name, kind, lower, upper);
        if (!variablesByName.TryAdd(name, variable))
        {
            throw new ArgumentException($"The model already has a variable named '{name}'.", nameof(name));
        }

        variables.Add(variable);
        return variable;
    }

    /// <summary>Adds a row that no model holds yet. Rows without a name are called c1, c2 and so on.</summary>
    internal TRow AddRow<TRow>(TRow row)
        where TRow : Row
    {
        if (row.Model is not null)
        {
            throw new ArgumentException($"Row '{row.Name}' already belongs to a model.", nameof(row));
        }

        row.Name = row.Name.Length == 0 ? FreeName('c', rows.Count + 1, rowNames.Contains) : row.Name;
        if (!rowNames.Add(row.Name))
        {
            throw new ArgumentException($"The model already has a row named '{row.Name}'.", nameof(row));
        }

        row.Model = this;
        rows.Add(row);
        return row;
    }

    private static void RequireRange(double lower, double upper)
    {
        if (!(lower < double.PositiveInfinity && upper > double.NegativeInfinity))
        {
            throw new ArgumentException(FormattableString.Invariant($"[{lower}, {upper}] is no range for a variable."));
        }
    }

    /// <summary>Adding zero turns the −0 that rounding can give into 0.</summary>
    private static (double Lower, double Upper) WholeRange(double lower, double upper) =>
        (Math.Ceiling(lower - 1e-9) + 0.0, Math.Floor(upper + 1e-9));

    private static string FreeName(char prefix, int number, Func<string, bool> taken)
    {
        string name = FormattableString.Invariant($"{prefix}{number}");
        while (taken(name))
        {
            name += "_";
        }

        return name;
    }
}
