using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CutLift.Diagrams.Relaxed;

/// <summary>
/// The least and the greatest value of one state variable. It is held as the vector (low, −high), so that a sum and a
/// union are one instruction each.
/// </summary>
internal readonly struct Interval(Vector128<double> ends)
{
    public Interval(double low, double high)
        : this(Vector128.Create(low, -high))
    {
    }

    public static Interval Empty => new(Vector128.Create(double.PositiveInfinity));

    public Vector128<double> Ends { get; } = ends;

    public double Low => Ends[0];

    public double High => -Ends[1];

    public static Interval Of(double value) => new(value, value);

    public static Interval operator +(Interval left, Interval right) => new(left.Ends + right.Ends);

    public Interval Union(Interval other) => new(Vector128.MinNative(Ends, other.Ends));

    /// <summary>The range of the square; its low end is the paper's g.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Interval Square()
    {
        double least = double.MaxNative(0, double.MaxNative(Ends[0], Ends[1]));
        double most = double.MinNative(Ends[0], Ends[1]);
        return new Interval(least * least, most * most);
    }
}
