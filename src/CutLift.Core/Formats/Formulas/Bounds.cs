namespace CutLift.Formats;

/// <summary>A range of values, with the arithmetic of intervals. Either end may be infinite.</summary>
internal readonly record struct Bounds(double Lower, double Upper)
{
    public static Bounds All => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>1 if no value is negative, −1 if none is positive, and otherwise 0.</summary>
    public int Sign => Lower >= 0 ? 1 : Upper <= 0 ? -1 : 0;

    public static Bounds AtMost(double upper) => All with { Upper = upper };

    public static Bounds AtLeast(double lower) => All with { Lower = lower };

    public Bounds Plus(Bounds other) => new(Lower + other.Lower, Upper + other.Upper);

    public Bounds Plus(double number) => new(Lower + number, Upper + number);

    public Bounds Times(double factor) => factor >= 0
        ? new(Product(factor, Lower), Product(factor, Upper))
        : new(Product(factor, Upper), Product(factor, Lower));

    public Bounds Times(Bounds other)
    {
        Bounds low = Times(other.Lower), high = Times(other.Upper);
        return new(Math.Min(low.Lower, high.Lower), Math.Max(low.Upper, high.Upper));
    }

    public Bounds Squared()
    {
        double nearest = Sign == 0 ? 0 : Math.Min(Math.Abs(Lower), Math.Abs(Upper));
        return new(nearest * nearest, Math.Max(Lower * Lower, Upper * Upper));
    }

    private static double Product(double first, double second) => first == 0 || second == 0 ? 0 : first * second;
}
