using CutLift.Modeling;

namespace CutLift.Solving.Presolve.Reductions;

/// <summary>Sums and multiples of rows.</summary>
internal static class RowAlgebra
{
    /// <summary>What is left of a sum counts as zero below this share of its parts.</summary>
    private const double Residue = 1e-14;

    private static readonly Comparer<Term> ByVariable =
        Comparer<Term>.Create((first, second) => first.Variable.CompareTo(second.Variable));

    /// <summary>The terms must be sorted by variable, as those of a row are.</summary>
    public static double CoefficientOf(Term[] terms, int variable) =>
        Array.BinarySearch(terms, new Term(variable, 0), ByVariable) is >= 0 and int at ? terms[at].Coefficient : 0;

    public static Term[] Without(Term[] terms, int variable) => Array.FindAll(terms, term => term.Variable != variable);

    public static Product[] ProductsOf(Row row) => (row as QuadraticRow)?.Products ?? [];

    /// <summary><c>first + factor·second</c>, without what only rounding keeps from cancelling.</summary>
    public static Term[] Sum(Term[] first, double factor, Term[] second)
    {
        var sizes = first.ToDictionary(term => term.Variable, term => Math.Abs(term.Coefficient));
        return Array.FindAll(
            Term.Collect([.. first, .. Term.Scaled(second, factor)]),
            term => Math.Abs(term.Coefficient) > Residue * sizes.GetValueOrDefault(term.Variable));
    }

    public static double Sum(double first, double second) =>
        Math.Abs(first + second) <= Residue * Math.Abs(first) && double.IsFinite(first) ? 0 : first + second;

    public static IEnumerable<Product> Scaled(Product[] products, double factor) =>
        products.Select(product => product with { Coefficient = factor * product.Coefficient });

    /// <summary>A linear or quadratic row, whichever its products make it.</summary>
    public static Row Polynomial(
        string name, Term[] terms, IEnumerable<Product> products, double lower, double upper) =>
        Product.Collect(products) is [_, ..] left
            ? new QuadraticRow(name, terms, left, lower, upper)
            : new LinearRow(name, terms, lower, upper);

    /// <summary>The row with another linear part and other sides.</summary>
    public static Row With(Row row, Term[] terms, double lower, double upper) => row is ConeRow cone
        ? new ConeRow(row.Name, terms, cone.Scale, cone.Norm, upper)
        : Polynomial(row.Name, terms, ProductsOf(row), lower, upper);

    /// <summary>A row with one finite side as <c>left ≤ Upper</c>, or null if it has two.</summary>
    public static Row? AsUpper(Row row) => row.Range switch
    {
        (double.NegativeInfinity, _) => row,
        (double lower, double.PositiveInfinity) => Polynomial(
            row.Name, Term.Scaled(row.LinearTerms, -1), Scaled(ProductsOf(row), -1), double.NegativeInfinity, -lower),
        _ => null,
    };

    /// <summary>
    /// The value of a column of the row's linear part at which the left side equals <paramref name="side"/>.
    /// </summary>
    public static Func<double[], double> Solved(Row row, int variable, double side)
    {
        double coefficient = CoefficientOf(row.LinearTerms, variable);
        Row rest = With(row, Without(row.LinearTerms, variable), 0, 0);
        return point => (side - rest.ValueAt(point)) / coefficient;
    }
}
