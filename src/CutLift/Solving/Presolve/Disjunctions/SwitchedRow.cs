using CutLift.Modeling;

namespace CutLift.Solving.Presolve.Disjunctions;

/// <summary>
/// <c>Terms ≤ Upper</c> where a binary is 1. A model holds it as the quadratic row <c>binary·(Terms − Upper) ≤ 0</c>,
/// so that a step which does not know of it still has its meaning, and is only slower.
/// </summary>
internal sealed record SwitchedRow(int Binary, Term[] Terms, double Upper)
{
    /// <summary>The row in this form, if it has it and multiplies a variable that is not binary.</summary>
    public static SwitchedRow? Of(Model model, Row row)
    {
        if (row is not QuadraticRow { Lower: double.NegativeInfinity, Upper: 0 } product
            || product.NonlinearVariables.All(IsBinary))
        {
            return null;
        }

        foreach (int binary in new[] { product.Products[0].First, product.Products[0].Second }.Where(IsBinary))
        {
            if (Array.TrueForAll(product.Products, pair => pair.First == binary || pair.Second == binary)
                && Array.TrueForAll(product.Terms, term => term.Variable == binary))
            {
                IEnumerable<Term> terms = product.Products
                    .Select(pair => new Term(pair.First == binary ? pair.Second : pair.First, pair.Coefficient));
                return new SwitchedRow(binary, Term.Collect(terms), 0 - product.Terms.Sum(term => term.Coefficient));
            }
        }

        return null;

        bool IsBinary(int j) => model.Variables[j].Kind == VariableKind.Binary;
    }

    public QuadraticRow AsProduct(string name) => new(
        name,
        [new Term(Binary, -Upper)],
        Terms.Select(term => new Product(Binary, term.Variable, term.Coefficient)),
        double.NegativeInfinity,
        0);
}
