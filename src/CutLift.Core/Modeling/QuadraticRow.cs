namespace CutLift.Modeling;

/// <summary><c>Lower ≤ a·x + Σ q·x_i·x_j ≤ Upper</c>, convex or not; a missing side is infinite.</summary>
internal sealed class QuadraticRow(
    string? name, IEnumerable<Term> terms, IEnumerable<Product> products, double lower, double upper) : Row(name)
{
    private Tuple<Model, ConeRow?>? recognised;

    public Term[] Terms { get; } = Term.Collect(terms);

    public Product[] Products { get; } = Product.Collect(products);

    public double Lower { get; } = lower;

    public double Upper { get; } = upper;

    /// <summary>
    /// The same row as a cone, given the bounds of the model's variables, or null if it is none. This is the form on
    /// which <see cref="Feasibility"/> judges a row with a continuous variable.
    /// </summary>
    public ConeRow? AsCone(Model model)
    {
        Tuple<Model, ConeRow?>? known = recognised;
        if (known?.Item1 != model)
        {
            ConeRow? cone = QuadraticCone.Of(this, j => (model.Variables[j].Lower, model.Variables[j].Upper));
            cone?.Floor = Math.Sqrt(Floor);
            recognised = known = Tuple.Create(model, cone);
        }

        return known.Item2;
    }

    internal override int[] Support() => SortedOnce(
        Terms.Select(term => term.Variable).Concat(Products.SelectMany(p => new[] { p.First, p.Second })));

    internal override Row Renumber(Func<int, int> indexOf) => new QuadraticRow(
        Name,
        Renumber(Terms, indexOf),
        Products.Select(p => new Product(indexOf(p.First), indexOf(p.Second), p.Coefficient)),
        Lower,
        Upper)
    { Floor = Floor };
}
