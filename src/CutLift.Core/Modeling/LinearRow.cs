namespace CutLift.Modeling;

/// <summary><c>Lower ≤ a·x ≤ Upper</c>; a missing side is infinite.</summary>
internal sealed class LinearRow(string? name, IEnumerable<Term> terms, double lower, double upper) : Row(name)
{
    public Term[] Terms { get; } = Term.Collect(terms);

    public double Lower { get; } = lower;

    public double Upper { get; } = upper;

    internal override int[] Support() => Array.ConvertAll(Terms, term => term.Variable);

    internal override Row Renumber(Func<int, int> indexOf) =>
        new LinearRow(Name, Renumber(Terms, indexOf), Lower, Upper) { Floor = Floor };
}
