using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>
/// The signs that a model's linear rows give to sums. With the row <c>a·x ≤ b</c> beside it,
/// <c>v·x ≤ (b − a·x)²</c> is a cone.
/// </summary>
/// <param name="linearRows">Gives the rows, the first time that a sign is asked for.</param>
internal sealed class KnownSigns(Func<IEnumerable<(Term[] Terms, Bounds Sides)>> linearRows)
{
    private const int MostRowsTried = 50;

    private ILookup<(int, int, int), (Term[] Terms, Bounds Sides)>? rows;

    /// <summary>1 or −1 if a row keeps the tidy sum to that side of 0, but for rounding; otherwise 0.</summary>
    public int Of(Formula sum)
    {
        rows ??= linearRows().Where(row => row.Terms.Length > 0).ToLookup(row => KeyOf(row.Terms));
        double noise = 1e-14 * Math.Abs(sum.Constant);
        foreach ((Term[] terms, Bounds sides) in rows[KeyOf(sum.Terms)].Take(MostRowsTried))
        {
            if (Formula.Ratio(sum.Terms, terms) is double ratio)
            {
                (double lower, double upper) = sides.Times(ratio).Plus(sum.Constant);
                if (lower >= -noise || upper <= noise)
                {
                    return lower >= -noise ? 1 : -1;
                }
            }
        }

        return 0;
    }

    private static (int, int, int) KeyOf(IReadOnlyList<Term> terms) =>
        (terms[0].Variable, terms[^1].Variable, terms.Count);
}
