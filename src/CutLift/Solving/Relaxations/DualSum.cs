using System.Runtime.CompilerServices;
using CutLift.Diagrams.Exact;
using CutLift.Solving.State;

namespace CutLift.Solving.Relaxations;

/// <summary>
/// The proof behind every bound. For any multipliers y ≥ 0, no point that satisfies the cuts <c>Ax ≤ b</c> has a
/// profit above <c>y·b + max (profits − yA)·x</c> over the box. With no profits, a negative sum shows that there is no
/// point at all.
/// </summary>
internal ref struct DualSum
{
    private readonly Span<double> reduced;
    private double constant;

    /// <param name="profits">The profits, or nothing for a proof of infeasibility.</param>
    /// <param name="reduced">Receives <c>profits − yA</c>.</param>
    public DualSum(ReadOnlySpan<double> profits, Span<double> reduced)
    {
        this.reduced = reduced;
        reduced[profits.Length..].Clear();
        profits.CopyTo(reduced);
    }

    /// <summary>Takes in a cut, with room for the rounding of both its sides, if the multiplier is positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(StoredCut cut, double multiplier)
    {
        if (multiplier > 0)
        {
            (int[] variables, double[] coefficients) = (cut.Variables, cut.Coefficients);
            Span<double> sums = reduced;
            for (int i = 0; i < variables.Length; i++)
            {
                sums[variables[i]] -= multiplier * coefficients[i];
            }

            constant += multiplier * (cut.RightSide + cut.Rounding);
        }
    }

    public readonly double Over(Box box)
    {
        double bound = constant;
        sbyte[] fixings = box.Fixings;
        for (int j = 0; j < fixings.Length; j++)
        {
            double slope = reduced[j];
            bound += fixings[j] == Domain.Free ? double.MaxNative(0, slope)
                : fixings[j] <= 1 ? fixings[j] * slope
                : slope * (slope > 0 ? box.Upper(j) : box.Lower(j));
        }

        return double.IsNaN(bound) ? double.PositiveInfinity : bound;
    }
}
