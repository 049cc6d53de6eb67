namespace CutLift.Modeling;

/// <summary><c>Lower ≤ a·x + Σ q·x_i·x_j ≤ Upper</c>, convex or not; a missing side is infinite.</summary>
internal sealed class QuadraticRow(
    string? name, IEnumerable<Term> terms, IEnumerable<Product> products, double lower, double upper) : Row(name)
{
    public Term[] Terms { get; } = Term.Collect(terms);

    public Product[] Products { get; } = Product.Collect(products);

    public double Lower { get; } = lower;

    public double Upper { get; } = upper;

    internal override int[] Support() => SortedOnce(
        Terms.Select(term => term.Variable).Concat(Products.SelectMany(p => new[] { p.First, p.Second })));

    internal override Row Renumber(Func<int, int> indexOf) => new QuadraticRow(
        Name,
        Renumber(Terms, indexOf),
        Products.Select(p => new Product(indexOf(p.First), indexOf(p.Second), p.Coefficient)),
        Lower,
        Upper);
}
