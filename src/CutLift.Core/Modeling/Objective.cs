namespace CutLift.Modeling;

/// <summary>Whether smaller or larger objective values are better.</summary>
public enum ObjectiveSense
{
    /// <summary>Smaller is better.</summary>
    Minimize,

    /// <summary>Larger is better.</summary>
    Maximize,
}

/// <summary><c>Constant + c·x + Σ q·x_i·x_j + Norms</c>, to be minimised or maximised.</summary>
internal sealed class Objective(
    ObjectiveSense sense, IEnumerable<Term> terms, double constant = 0, IEnumerable<Product>? products = null)
{
    public ObjectiveSense Sense { get; } = sense;

    public Term[] Terms { get; } = Term.Collect(terms);

    public Product[] Products { get; } = products is null ? [] : Product.Collect(products);

    public double Constant { get; } = constant;

    /// <summary>Costs all. No search sees them, since <see cref="NormHeads"/> takes them out first.</summary>
    public ScaledNorm[] Norms { get; init; } = [];

    public double ValueAt(ReadOnlySpan<double> point)
    {
        double sum = 0;
        foreach (Term term in Terms)
        {
            sum += term.Coefficient * point[term.Variable];
        }

        foreach (Product product in Products)
        {
            sum += product.Coefficient * point[product.First] * point[product.Second];
        }

        foreach (ScaledNorm norm in Norms)
        {
            sum += norm.ValueAt(point);
        }

        return sum + Constant;
    }
}
