using CutLift.Diagrams;
using CutLift.Diagrams.Exact;

namespace CutLift.Cuts.Fast;

/// <summary>Cuts read from a cone itself, for rows that have no diagram yet. They hold under the domain's fixings.</summary>
internal sealed class ConeCutter
{
    private double[] local = [], slopes = [], keys = [];
    private int[] order = [];

    /// <summary>Writes the polymatroid cut of a diagonal row, or the tangent of any other, at the point.</summary>
    public void Linearize(BinaryCone cone, ReadOnlySpan<sbyte> domain, ReadOnlySpan<double> point, CutBuffer cut)
    {
        int[] variables = cone.Variables;
        Buffers.Reserve(ref local, variables.Length);
        Buffers.Reserve(ref slopes, variables.Length);
        Buffers.Reserve(ref keys, variables.Length);
        Buffers.Reserve(ref order, variables.Length);
        double size = Math.Abs(cone.Upper) + cone.Norm.OffsetLength;
        for (int i = 0; i < variables.Length; i++)
        {
            sbyte state = domain[variables[i]];
            local[i] = state == Domain.Free ? Math.Clamp(point[variables[i]], 0, 1) : state;
            size += state == 0 ? 0 : Math.Abs(cone.Linear[i]) + cone.Norm.ColumnLength[i];
        }

        double constant = cone.Norm.IsDiagonal ? Polymatroid(cone, domain) : Tangent(cone, size);
        cut.Start(variables.Length, cone.Upper - constant + (1e3 * cone.RoundingOf(size)));
        for (int i = 0; i < variables.Length; i++)
        {
            sbyte state = domain[variables[i]];
            cut.RightSide -= state == 1 ? cone.Linear[i] + slopes[i] : 0;
            cut.Add(variables[i], state == Domain.Free ? cone.Linear[i] + slopes[i] : 0);
        }

        cut.Normalize();
    }

    /// <summary>Writes the slopes of a plane under the norm that touches it at the point, and gives its constant.</summary>
    private double Tangent(BinaryCone cone, double size)
    {
        int count = cone.Variables.Length;
        double square = cone.Norm.ValueAndCross(local, slopes);

        // Near the apex the direction is rounding noise, and the plane at height 0 is used.
        double norm = square > 1e-5 * size * size && square > 1e-280 ? Math.Sqrt(square) : 0, constant = norm;
        for (int i = 0; i < count; i++)
        {
            slopes[i] = norm > 0 ? slopes[i] / norm : 0;
            constant -= slopes[i] * local[i];
        }

        return constant;
    }

    /// <summary>
    /// The root of a sum of non-negative terms is submodular, so it lies above the plane that gives each variable
    /// its increase when they are switched on in order; falling LP values give the highest such plane at the point.
    /// A variable whose square falls when it is set is complemented first.
    /// </summary>
    private double Polymatroid(BinaryCone cone, ReadOnlySpan<sbyte> domain)
    {
        int[] variables = cone.Variables;
        double square = 0;
        int free = 0;
        for (int i = 0; i < variables.Length; i++)
        {
            (double atZero, double atOne) = cone.Norm.DiagonalSquares[i];
            sbyte state = domain[variables[i]];
            square += state == 0 ? atZero : state == 1 ? atOne : Math.Min(atZero, atOne);
            slopes[i] = 0;
            if (state == Domain.Free)
            {
                (keys[free], order[free]) = (atOne < atZero ? local[i] - 1 : -local[i], i);
                free++;
            }
        }

        keys.AsSpan(0, free).Sort(order.AsSpan(0, free));
        square += cone.Norm.DiagonalConstant;
        double norm = Math.Sqrt(square), constant = norm;
        foreach (int i in order.AsSpan(0, free))
        {
            (double atZero, double atOne) = cone.Norm.DiagonalSquares[i];
            square += Math.Abs(atOne - atZero);
            double increase = Math.Sqrt(square) - norm;
            norm += increase;
            (slopes[i], constant) = atOne < atZero ? (-increase, constant + increase) : (increase, constant);
        }

        return constant;
    }
}
