using System.Runtime.Intrinsics;

namespace CutLift.Diagrams.Exact;

/// <summary>The operations of <see cref="TailTable"/> on a vector of floats, at one register width.</summary>
internal unsafe interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    static abstract int Count { get; }

    /// <summary>A bit for each lane, set where it is negative.</summary>
    ulong Signs { get; }

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf All(float value);

    static abstract TSelf Load(float* source);

    static abstract TSelf Abs(TSelf value);

    static abstract TSelf Min(TSelf left, TSelf right);

    void Store(float* target);
}

internal readonly unsafe record struct Lanes128(Vector128<float> Value) : ILanes<Lanes128>
{
    public static int Count => Vector128<float>.Count;

    public ulong Signs => Value.ExtractMostSignificantBits();

    public static Lanes128 operator +(Lanes128 left, Lanes128 right) => new(left.Value + right.Value);

    public static Lanes128 operator -(Lanes128 left, Lanes128 right) => new(left.Value - right.Value);

    public static Lanes128 operator *(Lanes128 left, Lanes128 right) => new(left.Value * right.Value);

    public static Lanes128 All(float value) => new(Vector128.Create(value));

    public static Lanes128 Load(float* source) => new(Vector128.Load(source));

    public static Lanes128 Abs(Lanes128 value) => new(Vector128.Abs(value.Value));

    public static Lanes128 Min(Lanes128 left, Lanes128 right) => new(Vector128.MinNative(left.Value, right.Value));

    public void Store(float* target) => Value.Store(target);
}

internal readonly unsafe record struct Lanes256(Vector256<float> Value) : ILanes<Lanes256>
{
    public static int Count => Vector256<float>.Count;

    public ulong Signs => Value.ExtractMostSignificantBits();

    public static Lanes256 operator +(Lanes256 left, Lanes256 right) => new(left.Value + right.Value);

    public static Lanes256 operator -(Lanes256 left, Lanes256 right) => new(left.Value - right.Value);

    public static Lanes256 operator *(Lanes256 left, Lanes256 right) => new(left.Value * right.Value);

    public static Lanes256 All(float value) => new(Vector256.Create(value));

    public static Lanes256 Load(float* source) => new(Vector256.Load(source));

    public static Lanes256 Abs(Lanes256 value) => new(Vector256.Abs(value.Value));

    public static Lanes256 Min(Lanes256 left, Lanes256 right) => new(Vector256.MinNative(left.Value, right.Value));

    public void Store(float* target) => Value.Store(target);
}

internal readonly unsafe record struct Lanes512(Vector512<float> Value) : ILanes<Lanes512>
{
    public static int Count => Vector512<float>.Count;

    public ulong Signs => Value.ExtractMostSignificantBits();

    public static Lanes512 operator +(Lanes512 left, Lanes512 right) => new(left.Value + right.Value);

    public static Lanes512 operator -(Lanes512 left, Lanes512 right) => new(left.Value - right.Value);

    public static Lanes512 operator *(Lanes512 left, Lanes512 right) => new(left.Value * right.Value);

    public static Lanes512 All(float value) => new(Vector512.Create(value));

    public static Lanes512 Load(float* source) => new(Vector512.Load(source));

    public static Lanes512 Abs(Lanes512 value) => new(Vector512.Abs(value.Value));

    public static Lanes512 Min(Lanes512 left, Lanes512 right) => new(Vector512.MinNative(left.Value, right.Value));

    public void Store(float* target) => Value.Store(target);
}
