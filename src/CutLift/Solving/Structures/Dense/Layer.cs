using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CutLift.Solving.Structures.Dense;

/// <summary>
/// Points whose signs are set up to one level. Each is its bound and then a bit for each level, in whole vectors. They
/// go to the next level all together, with no branch that the processor could mispredict.
/// </summary>
internal sealed unsafe class Layer
{
    public const int MostWords = (DenseRoute.MostVariables / 64) + 1 + Lanes;

    private const int Lanes = 4;

    private double[] records = [];
    private int width;
    private bool isInOrder;

    public int Count { get; private set; }

    public double BoundOf(int point) => records[point * width];

    public ReadOnlySpan<ulong> BitsOf(int point) =>
        MemoryMarshal.Cast<double, ulong>(records.AsSpan((point * width) + 1, width - 1));

    /// <summary>Becomes the one point that has only level 0.</summary>
    public void Start(Ellipsoid ellipsoid)
    {
        width = (64 + ellipsoid.Size + 8 + 255) / 256 * Lanes;
        Reserve(1);
        Array.Clear(records, 0, width);
        records[0] = ellipsoid.Bound;
        records[1] = BitConverter.Int64BitsToDouble(1);
        Count = 1;
        isInOrder = true;
    }

    /// <summary>Becomes both children, at this level, of a run of points, as far as they reach the threshold.</summary>
    public void Expand(Layer parents, int first, int count, Ellipsoid ellipsoid, int level, double threshold)
    {
        int step = width = parents.width, bytes = (level + 7) / 8, word = 1 + (level / 64);
        Reserve(2 * count);
        isInOrder = parents.isInOrder;
        double own = ellipsoid.Weight(level, level);
        long bit = 1L << level;
        fixed (double* source = parents.records, target = records, tables = ellipsoid.TablesOf(level))
        {
            double* to = target, from = source + (first * step), end = from + (count * step);

            // In the order of a tree, what the first and the last point share is common to all.
            int shared = !parents.isInOrder || count == 0 ? 0
                : new Span<byte>(from + 1, bytes).CommonPrefixLength(new Span<byte>(end - step + 1, bytes));
            double common = SumOf((byte*)(from + 1), shared, tables);
            double* rest = tables + (shared * Ellipsoid.TableLength);
            for (; from < end; from += step)
            {
                double sum = common + SumOf((byte*)(from + 1) + shared, bytes - shared, rest), bound = *from;
                double low = bound - ((sum - own) * (sum - own)), high = bound - ((sum + own) * (sum + own));
                Copy(from, to, step);
                *to = low;
                to += step & -(low >= threshold ? 1 : 0);
                Copy(from, to, step);
                *to = high;
                ((long*)to)[word] = ((long*)from)[word] | bit;
                to += step & -(high >= threshold ? 1 : 0);
            }

            Count = (int)((to - target) / step);
        }
    }

    /// <summary>Keeps about this many points with the best bounds, going by a sample of them.</summary>
    public void KeepBest(int count)
    {
        const int Samples = 32;
        Span<double> sample = stackalloc double[Samples];
        for (int i = 0; i < Samples; i++)
        {
            sample[i] = BoundOf((int)((long)Count * ((2 * i) + 1) / (2 * Samples)));
        }

        sample.Sort();
        double least = sample[Math.Min(Samples - 1, Samples - (int)((long)Samples * count / Count))];
        int kept = 0;
        fixed (double* all = records)
        {
            for (int i = 0; i < Count && kept < 2 * count; i++)
            {
                Copy(all + (i * width), all + (kept * width), width);
                kept += all[i * width] >= least ? 1 : 0;
            }
        }

        Count = kept;
    }

    /// <summary>
    /// Keeps one point from each band of bounds, drawn by weight, to stand for the whole band (Chen's stratified
    /// sampling). A point's weight is found by its last byte, which its children inherit. Gives the sum of the weights.
    /// </summary>
    public double KeepSample(Layer all, double threshold, Span<double> weights, Random random)
    {
        Span<double> sums = stackalloc double[weights.Length];
        Span<int> drawn = stackalloc int[weights.Length];
        double widest = 1e-300, total = 0;
        for (int i = 0; i < all.Count; i++)
        {
            widest = Math.Max(widest, all.BoundOf(i) - threshold);
        }

        for (int i = 0; i < all.Count; i++)
        {
            int band = Math.Clamp((int)((all.BoundOf(i) - threshold) / widest * sums.Length), 0, sums.Length - 1);
            double weight = weights[all.BytesOf(i)[^1]];
            sums[band] += weight;
            total += weight;
            drawn[band] = sums[band] == weight || random.NextDouble() * sums[band] < weight ? i : drawn[band];
        }

        Reserve(sums.Length);
        Count = 0;
        isInOrder = false;
        for (int band = 0; band < sums.Length; band++)
        {
            if (sums[band] > 0)
            {
                all.BytesOf(drawn[band]).CopyTo(BytesOf(Count));
                BytesOf(Count++)[^1] = (byte)band;
            }
        }

        sums.CopyTo(weights);
        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SumOf(byte* bits, int bytes, double* tables)
    {
        const int Length = Ellipsoid.TableLength;
        double even = 0, odd = 0;
        byte* last = bits + bytes - 1;
        for (; bits < last; bits += 2, tables += 2 * Length)
        {
            even += tables[bits[0]];
            odd += tables[Length + (nint)bits[1]];
        }

        return (bits == last ? even + tables[*bits] : even) + odd;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(double* from, double* to, int width)
    {
        Vector256.Load(from).Store(to);
        for (int i = Lanes; i < width; i += Lanes)
        {
            Vector256.Load(from + i).Store(to + i);
        }
    }

    private Span<byte> BytesOf(int point) => MemoryMarshal.AsBytes(records.AsSpan(point * width, width));

    private void Reserve(int points)
    {
        if (records.Length < points * width)
        {
            records = new double[Math.Max(points * width, 2 * records.Length)];
        }
    }
}
