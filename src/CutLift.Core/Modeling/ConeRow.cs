namespace CutLift.Modeling;

/// <summary><c>a·x + Scale·‖Dx − h‖ ≤ Upper</c>, with <c>Scale ≥ 0</c> (the paper's Ω).</summary>
/// <remarks>
/// A rotated cone <c>‖y‖² ≤ 2uv</c> is <c>‖(y, y, u − v)‖ ≤ u + v</c>: listing y twice needs no rounded √2.
/// </remarks>
internal sealed class ConeRow(
    string? name, IEnumerable<Term> terms, double scale, IEnumerable<NormEntry> norm, double upper) : Row(name)
{
    public Term[] Terms { get; } = Term.Collect(terms);

    public double Scale { get; } = scale;

    /// <summary>The entries of <c>Dx − h</c> that are not identically zero.</summary>
    public NormEntry[] Norm { get; } = [.. norm.Where(entry => entry.Terms.Length > 0 || entry.Offset != 0)];

    public double Upper { get; } = upper;

    internal override int[] Support()
    {
        var variables = new HashSet<int>();
        foreach (Term[] terms in Norm.Select(entry => entry.Terms).Append(Terms))
        {
            foreach (Term term in terms)
            {
                variables.Add(term.Variable);
            }
        }

        return SortedOnce(variables);
    }

    internal override Row Renumber(Func<int, int> indexOf) => new ConeRow(
        Name,
        Renumber(Terms, indexOf),
        Scale,
        Norm.Select(entry => new NormEntry(Renumber(entry.Terms, indexOf), entry.Offset)),
        Upper)
    { Floor = Floor };
}

/// <summary>One entry <c>d·x − Offset</c> of the vector inside a cone's norm.</summary>
internal sealed class NormEntry(IEnumerable<Term> terms, double offset = 0)
{
    public Term[] Terms { get; } = Term.Collect(terms);

    public double Offset { get; } = offset;
}
