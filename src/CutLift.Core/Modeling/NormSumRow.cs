namespace CutLift.Modeling;

/// <summary>
/// <c>a·x + Σ Scale·‖Dx − h‖ ≤ Upper</c>, with several norms and positive scales. No search sees such a row, since
/// <see cref="NormHeads"/> turns it into cones first.
/// </summary>
internal sealed class NormSumRow(string? name, IEnumerable<Term> terms, ScaledNorm[] norms, double upper) : Row(name)
{
    public Term[] Terms { get; } = Term.Collect(terms);

    public ScaledNorm[] Norms { get; } = norms;

    public double Upper { get; } = upper;

    internal override int[] Support() => SortedOnce(Norms.SelectMany(norm => norm.Entries)
        .SelectMany(entry => entry.Terms).Concat(Terms).Select(term => term.Variable));

    internal override Row Renumber(Func<int, int> indexOf) => new NormSumRow(
        Name,
        Renumber(Terms, indexOf),
        Array.ConvertAll(Norms, norm => norm with
        {
            Entries = [.. norm.Entries.Select(entry => new NormEntry(Renumber(entry.Terms, indexOf), entry.Offset))],
        }),
        Upper);
}
