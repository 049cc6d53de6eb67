namespace CutLift.Formats;

/// <summary>A row that is one quotient and a constant, such as <c>(b − μ·x) / √(v·x) ≥ z</c>.</summary>
/// <param name="Numerator">Its sign is that of the quotient.</param>
/// <param name="Denominator">Positive wherever the quotient has a value.</param>
/// <param name="NotAllZero">The binaries of which one must be 1 for that; empty if it always has one.</param>
internal sealed record Quotient(Formula Numerator, Formula Denominator, int[] NotAllZero)
{
    public static FormulaException Refusal => FormulaException.Unsupported(
        "a division by variables that cannot be multiplied out");

    /// <summary>Null if no term of the tidy formula is divided. The formula's constant is left out.</summary>
    public static Quotient? Of(Formula formula, Algebra algebra)
    {
        int[] divisors =
        [
            .. formula.Terms.Select(term => term.Variable)
                .Concat(formula.Products.SelectMany(pair => new[] { pair.First, pair.Second }))
                .Where(index => algebra.Is(index, AtomKind.Reciprocal)).Distinct(),
        ];
        if (divisors is not [int divisor])
        {
            return divisors is [] ? null : throw Refusal;
        }

        var numerator = new Formula();
        foreach ((int index, double coefficient) in formula.Terms)
        {
            numerator.Constant += index == divisor ? coefficient : throw Refusal;
        }

        foreach ((int first, int second, double coefficient) in formula.Products)
        {
            int other = first == divisor != (second == divisor) ? first ^ second ^ divisor : throw Refusal;
            numerator.Add(algebra.Is(other, AtomKind.Group) ? algebra[other].Argument : Formula.Of(other), coefficient);
        }

        Formula denominator = algebra[divisor].Argument.Copy();
        int sign = algebra.RangeOf(denominator).Upper <= 0 ? -1 : 1;
        return new Quotient(numerator.Scale(sign), denominator.Scale(sign), ZeroOnlyWith(denominator, algebra));
    }

    private static int[] ZeroOnlyWith(Formula denominator, Algebra algebra) =>
        algebra.RangeOf(denominator).Lower > 0 ? []
        : denominator is { Constant: 0, Products: [], Terms: [{ Coefficient: > 0 } root] }
            && algebra.Is(root.Variable, AtomKind.Root) ? ZeroOnlyWith(algebra[root.Variable].Argument, algebra)
        : Radicands.PositiveUnlessAllZero(denominator, algebra) ?? throw Refusal;
}
