using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CutLift.Diagrams.Exact;

/// <summary>The two operations of <see cref="TailTable"/> on one vector of floats, at one register width.</summary>
internal unsafe interface ILanes
{
    static abstract int Count { get; }

    static abstract void Add(float* left, float* right, float* sum);

    /// <summary>
    /// With <c>s = slack − linear</c> and <c>margin = s·|s| − square − squares</c>, gives a bit for each lane whose
    /// margin is above <paramref name="doubt"/>, and one for each whose margin is not below its negative.
    /// </summary>
    static abstract (ulong Sure, ulong Possible) Judge(float slack, float* linear, float square, float* squares, float doubt);
}

internal readonly unsafe struct Lanes128 : ILanes
{
    public static int Count => Vector128<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(float* left, float* right, float* sum) =>
        (Vector128.Load(left) + Vector128.Load(right)).Store(sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (ulong Sure, ulong Possible) Judge(float slack, float* linear, float square, float* squares, float doubt)
    {
        var s = Vector128.Create(slack) - Vector128.Load(linear);
        var left = (s * Vector128.Abs(s)) - Vector128.Load(squares);
        return (
            Vector128.GreaterThan(left, Vector128.Create(square + doubt)).ExtractMostSignificantBits(),
            Vector128.GreaterThanOrEqual(left, Vector128.Create(square - doubt)).ExtractMostSignificantBits());
    }
}

internal readonly unsafe struct Lanes256 : ILanes
{
    public static int Count => Vector256<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(float* left, float* right, float* sum) =>
        (Vector256.Load(left) + Vector256.Load(right)).Store(sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (ulong Sure, ulong Possible) Judge(float slack, float* linear, float square, float* squares, float doubt)
    {
        var s = Vector256.Create(slack) - Vector256.Load(linear);
        var left = (s * Vector256.Abs(s)) - Vector256.Load(squares);
        return (
            Vector256.GreaterThan(left, Vector256.Create(square + doubt)).ExtractMostSignificantBits(),
            Vector256.GreaterThanOrEqual(left, Vector256.Create(square - doubt)).ExtractMostSignificantBits());
    }
}

internal readonly unsafe struct Lanes512 : ILanes
{
    public static int Count => Vector512<float>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(float* left, float* right, float* sum) =>
        (Vector512.Load(left) + Vector512.Load(right)).Store(sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (ulong Sure, ulong Possible) Judge(float slack, float* linear, float square, float* squares, float doubt)
    {
        var s = Vector512.Create(slack) - Vector512.Load(linear);
        var left = (s * Vector512.Abs(s)) - Vector512.Load(squares);
        return (
            Vector512.GreaterThan(left, Vector512.Create(square + doubt)).ExtractMostSignificantBits(),
            Vector512.GreaterThanOrEqual(left, Vector512.Create(square - doubt)).ExtractMostSignificantBits());
    }
}
