namespace CutLift.Modeling;

/// <summary>An expression worked out: <c>Constant + Terms + Products + Norms</c>.</summary>
internal sealed class FlatExpression(Model? owner, Term[] terms, double constant) : Expression
{
    public static FlatExpression Zero { get; } = new(null, [], 0);

    public Term[] Terms { get; } = terms;

    public double Constant { get; } = constant;

    public Product[] Products { get; init; } = [];

    /// <summary>None has the scale 0.</summary>
    public ScaledNorm[] Norms { get; init; } = [];

    public bool IsLinear => Products.Length == 0 && Norms.Length == 0;

    internal override Model? Owner { get; } = owner;

    private bool IsConstant => IsLinear && Terms.Length == 0;

    public FlatExpression Times(FlatExpression other)
    {
        Model? common = CommonOwner(Owner, other.Owner);
        var product = new Builder();
        if (IsConstant || other.IsConstant)
        {
            product.Add(IsConstant ? other : this, IsConstant ? Constant : other.Constant);
            return product.Build(common);
        }

        if (!IsLinear || !other.IsLinear)
        {
            throw new ArgumentException(
                "Only linear expressions can be multiplied together, and one of these has a product or a norm in it.");
        }

        product.Add(this, other.Constant);
        foreach (Term second in other.Terms)
        {
            product.Add(second with { Coefficient = Constant * second.Coefficient });
            foreach (Term first in Terms)
            {
                product.Add(new Product(first.Variable, second.Variable, first.Coefficient * second.Coefficient));
            }
        }

        return product.Build(common);
    }

    private protected override FlatExpression Flatten() => this;

    /// <summary>Adds up parts in any order.</summary>
    internal sealed class Builder
    {
        private readonly List<Term> terms = [];
        private readonly List<Product> products = [];
        private readonly List<ScaledNorm> norms = [];
        private double constant;

        public void Add(Term term) => terms.Add(term);

        public void Add(Product product) => products.Add(product);

        public void Add(FlatExpression part, double weight)
        {
            constant += weight * part.Constant;
            terms.AddRange(Term.Scaled(part.Terms, weight));
            products.AddRange(part.Products.Select(pair => pair with { Coefficient = weight * pair.Coefficient }));
            foreach (ScaledNorm norm in part.Norms)
            {
                norms.Add(norm.Times(weight));
            }
        }

        public FlatExpression Build(Model? owner)
        {
            var flat = new FlatExpression(owner, Term.Collect(terms), constant)
            {
                Products = products.Count == 0 ? [] : Product.Collect(products),
                Norms = norms.Count == 0 ? [] : CollectNorms(),
            };
            bool finite = double.IsFinite(constant) && Array.TrueForAll(flat.Norms, norm => double.IsFinite(norm.Scale))
                && Array.TrueForAll(flat.Terms, term => double.IsFinite(term.Coefficient))
                && Array.TrueForAll(flat.Products, product => double.IsFinite(product.Coefficient));
            return finite ? flat : throw new ArgumentException("A number in the expression overflows to infinity.");
        }

        /// <summary>Adds up the uses of each call of <see cref="Expression.Norm"/>.</summary>
        private ScaledNorm[] CollectNorms() =>
        [
            .. norms.GroupBy(norm => norm.Entries, (entries, uses) => new ScaledNorm(uses.Sum(n => n.Scale), entries))
                .Where(norm => norm.Scale != 0),
        ];
    }
}
