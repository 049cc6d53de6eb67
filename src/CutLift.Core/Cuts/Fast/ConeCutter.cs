using CutLift.Diagrams;
using CutLift.Diagrams.Exact;

namespace CutLift.Cuts.Fast;

/// <summary>
/// Cuts read from a cone itself, for rows that have no diagram yet. They hold under the domain's fixings.
/// </summary>
internal sealed class ConeCutter
{
    /// <summary>A narrower row soon gets a diagram, and is spared the factorisation.</summary>
    public int FewestToSplit { get; init; } = 40;

    private double[] local = [], slopes = [], cross = [], keys = [];
    private int[] order = [];

    /// <summary>Writes the polymatroid cut of a diagonal row, or the tangent of any other, at the point.</summary>
    public void Linearize(BinaryCone cone, ReadOnlySpan<sbyte> domain, ReadOnlySpan<double> point, CutBuffer cut)
    {
        int[] variables = cone.Variables;
        Buffers.Reserve(ref local, variables.Length);
        Buffers.Reserve(ref slopes, variables.Length);
        Buffers.Reserve(ref cross, variables.Length);
        Buffers.Reserve(ref keys, variables.Length);
        Buffers.Reserve(ref order, variables.Length);
        double size = Math.Abs(cone.Upper) + cone.Norm.OffsetLength;
        for (int i = 0; i < variables.Length; i++)
        {
            sbyte state = domain[variables[i]];
            local[i] = state == Domain.Free ? Math.Clamp(point[variables[i]], 0, 1) : state;
            size += state == 0 ? 0 : Math.Abs(cone.Linear[i]) + cone.Norm.ColumnLength[i];
        }

        double constant =
            cone.Norm.IsDiagonal ? Polymatroid(cone, domain, cone.Norm.DiagonalSquares, cone.Norm.DiagonalConstant)
            : variables.Length >= FewestToSplit && cone.SplitSquares is { } squares ? Split(cone, domain, squares, size)
            : Tangent(cone, size);
        cut.Start(variables.Length, cone.Upper - constant + (1e3 * cone.RoundingOf(size)));
        for (int i = 0; i < variables.Length; i++)
        {
            sbyte state = domain[variables[i]];
            cut.RightSide -= state == 1 ? cone.Linear[i] + slopes[i] : 0;
            cut.Add(variables[i], state == Domain.Free ? cone.Linear[i] + slopes[i] : 0);
        }

        cut.Normalize();
    }

    /// <summary>
    /// Writes the slopes of a plane under the norm that touches it at the point, and gives its constant.
    /// </summary>
    private double Tangent(BinaryCone cone, double size)
    {
        int count = cone.Variables.Length;
        double square = cone.Norm.ValueAndCross(local, slopes);
        double perNorm = InverseNorm(square, size), constant = square * perNorm;
        for (int i = 0; i < count; i++)
        {
            slopes[i] *= perNorm;
            constant -= slopes[i] * local[i];
        }

        return constant;
    }

    /// <summary>
    /// The norm is the length of (u, t), where t² is a diagonal part of its square and u² is the rest. So it lies
    /// above the same blend of the tangent of u and the polymatroid plane of t as it is at the point.
    /// </summary>
    private double Split(BinaryCone cone, ReadOnlySpan<sbyte> domain, (double, double AtOne)[] squares, double size)
    {
        double constant = Polymatroid(cone, domain, squares, 0), height = constant;
        double rest = cone.Norm.ValueAndCross(local, cross);
        for (int i = 0; i < squares.Length; i++)
        {
            height += slopes[i] * local[i];
            cross[i] -= squares[i].AtOne * local[i];
            rest -= squares[i].AtOne * local[i] * local[i];
        }

        double perNorm = InverseNorm(rest + (height * height), size);
        for (int i = 0; i < squares.Length; i++)
        {
            slopes[i] = (cross[i] + (height * slopes[i])) * perNorm;
        }

        return height * constant * perNorm;
    }

    /// <summary>
    /// Near the apex the direction is rounding noise, and the 0 given here selects the plane at height 0.
    /// </summary>
    private static double InverseNorm(double square, double size) =>
        square > 1e-5 * size * size && square > 1e-280 ? 1 / Math.Sqrt(square) : 0;

    /// <summary>
    /// The root of a sum of non-negative terms is submodular, so it lies above the plane that gives each variable
    /// its increase when they are switched on in order; falling LP values give the highest such plane at the point.
    /// A variable whose square falls when it is set is complemented first.
    /// </summary>
    private double Polymatroid(BinaryCone cone, ReadOnlySpan<sbyte> domain, (double, double)[] squares, double square)
    {
        int[] variables = cone.Variables;
        int free = 0;
        for (int i = 0; i < variables.Length; i++)
        {
            (double atZero, double atOne) = squares[i];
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
        double norm = Math.Sqrt(square), constant = norm;
        foreach (int i in order.AsSpan(0, free))
        {
            (double atZero, double atOne) = squares[i];
            square += Math.Abs(atOne - atZero);
            double increase = Math.Sqrt(square) - norm;
            norm += increase;
            (slopes[i], constant) = atOne < atZero ? (-increase, constant + increase) : (increase, constant);
        }

        return constant;
    }
}
