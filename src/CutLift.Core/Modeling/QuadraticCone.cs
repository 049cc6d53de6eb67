namespace CutLift.Modeling;

/// <summary>
/// Recognises a quadratic inequality that is a cone: a sum of squares below a constant, below the square of a form of
/// known sign, or below the product of two forms of the same known sign. Without the sign it is two cones, tip to tip.
/// </summary>
internal static class QuadraticCone
{
    /// <summary>The cone with the same points as the row, within the ranges of the variables; or null.</summary>
    public static ConeRow? Of(
        QuadraticRow row, Func<int, (double Lower, double Upper)> range, CancellationToken cancellationToken = default)
    {
        if (double.IsFinite(row.Lower) == double.IsFinite(row.Upper))
        {
            return null;
        }

        (int sign, double side) = double.IsFinite(row.Upper) ? (1, row.Upper) : (-1, row.Lower);
        Product[] products =
            Array.ConvertAll(row.Products, pair => pair with { Coefficient = sign * pair.Coefficient });
        Term[] terms = Term.Scaled(row.Terms, sign);
        if (CompletedSquares.Of(terms, products, -sign * side, cancellationToken) is not { } squares)
        {
            return null;
        }

        List<(double Weight, NormEntry Form)> positive = squares.Positive;
        if (squares.Negative is not (double weight, NormEntry first, NormEntry second))
        {
            return squares.Constant <= 0 ? Cone(row, positive, new NormEntry([], -1), -squares.Constant) : null;
        }

        int direction = CommonSign(RangeOf(first, range), RangeOf(second, range));
        if (direction == 0 || squares.Constant < 0)
        {
            return null;
        }

        if (squares.Constant > 0)
        {
            positive.Add((squares.Constant, new NormEntry([], -1)));
        }

        // Twice the row is 2·Σ + w/2·(u − v)² ≤ w/2·(u + v)². Listing each square twice needs no rounded √2.
        return first == second
            ? Cone(row, positive, Scaled(first, direction), weight)
            : Cone(
                row,
                [.. positive, .. positive, (weight / 2, Sum(first, Scaled(second, -1)))],
                Scaled(Sum(first, second), direction),
                weight / 2);
    }

    /// <summary><c>Σ weight·form² ≤ headWeight·head²</c>, where the head is not negative.</summary>
    private static ConeRow Cone(
        Row row, List<(double Weight, NormEntry Form)> squares, NormEntry head, double headWeight)
    {
        double common = squares.Count > 0 && squares.TrueForAll(square => square.Weight == squares[0].Weight)
            ? squares[0].Weight
            : 1;
        NormEntry left = Scaled(head, -Math.Sqrt(headWeight));
        IEnumerable<NormEntry> norm = squares.Select(square => Scaled(square.Form, Math.Sqrt(square.Weight / common)));
        return new ConeRow(row.Name, left.Terms, Math.Sqrt(common), norm, left.Offset);
    }

    /// <summary>The sign that two forms share wherever their product is not negative; 0 if it is unknown.</summary>
    private static int CommonSign((double Lower, double Upper) u, (double Lower, double Upper) v) =>
        u.Lower > 0 || v.Lower > 0 || (u.Lower == 0 && v.Lower == 0) ? 1
        : u.Upper < 0 || v.Upper < 0 || (u.Upper == 0 && v.Upper == 0) ? -1
        : 0;

    private static (double Lower, double Upper) RangeOf(NormEntry form, Func<int, (double Lower, double Upper)> range)
    {
        double least = -form.Offset, most = -form.Offset;
        foreach ((int variable, double coefficient) in form.Terms)
        {
            (double lower, double upper) = range(variable);
            least += coefficient * (coefficient > 0 ? lower : upper);
            most += coefficient * (coefficient > 0 ? upper : lower);
        }

        return (least, most);
    }

    private static NormEntry Scaled(NormEntry form, double factor) =>
        new(Term.Scaled(form.Terms, factor), (factor * form.Offset) + 0.0);

    private static NormEntry Sum(NormEntry first, NormEntry second) =>
        new([.. first.Terms, .. second.Terms], first.Offset + second.Offset);
}
