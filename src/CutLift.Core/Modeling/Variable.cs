namespace CutLift.Modeling;

/// <summary>The values that a variable may take between its bounds.</summary>
public enum VariableKind
{
    /// <summary>0 or 1. An integer variable whose bounds allow nothing else is binary too.</summary>
    Binary,

    /// <summary>Any whole number.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "The field's own term.")]
    Integer,

    /// <summary>Any real number.</summary>
    Continuous,
}

/// <summary>A decision variable of a <see cref="Modeling.Model"/>.</summary>
public sealed partial class Variable : Expression
{
    internal Variable(Model model, int index, string name, VariableKind kind, double lower, double upper)
    {
        Model = model;
        Index = index;
        Name = name;
        Kind = kind;
        Lower = lower;
        Upper = upper;
    }

    /// <summary>The variable's place in <see cref="Model.Variables"/>, and in every point, from 0.</summary>
    public int Index { get; }

    /// <summary>The name, unique among the model's variables.</summary>
    public string Name { get; }

    /// <summary>Binary, integer or continuous.</summary>
    public VariableKind Kind { get; }

    /// <summary>The lower bound, which may be minus infinity.</summary>
    public double Lower { get; }

    /// <summary>The upper bound, which may be infinity.</summary>
    public double Upper { get; }

    internal Model Model { get; }

    internal bool IsIntegral => Kind != VariableKind.Continuous;

    internal bool IsFixed => Lower == Upper;

    internal override Model Owner => Model;

    /// <summary>
    /// Whether the two are the same variable. This is no constraint, and the compiler refuses it as one:
    /// to make two variables equal, add <c>x - y == 0</c>.
    /// </summary>
    public static bool operator ==(Variable? left, Variable? right) => ReferenceEquals(left, right);

    /// <summary>Whether the two are different variables.</summary>
    public static bool operator !=(Variable? left, Variable? right) => !ReferenceEquals(left, right);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public override int GetHashCode() => Index;

    /// <inheritdoc/>
    public override string ToString() => Name;

    private protected override FlatExpression Flatten() => new(Model, [new Term(Index, 1)], 0);
}
