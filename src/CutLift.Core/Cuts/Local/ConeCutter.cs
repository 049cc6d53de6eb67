using CutLift.Diagrams;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;

namespace CutLift.Cuts.Local;

/// <summary>
/// Cuts read from a cone itself, for rows that have no diagram yet. They hold under the domain's fixings.
/// </summary>
internal sealed class ConeCutter
{
    /// <summary>A narrower row soon gets a diagram, and is spared the factorisation.</summary>
    public int FewestToSplit { get; init; } = 40;

    private double[] local = [], slopes = [], cross = [], keys = [];
    private int[] order = [];

    // The norm at the point if nothing in it cancelled, and the factor by which cancellation magnifies rounding.
    private double reach, blur;

    /// <summary>Writes the polymatroid cut of a diagonal row, or the tangent of any other, at the point.</summary>
    /// <param name="cone">The row, or the part of it that is over binaries.</param>
    /// <param name="domain">The fixings.</param>
    /// <param name="point">The point.</param>
    /// <param name="cut">Receives the cut.</param>
    /// <param name="head">The row's further linear terms, over columns of any kind.</param>
    public void Linearize(
        BinaryCone cone,
        ReadOnlySpan<sbyte> domain,
        ReadOnlySpan<double> point,
        CutBuffer cut,
        ReadOnlySpan<Term> head = default)
    {
        int[] variables = cone.Variables;
        Buffers.Reserve(ref local, variables.Length);
        Buffers.Reserve(ref slopes, variables.Length);
        Buffers.Reserve(ref cross, variables.Length);
        Buffers.Reserve(ref keys, variables.Length);
        Buffers.Reserve(ref order, variables.Length);
        double size = Math.Abs(cone.Upper) + cone.Norm.OffsetLength;
        reach = cone.Norm.OffsetLength;
        blur = 1;
        for (int i = 0; i < variables.Length; i++)
        {
            sbyte state = domain[variables[i]];
            local[i] = state == Domain.Free ? Math.Clamp(point[variables[i]], 0, 1) : state;
            size += state == 0 ? 0 : Math.Abs(cone.Linear[i]) + cone.Norm.ColumnLength[i];
            reach += local[i] * cone.Norm.ColumnLength[i];
        }

        double constant =
            cone.Norm.IsDiagonal ? Polymatroid(cone, domain, cone.Norm.DiagonalSquares, cone.Norm.DiagonalConstant)
            : variables.Length >= FewestToSplit && cone.SplitSquares is { } squares ? Split(cone, domain, squares)
            : Tangent(cone);
        cut.Start(variables.Length + head.Length, cone.Upper - constant + (blur * cone.RoundingOf(size)));
        for (int i = 0; i < variables.Length; i++)
        {
            sbyte state = domain[variables[i]];
            cut.RightSide -= state == 1 ? cone.Linear[i] + slopes[i] : 0;
            cut.Add(variables[i], state == Domain.Free ? cone.Linear[i] + slopes[i] : 0);
        }

        int binaries = cut.Variables.Length;
        foreach ((int variable, double coefficient) in head)
        {
            cut.Add(variable, coefficient / cone.Unit);
        }

        // What a cut leaves out, a continuous head would gain.
        cut.Normalize(binaries, tiny: head.IsEmpty ? 1e-6 : 1e-10);
    }

    /// <summary>
    /// Writes the slopes of a plane under the norm that touches it at the point, and gives its constant.
    /// </summary>
    private double Tangent(BinaryCone cone)
    {
        int count = cone.Variables.Length;
        double square = cone.Norm.ValueAndCross(local, slopes);
        double perNorm = InverseNorm(square), constant = square * perNorm;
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
    private double Split(BinaryCone cone, ReadOnlySpan<sbyte> domain, (double, double AtOne)[] squares)
    {
        double constant = Polymatroid(cone, domain, squares, 0), height = constant;
        double rest = cone.Norm.ValueAndCross(local, cross);
        for (int i = 0; i < squares.Length; i++)
        {
            height += slopes[i] * local[i];
            cross[i] -= squares[i].AtOne * local[i];
            rest -= squares[i].AtOne * local[i] * local[i];
        }

        double perNorm = InverseNorm(rest + (height * height));
        for (int i = 0; i < squares.Length; i++)
        {
            slopes[i] = (cross[i] + (height * slopes[i])) * perNorm;
        }

        return height * constant * perNorm;
    }

    /// <summary>
    /// Near the apex the direction is rounding noise, and the 0 given here selects the plane at height 0.
    /// </summary>
    private double InverseNorm(double square)
    {
        if (!(square > 1e-7 * reach * reach && square > 1e-280))
        {
            return 0;
        }

        blur = 1 + (reach * reach / square);
        return 1 / Math.Sqrt(square);
    }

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
