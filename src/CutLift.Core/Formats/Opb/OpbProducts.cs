using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>
/// Gives each product of three or more literals a helper binary, named after it, as in <c>x1*~x2*x3</c>.
/// </summary>
internal sealed class OpbProducts(ModelDraft draft)
{
    private readonly Dictionary<string, int> helperOf = [];
    private readonly List<(int Helper, Literal[] Factors)> helpers = [];

    public static ModelDraft.Column Binary => new(0, 1, Integral: true);

    public int Count => helpers.Count;

    public DerivedVariables? Derived => helpers.Count == 0 ? null : DerivedFrom([.. helpers]);

    /// <summary>The same product in at most two literals, in rising order; null where it is always 0.</summary>
    public Literal[]? Shorten(List<Literal> literals)
    {
        Literal[] factors =
            literals.Count < 2 ? [.. literals] : [.. literals.Distinct().OrderBy(literal => literal.Variable)];
        for (int k = 1; k < factors.Length; k++)
        {
            if (factors[k].Variable == factors[k - 1].Variable)
            {
                return null;
            }
        }

        if (factors.Length <= 2)
        {
            return factors;
        }

        string name =
            string.Join('*', factors.Select(factor => (factor.Negated ? "~" : "") + draft.Names[factor.Variable]));
        if (!helperOf.TryGetValue(name, out int helper))
        {
            helperOf[name] = helper = draft.Add(name);
            draft[helper] = Binary;
            helpers.Add((helper, factors));
        }

        return [new Literal(helper, Negated: false)];
    }

    /// <summary>A helper is at most each of its k factors, and at least their sum less k − 1.</summary>
    public void AddDefinitions()
    {
        foreach ((int helper, Literal[] factors) in helpers)
        {
            var own = new Term(helper, 1);
            Term[] negatives = Array.ConvertAll(factors, factor => new Term(factor.Variable, factor.Negated ? 1 : -1));
            foreach (Term negative in negatives)
            {
                draft.AddRow(null, [negative, own], null, double.NegativeInfinity, Math.Max(0, negative.Coefficient));
            }

            int plain = factors.Count(factor => !factor.Negated);
            draft.AddRow(null, [.. negatives, own], null, 1 - plain, double.PositiveInfinity);
        }
    }

    private static DerivedVariables DerivedFrom((int Helper, Literal[] Factors)[] products) => new(
        Array.ConvertAll(products, product => product.Helper),
        point => Array.ConvertAll(
            products, product => product.Factors.All(f => point[f.Variable] > 0.5 != f.Negated) ? 1.0 : 0));
}
