using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CutLift.Solving.Tables;

/// <summary>
/// Feasible points of one row, each a word of bits with a whole cost. A <em>state</em> is what a point has at a few
/// chosen bits, those that it shares with another row.
/// </summary>
internal sealed unsafe class Table
{
    public const int MostBits = 32;

    /// <summary>The cost of a state that no point has. It is above any budget.</summary>
    public const int Absent = 1 << 22;

    /// <summary>Among this many first points, new minima are too common for a test to pay.</summary>
    private const int HeadLength = 128;

    // Each array has a vector's room past the last point, so that no loop needs a remainder.
    private uint[] points = [];
    private int[] costs = [], states = [];

    public int Count { get; private set; }

    public long Bytes => 3L * sizeof(int) * points.Length;

    /// <summary>The bits that are 1 in some point, and those that are 0 in some point.</summary>
    public (uint Ones, uint Zeros) Seen
    {
        get
        {
            (uint ones, uint zeros) = (0, 0);
            foreach (uint point in points.AsSpan(0, Count))
            {
                ones |= point;
                zeros |= ~point;
            }

            return (ones, zeros);
        }
    }

    public void Clear() => Count = 0;

    public void Add(uint point, int cost)
    {
        if (Count + Vector<int>.Count >= points.Length)
        {
            Grow();
        }

        points[Count] = point;
        costs[Count++] = cost;
    }

    public void CopyFrom(Table other)
    {
        Count = other.Count;
        if (Count + Vector<int>.Count >= points.Length)
        {
            Grow();
        }

        other.points.AsSpan(0, Count).CopyTo(points);
        other.costs.AsSpan(0, Count).CopyTo(costs);
    }

    /// <summary>Works out each point's state, to which the next two methods refer until a point is dropped.</summary>
    public void Project(ReadOnlySpan<byte> bits)
    {
        fixed (uint* point = points)
        fixed (int* state = states)
        {
            // Three bits a pass, each rotated into its place; a mask of 0 stands for a bit that is not there.
            for (int k = 0; k < bits.Length; k += 3)
            {
                (int first, Vector<uint> firstMask) = Move(bits, k);
                (int second, Vector<uint> secondMask) = Move(bits, k + 1);
                (int third, Vector<uint> thirdMask) = Move(bits, k + 2);
                Vector<uint> earlier = k == 0 ? Vector<uint>.Zero : Vector<uint>.AllBitsSet;
                for (nint i = 0, count = Count; i < count; i += Vector<int>.Count)
                {
                    Vector<uint> words = Vector.Load(point + i);
                    ((Vector.Load((uint*)state + i) & earlier) | (firstMask & Spread(words << first))
                        | (secondMask & Spread(words << second)) | (thirdMask & Spread(words << third)))
                        .Store((uint*)state + i);
                }
            }
        }

        static (int, Vector<uint>) Move(ReadOnlySpan<byte> bits, int k) =>
            k < bits.Length ? (31 - bits[k], new Vector<uint>(1u << (bits.Length - 1 - k))) : (0, default);

        static Vector<uint> Spread(Vector<uint> words) => Vector.AsVectorUInt32(Vector.AsVectorInt32(words) >> 31);
    }

    /// <summary>Like the charges below, the span must lie in an array with room for 16 states.</summary>
    public void LeastByState(Span<int> least)
    {
        least.Fill(Absent);
        fixed (int* cost = costs, state = states, best = least)
        {
            nint i = 0, count = Count;
            if (Avx2.IsSupported && count > HeadLength)
            {
                // New minima soon become rare, and a whole vector is then passed over at once.
                for (; i < HeadLength; i++)
                {
                    LowerTo(best + state[i], cost[i]);
                }

                for (; i + 8 <= count; i += 8)
                {
                    if (Vector256.LessThanAny(Vector256.Load(cost + i), Look(best, least.Length, state + i)))
                    {
                        for (nint k = i; k < i + 8; k++)
                        {
                            LowerTo(best + state[k], cost[k]);
                        }
                    }
                }
            }

            for (; i < count; i++)
            {
                LowerTo(best + state[i], cost[i]);
            }
        }
    }

    /// <summary>Adds to each point what its state is charged. If many then exceed the budget, drops them.</summary>
    public void Charge(ReadOnlySpan<int> byState, int budget)
    {
        int over = 0;
        fixed (int* cost = costs, state = states, charge = byState)
        {
            nint i = 0, count = Count;
            for (; Avx2.IsSupported && i + 8 <= count; i += 8)
            {
                Vector256<int> sum = Vector256.Load(cost + i) + Look(charge, byState.Length, state + i);
                Vector256.Min(sum, Vector256.Create(Absent)).Store(cost + i);
                over += BitOperations.PopCount((Vector256.Create(budget) - sum).ExtractMostSignificantBits());
            }

            for (; i < count; i++)
            {
                cost[i] = Math.Min(Absent, cost[i] + charge[state[i]]);
                over += cost[i] > budget ? 1 : 0;
            }
        }

        if (over > Count / 8)
        {
            Drop(budget);
        }
    }

    public void Drop(int budget)
    {
        nint kept = 0;
        fixed (int* cost = costs)
        fixed (uint* point = points)
        {
            for (nint i = 0, count = Count; i < count; i++)
            {
                int sum = cost[i];
                cost[kept] = sum;
                point[kept] = point[i];
                kept += (sum - budget - 1) >>> 31;
            }
        }

        Count = (int)kept;
    }

    /// <summary>Takes the least cost off every point, and gives it.</summary>
    public int Lower()
    {
        Span<int> all = costs.AsSpan(0, Count);
        int least = Absent;
        foreach (int cost in all)
        {
            least = Math.Min(least, cost);
        }

        for (int i = 0; i < all.Length && least != 0; i++)
        {
            all[i] -= least;
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Look(int* byState, int length, int* states)
    {
        Vector256<int> index = Vector256.Load(states);
        if (length > 16)
        {
            return Avx2.GatherVector256(byState, index, sizeof(int));
        }

        Vector256<int> low = Avx2.PermuteVar8x32(Vector256.Load(byState), index);
        Vector256<int> high = Avx2.PermuteVar8x32(Vector256.Load(byState + 8), index);
        return Avx.BlendVariable(low.AsSingle(), high.AsSingle(), (index << 28).AsSingle()).AsInt32();
    }

    /// <summary>A minimum without a jump, which the processor could not predict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void LowerTo(int* least, int cost)
    {
        int rise = cost - *least;
        *least += rise & (rise >> 31);
    }

    private void Grow()
    {
        Array.Resize(ref points, (2 * Count) + 64);
        Array.Resize(ref costs, points.Length);
        states = new int[points.Length];
    }
}
