using CutLift.Modeling;

namespace CutLift.Solving.Presolve;

/// <summary>
/// Any algebraic row as <c>Lower ≤ terms + products + Scale·‖norm‖ ≤ Upper</c>. A recursion has no parts and no sides.
/// </summary>
internal readonly record struct RowShape(
    Term[] Terms, Product[] Products, double Scale, NormEntry[] Norm, double Lower, double Upper)
{
    public bool IsLinear => Products.Length == 0 && Norm.Length == 0;

    public static RowShape Of(Row row) => row switch
    {
        LinearRow linear => new(linear.Terms, [], 0, [], linear.Lower, linear.Upper),
        QuadraticRow square => new(square.Terms, square.Products, 0, [], square.Lower, square.Upper),
        ConeRow cone =>
            new(cone.Terms, [], cone.Scale, cone.Scale > 0 ? cone.Norm : [], double.NegativeInfinity, cone.Upper),
        _ => new([], [], 0, [], double.NegativeInfinity, double.PositiveInfinity),
    };

    /// <summary>Each finite side as an inequality of its own, with an upper side alone.</summary>
    public IEnumerable<RowShape> Inequalities()
    {
        if (double.IsFinite(Upper))
        {
            yield return this with { Lower = double.NegativeInfinity };
        }

        if (double.IsFinite(Lower))
        {
            Product[] negated = Array.ConvertAll(Products, pair => pair with { Coefficient = -pair.Coefficient });
            yield return new(Term.Scaled(Terms, -1), negated, 0, [], double.NegativeInfinity, -Lower);
        }
    }

    /// <summary>By how much the point misses the row, with no allowance; negative inside.</summary>
    public double Excess(double[] point) => new RowSection(this, -1, point).Excess(0);
}
