using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using CutLift.Diagrams;

namespace CutLift.Solving.Structures.Dense;

/// <summary>A matrix that is used again at other sizes. Its rows are padded with zeros to whole blocks.</summary>
/// <remarks>
/// The search spends half its time in these kernels. On 120 rows and one thread, MathNet took 12 times as long for a
/// product and 18 times as long for an inverse, and loading it takes longer than most roots.
/// </remarks>
internal sealed class SquareMatrix
{
    /// <summary>The columns that the kernels take at once: two vectors.</summary>
    public const int Block = 8;

    private double[] entries = [];
    private int stride;

    public SquareMatrix(int size = 0) => Reset(size);

    public int Size { get; private set; }

    /// <summary>All rows with their padding, which matrices of one size have in the same places.</summary>
    public Span<double> All => entries.AsSpan(0, Size * stride);

    public Span<double> this[int row] => entries.AsSpan(row * stride, Size);

    /// <summary>Makes it the zero matrix of this size.</summary>
    public void Reset(int size)
    {
        // With an odd number of blocks in a row, a column spreads over all sets of the cache.
        stride = (((size + Block - 1) / Block) | 1) * Block;
        Size = size;
        if (entries.Length < stride * stride)
        {
            entries = new double[stride * stride];
        }

        entries.AsSpan(0, stride * stride).Clear();
    }

    public void CopyFrom(SquareMatrix other)
    {
        Resize(other.Size);
        other.All.CopyTo(All);
    }

    /// <summary>Adds <c>weight·vvᵀ</c>.</summary>
    public void AddSquare(ReadOnlySpan<double> vector, double weight)
    {
        for (int i = 0; i < Size; i++)
        {
            if (vector[i] != 0)
            {
                Vectors.AddMultiple(this[i], vector, weight * vector[i]);
            }
        }
    }

    /// <summary><c>vᵀMv</c>.</summary>
    public double ValueAt(ReadOnlySpan<double> vector)
    {
        double sum = 0;
        for (int i = 0; i < Size; i++)
        {
            sum += vector[i] * Vectors.Dot(this[i], vector);
        }

        return sum;
    }

    public void SetTransposeOf(SquareMatrix other)
    {
        Resize(other.Size);
        for (int i = 0; i < Size; i++)
        {
            Span<double> row = other[i];
            for (int j = 0; j < row.Length; j++)
            {
                entries[(j * stride) + i] = row[j];
            }
        }
    }

    /// <summary>Becomes the product of two matrices of one size, in tiles of four rows and a block.</summary>
    public void SetProductOf(SquareMatrix left, SquareMatrix right)
    {
        Resize(left.Size);
        nuint step = (nuint)stride;
        for (int column = 0; column < Size; column += Block)
        {
            for (int row = 0; row < Size; row += 4)
            {
                Sums first = default, second = default, third = default, fourth = default;
                ref double weights = ref left.At(row, 0);
                ref double source = ref right.At(0, column);
                for (nuint k = 0, count = (nuint)Size; k < count; k++)
                {
                    var block = new Sums(ref Unsafe.Add(ref source, k * step));
                    first = first.Plus(block, Unsafe.Add(ref weights, k));
                    second = second.Plus(block, Unsafe.Add(ref weights, k + step));
                    third = third.Plus(block, Unsafe.Add(ref weights, k + (2 * step)));
                    fourth = fourth.Plus(block, Unsafe.Add(ref weights, k + (3 * step)));
                }

                first.Store(ref At(row, column));
                second.Store(ref At(row + 1, column));
                third.Store(ref At(row + 2, column));
                fourth.Store(ref At(row + 3, column));
            }
        }
    }

    /// <summary>
    /// Takes <c>Σ weights[k]·source[k]</c>, over the rows k from first to end, from one block of a row.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SubtractRows(int row, int column, ReadOnlySpan<double> weights, SquareMatrix source, int first, int end)
    {
        Sums even = default, odd = default;
        nuint step = (nuint)stride, at = 0;
        ref double from = ref source.At(first, column);
        ref double weight = ref MemoryMarshal.GetReference(weights[..end]);
        int k = first;
        for (; k + 1 < end; k += 2, at += 2 * step)
        {
            even = even.Plus(new Sums(ref Unsafe.Add(ref from, at)), Unsafe.Add(ref weight, k));
            odd = odd.Plus(new Sums(ref Unsafe.Add(ref from, at + step)), Unsafe.Add(ref weight, k + 1));
        }

        if (k < end)
        {
            even = even.Plus(new Sums(ref Unsafe.Add(ref from, at)), Unsafe.Add(ref weight, k));
        }

        new Sums(ref At(row, column)).Plus(even, -1).Plus(odd, -1).Store(ref At(row, column));
    }

    /// <summary>Copies a column's entries in the rows from first to end to the same places of a vector.</summary>
    public void ReadColumn(int column, int first, int end, Span<double> target)
    {
        for (int k = first; k < end; k++)
        {
            target[k] = entries[(k * stride) + column];
        }
    }

    private void Resize(int size)
    {
        if (size != Size)
        {
            Reset(size);
        }
    }

    private ref double At(int row, int column) => ref entries[(row * stride) + column];

    /// <summary>One block of a row, in registers.</summary>
    private readonly struct Sums(Vector256<double> low, Vector256<double> high)
    {
        private readonly Vector256<double> low = low, high = high;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Sums(ref double source)
            : this(Vector256.LoadUnsafe(ref source), Vector256.LoadUnsafe(ref source, 4))
        {
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Sums Plus(Sums other, double factor)
        {
            var times = Vector256.Create(factor);
            return Fma.IsSupported
                ? new Sums(Fma.MultiplyAdd(other.low, times, low), Fma.MultiplyAdd(other.high, times, high))
                : new Sums((other.low * times) + low, (other.high * times) + high);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(ref double target)
        {
            low.StoreUnsafe(ref target);
            high.StoreUnsafe(ref target, 4);
        }
    }
}
