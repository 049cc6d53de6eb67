namespace CutLift.Modeling;

/// <summary>
/// A quadratic row that says <c>g(x) ≤ t²</c>, for a polynomial g in binaries and a continuous t that is not negative.
/// So t is at least the root of g, whether or not g is convex.
/// </summary>
/// <param name="Column">The column t.</param>
/// <param name="Terms">The linear terms of g.</param>
/// <param name="Products">Its products.</param>
/// <param name="Constant">Its constant.</param>
internal sealed record RootRow(int Column, Term[] Terms, Product[] Products, double Constant)
{
    /// <summary>Null for any other row.</summary>
    /// <param name="model">The model of the row's variables.</param>
    /// <param name="row">The row.</param>
    /// <param name="lowerOf">The lower bounds of the columns, if not the model's.</param>
    public static RootRow? Of(Model model, Row row, Func<int, double>? lowerOf = null)
    {
        if (row is not QuadraticRow quadratic || double.IsFinite(quadratic.Lower) == double.IsFinite(quadratic.Upper))
        {
            return null;
        }

        (int sign, double side) = double.IsFinite(quadratic.Upper) ? (1, quadratic.Upper) : (-1, quadratic.Lower);
        Product[] others = Array.FindAll(quadratic.Products, pair => !IsBinary(pair.First) || !IsBinary(pair.Second));
        if (others is not [Product square] || square.First != square.Second || sign * square.Coefficient >= 0
            || model.Variables[square.First].IsIntegral || !Term.AreAll(quadratic.Terms, model, VariableKind.Binary)
            || (lowerOf?.Invoke(square.First) ?? model.Variables[square.First].Lower) < 0)
        {
            return null;
        }

        double factor = -1 / square.Coefficient;
        Product[] products = Array.ConvertAll(
            Array.FindAll(quadratic.Products, pair => pair != square),
            pair => pair with { Coefficient = factor * pair.Coefficient });
        return new RootRow(square.First, Term.Scaled(quadratic.Terms, factor), products, -factor * side);

        bool IsBinary(int j) => model.Variables[j].Kind == VariableKind.Binary;
    }

    /// <summary>The least t for a point's binaries.</summary>
    public double RootAt(ReadOnlySpan<double> point)
    {
        double sum = Constant + Term.Dot(Terms, point);
        foreach ((int first, int second, double coefficient) in Products)
        {
            sum += coefficient * point[first] * point[second];
        }

        return Math.Sqrt(Math.Max(0, sum));
    }
}
