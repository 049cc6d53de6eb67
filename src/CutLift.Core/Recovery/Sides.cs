using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary>Reads linear and quadratic rows alike. A sign of 1 names the upper side, and −1 the lower.</summary>
internal static class Sides
{
    public static (double Lower, double Upper)? Of(Row row) => row switch
    {
        LinearRow linear => (linear.Lower, linear.Upper),
        QuadraticRow quadratic => (quadratic.Lower, quadratic.Upper),
        _ => null,
    };

    public static double At(Row row, int sign) => sign > 0 ? Of(row)!.Value.Upper : Of(row)!.Value.Lower;

    /// <summary>The signs of the sides that ask anything of a point.</summary>
    public static IEnumerable<int> Present(Row row) =>
        new[] { 1, -1 }.Where(sign => sign * At(row, sign) < double.PositiveInfinity);

    /// <summary>By how much a point exceeds the side; the row asks that this be at most zero.</summary>
    public static Polynomial Excess(Row row, int sign) => sign * (row is QuadraticRow quadratic
        ? Polynomial.Of(quadratic.Terms, -At(row, sign), quadratic.Products)
        : Polynomial.Of(((LinearRow)row).Terms, -At(row, sign)));
}
