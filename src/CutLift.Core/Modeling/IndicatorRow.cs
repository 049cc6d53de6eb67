namespace CutLift.Modeling;

/// <summary>A linear row, a cone or a sum of norms that must hold only where a literal is true.</summary>
internal sealed class IndicatorRow(string? name, Literal condition, Row consequence) : Row(name)
{
    public Literal Condition { get; } = condition;

    /// <summary>It belongs to no model.</summary>
    public Row Consequence { get; } = consequence;

    /// <summary>The value of the binary at which the consequence must hold.</summary>
    public int ActiveValue => Condition.Negated ? 0 : 1;

    internal override int[] Support() => SortedOnce([Condition.Variable, .. Consequence.Support()]);

    internal override Row Renumber(Func<int, int> indexOf) => new IndicatorRow(
        Name, Condition with { Variable = indexOf(Condition.Variable) }, Consequence.Renumber(indexOf));
}
