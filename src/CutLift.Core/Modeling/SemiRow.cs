namespace CutLift.Modeling;

/// <summary>
/// A variable is 0, or in a range that does not hold 0. This is a row, and no mark on the variable, so that no copy of
/// a model can lose it unnoticed.
/// </summary>
internal sealed class SemiRow(string? name, int variable, double lower, double upper) : Row(name)
{
    public int Variable { get; } = variable;

    public double Lower { get; } = lower;

    public double Upper { get; } = upper;

    /// <summary>The allowed value that is closest to this one.</summary>
    public double Nearest(double value) =>
        Math.Clamp(value, Lower, Upper) is double inRange && Math.Abs(value - inRange) < Math.Abs(value) ? inRange : 0;

    internal override int[] Support() => [Variable];

    internal override Row Renumber(Func<int, int> indexOf) => new SemiRow(Name, indexOf(Variable), Lower, Upper);
}
