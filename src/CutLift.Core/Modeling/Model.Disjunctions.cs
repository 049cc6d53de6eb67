namespace CutLift.Modeling;

public sealed partial class Model
{
    /// <summary>
    /// Adds a variable that is 0 or between these bounds, of which either may be infinite. Its own bounds take in 0,
    /// and a row called <c>NAME_semi</c> keeps it out of the gap, if there is one.
    /// </summary>
    public Variable AddSemiContinuous(double lower, double upper, string? name = null) =>
        AddSemi(name, integral: false, lower, upper);

    /// <summary>As <see cref="AddSemiContinuous"/>, for a variable that is a whole number too.</summary>
    public Variable AddSemiInteger(double lower, double upper, string? name = null) =>
        AddSemi(name, integral: true, lower, upper);

    /// <summary>Demands that at most one of these variables is not 0.</summary>
    /// <exception cref="ArgumentException">A variable is listed twice, or another model's.</exception>
    public Row AddSos1(IEnumerable<Variable> members, string? name = null) => AddSos(1, members, name);

    /// <summary>Demands that at most two of these variables are not 0, and that they are neighbours here.</summary>
    /// <inheritdoc cref="AddSos1" path="/exception"/>
    public Row AddSos2(IEnumerable<Variable> members, string? name = null) => AddSos(2, members, name);

    /// <summary>Adds a linear or cone constraint that must hold only where a binary variable has a value.</summary>
    /// <param name="binary">The variable.</param>
    /// <param name="value">True for 1, and false for 0.</param>
    /// <param name="constraint">What must hold then. Its variables need no bounds.</param>
    /// <param name="name">The row's name.</param>
    /// <exception cref="ArgumentException">
    /// The variable is not binary, the constraint has a product, or <see cref="Add(Constraint, string?)"/> refuses it.
    /// </exception>
    public Row AddIndicator(Variable binary, bool value, Constraint constraint, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(constraint);
        Own(binary);
        if (binary.Kind != VariableKind.Binary)
        {
            throw new ArgumentException($"Variable '{binary}' of the indicator is not binary.", nameof(binary));
        }

        Row consequence = RowOf(constraint.Lower, constraint.Difference, 0, name);
        return consequence is QuadraticRow
            ? throw new ArgumentException(
                "An indicator's constraint must be linear or a cone, not a product of variables.", nameof(constraint))
            : AddRow(new IndicatorRow(name, new Literal(binary.Index, Negated: !value), consequence));
    }

    /// <summary>Adds the variable, and gives the row that it still needs, if any. Crossed bounds leave it 0.</summary>
    internal SemiRow? AddSemiVariable(string? name, bool integral, double lower, double upper)
    {
        RequireRange(lower, upper);
        (lower, upper) = integral ? WholeRange(lower, upper) : (lower, upper);
        (lower, upper) = lower > upper ? (0, 0) : (lower, upper);
        Variable variable = AddVariable(name, integral, Math.Min(0, lower), Math.Max(0, upper));
        return Math.Max(lower, -upper) > (integral ? 1 : 0)
            ? new SemiRow($"{variable.Name}_semi", variable.Index, lower, upper)
            : null;
    }

    private Variable AddSemi(string? name, bool integral, double lower, double upper)
    {
        if (AddSemiVariable(name, integral, lower, upper) is SemiRow row)
        {
            while (rowNames.Contains(row.Name))
            {
                row.Name += "_";
            }

            AddRow(row);
        }

        return variables[^1];
    }

    private SosRow AddSos(int width, IEnumerable<Variable> members, string? name)
    {
        ArgumentNullException.ThrowIfNull(members);
        Variable[] order = [.. members];
        var seen = new HashSet<Variable>();
        foreach (Variable member in order)
        {
            Own(member);
            if (!seen.Add(member))
            {
                throw new ArgumentException($"Variable '{member}' of the set is listed twice.", nameof(members));
            }
        }

        return AddRow(new SosRow(name, width, Array.ConvertAll(order, member => member.Index)));
    }
}
