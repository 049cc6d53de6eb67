using System.ComponentModel;

namespace CutLift.Modeling;

public sealed partial class Model
{
    /// <summary>Adds 0-1 variables, called <paramref name="prefix"/> followed by 1, 2 and so on.</summary>
    public Variable[] AddBinaries(int count, string? prefix = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        string?[] names = [.. Enumerable.Range(1, count).Select(k => string.IsNullOrEmpty(prefix) ? null : prefix + k)];
        return Array.Find(names, name => name is not null && variablesByName.ContainsKey(name)) is string taken
            ? throw new ArgumentException($"The model already has a variable named '{taken}'.", nameof(prefix))
            : Array.ConvertAll(names, AddBinary);
    }

    /// <summary>Adds a linear, quadratic or cone constraint. Rows without a name are called c1, c2 and so on.</summary>
    /// <exception cref="ArgumentException">
    /// The name is taken, the variables are another model's, or a norm is not on the smaller side.
    /// </exception>
    public Row Add(Constraint constraint, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(constraint);
        return AddBetween(constraint.Lower, constraint.Difference, 0, name);
    }

    /// <summary>Only here to explain, when compiling, why <c>Add(x == y)</c> is refused.</summary>
    [Obsolete("This is a bool, not a constraint. To make two variables equal, write 'x - y == 0'.", error: true)]
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Row Add(bool comparison, string? name = null) =>
        throw new NotSupportedException($"Model '{Name}' was given a bool, not a constraint.");

    /// <summary>Adds <c>lower ≤ expression ≤ upper</c> as one row; a missing side is infinite.</summary>
    /// <inheritdoc cref="Add(Constraint, string?)" path="/exception"/>
    public Row AddBetween(double lower, Expression expression, double upper, string? name = null)
    {
        if (!(lower < double.PositiveInfinity && upper > double.NegativeInfinity))
        {
            throw new ArgumentException(FormattableString.Invariant($"[{lower}, {upper}] is no range for a row."));
        }

        return AddRow(RowOf(lower, expression, upper, name));
    }

    /// <summary>Demands that these binary variables, in this order, form a point of the recursion.</summary>
    /// <exception cref="ArgumentException">A variable is listed twice, not binary, or another model's.</exception>
    public Row AddRecursion<TState>(IEnumerable<Variable> variables, IRecursion<TState> recursion, string? name = null)
        where TState : notnull
    {
        ArgumentNullException.ThrowIfNull(variables);
        ArgumentNullException.ThrowIfNull(recursion);
        Variable[] order = [.. variables];
        var seen = new HashSet<Variable>();
        foreach (Variable variable in order)
        {
            Own(variable);
            if (variable.Kind != VariableKind.Binary || !seen.Add(variable))
            {
                string fault = variable.Kind != VariableKind.Binary ? "is not binary" : "is listed twice";
                throw new ArgumentException($"Variable '{variable}' of the recursion {fault}.", nameof(variables));
            }
        }

        return AddRow(RecursionRow.Of(name, Array.ConvertAll(order, variable => variable.Index), recursion));
    }

    /// <summary>Sets an objective to make small, in place of any earlier one. Norms may be added in it.</summary>
    /// <exception cref="ArgumentException">A norm is subtracted, or the variables are another model's.</exception>
    public void Minimize(Expression objective) => SetObjective(ObjectiveSense.Minimize, objective);

    /// <summary>Sets an objective to make large, in place of any earlier one. Norms may be subtracted in it.</summary>
    /// <exception cref="ArgumentException">A norm is added, or the variables are another model's.</exception>
    public void Maximize(Expression objective) => SetObjective(ObjectiveSense.Maximize, objective);

    private void SetObjective(ObjectiveSense sense, Expression objective)
    {
        FlatExpression flat = Own(objective);
        Objective = Array.TrueForAll(flat.Norms, norm => norm.Scale > 0 == (sense == ObjectiveSense.Minimize))
            ? new Objective(sense, flat.Terms, flat.Constant, flat.Products) { Norms = flat.Norms }
            : throw new ArgumentException(
                "The objective would reward a large norm, which is not convex. A norm can only be a cost, as in "
                + "'Minimize(linear + 2 * Norm(...))' or 'Maximize(linear - 2 * Norm(...))'.",
                nameof(objective));
    }

    private Row RowOf(double lower, Expression expression, double upper, string? name)
    {
        FlatExpression flat = Own(expression);
        (lower, upper) = (LessConstant(lower), LessConstant(upper));
        return flat switch
        {
            { IsLinear: true } => new LinearRow(name, flat.Terms, lower, upper),
            { Norms: [] } => new QuadraticRow(name, flat.Terms, flat.Products, lower, upper),
            { Products.Length: > 0 } => throw new ArgumentException(
                "A constraint cannot hold both a norm and a product of variables."),
            _ when double.IsInfinity(lower) && flat.Norms.All(norm => norm.Scale > 0) =>
                Below(upper, flat.Terms, flat.Norms),
            _ when double.IsInfinity(upper) && flat.Norms.All(norm => norm.Scale < 0) =>
                Below(0 - lower, Term.Scaled(flat.Terms, -1), [.. flat.Norms.Select(norm => norm.Times(-1))]),
            _ => throw new ArgumentException(
                "A norm can only be bounded from above, as in 'linear + 2 * Norm(...) <= linear'."),
        };

        double LessConstant(double side) => double.IsInfinity(side) ? side : Expression.Finite(side - flat.Constant);

        Row Below(double side, Term[] terms, ScaledNorm[] norms) => norms is [ScaledNorm only]
            ? new ConeRow(name, terms, only.Scale, only.Entries, side)
            : new NormSumRow(name, terms, norms, side);
    }

    private FlatExpression Own(Expression expression)
    {
        FlatExpression flat = Expression.Flat(expression);
        return flat.Owner is null || flat.Owner == this
            ? flat
            : throw new ArgumentException("The variables belong to another model.");
    }
}
