using CutLift.Modeling;

namespace CutLift.Solving.Structures.Dense;

/// <summary>
/// A linear row as <c>(Vector·y)² ≤ Side</c>: the product of its two sides, where the cube gives a side that is
/// missing. That is the sum of the row's products with each x or 1 − x, and in the bound it implies the row itself.
/// </summary>
internal sealed record Slab(double[] Vector, double Side)
{
    /// <summary>
    /// An equality is widened by this share of its largest coefficient, to keep its multiplier finite.
    /// </summary>
    private const double LeastWidth = 1e-3;

    public static (double Least, double Most) RangeOf(Term[] terms)
    {
        double least = 0, most = 0;
        foreach (Term term in terms)
        {
            least += Math.Min(0, term.Coefficient);
            most += Math.Max(0, term.Coefficient);
        }

        return (least, most);
    }

    public static Slab Of(Term[] terms, double lower, double upper, int size)
    {
        (double least, double most) = RangeOf(terms);
        double rounding = 1e-15 * size * (most - least), largest = 0;
        lower = Math.Max(lower, least) - rounding;
        upper = Math.Min(upper, most) + rounding;
        if (lower > upper)
        {
            return new Slab(new double[size], -1);
        }

        foreach (Term term in terms)
        {
            largest = Math.Max(largest, Math.Abs(term.Coefficient));
        }

        if (largest == 0)
        {
            return new Slab(new double[size], 1);
        }

        double middle = (lower + upper) / 2, half = Math.Max((upper - lower) / 2, LeastWidth * largest);
        double error = 1e-15 * ((4 * size) + DenseRoute.MostMultipliers) * Math.Pow(Form.MagnitudeOf(terms, middle), 2);
        return new Slab(Form.Lift(terms, -middle, size), (half * half) + error);
    }
}
