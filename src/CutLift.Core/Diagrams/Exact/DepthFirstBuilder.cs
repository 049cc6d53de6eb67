using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CutLift.Diagrams.Exact;

/// <summary>
/// Builds the diagram of any <see cref="FreeRow"/> by trying both values at each level. Bounds cut the search short
/// where every completion fails or every one holds, and <see cref="TailTable"/> does the last six levels at once.
/// </summary>
internal sealed class DepthFirstBuilder(NodeTable nodes, BuildBudget budget)
{
    /// <summary>The choices on a path are the bits of one word. Far fewer levels already take too long.</summary>
    public const int MostLevels = 63;

    private const int CacheBits = 12;

    private readonly TailTable tail = new();
    private readonly double[] cross = new double[(MostLevels + 1) * MostLevels]; // a copy for each number of ones
    private readonly Reach[] reach = new Reach[MostLevels + 1];

    // Recent truth tables and their nodes. A miss only costs the time to make the same node again.
    private readonly (ulong Table, int Node, int Build)[] recent = new (ulong, int, int)[1 << CacheBits];
    private readonly (int Node, int Build)[] byteNodes = new (int, int)[256];
    private FreeRow row = new();
    private int build;

    /// <summary>The root, at the widest vectors that this processor runs well.</summary>
    public int Build(FreeRow free) =>
        Vector512.IsHardwareAccelerated ? Build<Lanes512>(free)
        : Vector256.IsHardwareAccelerated ? Build<Lanes256>(free)
        : Build<Lanes128>(free);

    public int Build<TLanes>(FreeRow free)
        where TLanes : struct, ILanes<TLanes>
    {
        int depth = free.Depth;
        row = free;
        build++;
        tail.Prepare(free);
        free.Cross.AsSpan(0, depth).CopyTo(cross);
        reach[depth] = new Reach(0, 0, 0, Diagram.Terminal);
        for (int level = depth - 1; level >= 0; level--)
        {
            (double linear, double rise, double fall, int anything) = reach[level + 1];
            for (int m = level + 1; m < depth; m++)
            {
                rise += 2 * Math.Max(0, free.Gram[(level * depth) + m]);
                fall += 2 * Math.Min(0, free.Gram[(level * depth) + m]);
            }

            reach[level] =
                new Reach(linear + Math.Max(0, free.Linear[level]), rise, fall, nodes.Node(anything, anything));
        }

        return tail.Top == 0
            ? FromTail(tail.Judge<TLanes>(0, free.Slack, free.Square))
            : Search<TLanes>(0, 0, 0, free.Slack, free.Square);
    }

    private int Search<TLanes>(int level, ulong choices, int ones, double slack, double square)
        where TLanes : struct, ILanes<TLanes>
    {
        if (level == tail.Top - 1)
        {
            return AboveTail<TLanes>(level, choices, ones, slack, square);
        }

        int depth = row.Depth;
        Span<double> here = cross.AsSpan(ones * MostLevels, depth);
        if (!budget.Spend() || AllFail(level, here, slack, square))
        {
            return Diagram.Dead;
        }

        if (AllHold(level, here, slack, square))
        {
            return reach[level].Anything;
        }

        int zero = Search<TLanes>(level + 1, choices << 1, ones, slack, square);
        ReadOnlySpan<double> gram = row.Gram.AsSpan(level * depth, depth);
        Span<double> next = cross.AsSpan((ones + 1) * MostLevels, depth);
        for (int m = level + 1; m < depth; m++)
        {
            next[m] = here[m] + gram[m];
        }

        tail.Choose<TLanes>(level, ones);
        slack -= row.Linear[level];
        square = square + (2 * here[level]) + gram[level];
        return nodes.Node(zero, Search<TLanes>(level + 1, (choices << 1) | 1, ones + 1, slack, square));
    }

    /// <summary>The level just above the tail, where bounds would cost more than they save.</summary>
    private int AboveTail<TLanes>(int level, ulong choices, int ones, double slack, double square)
        where TLanes : struct, ILanes<TLanes>
    {
        ulong zero = tail.Judge<TLanes>(choices << 1, slack, square);
        tail.Choose<TLanes>(level, ones);
        square += (2 * cross[(ones * MostLevels) + level]) + row.Gram[(level * row.Depth) + level];
        ulong one = tail.Judge<TLanes>((choices << 1) | 1, slack - row.Linear[level], square);
        return nodes.Node(FromTail(zero), FromTail(one));
    }

    /// <summary>A norm lies above its tangent here; any other square lies above the sum of its falling terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool AllFail(int level, ReadOnlySpan<double> here, double slack, double square)
    {
        if (!row.IsNorm)
        {
            double least = square + reach[level].Fall;
            for (int m = level; m < here.Length; m++)
            {
                least += double.MinNative(0, (2 * here[m]) + row.Gram[(m * here.Length) + m]);
            }

            return least > row.SquareError;
        }

        // Near the apex the tangent's direction is rounding noise, and the norm is taken as 0.
        double norm = square > 1e8 * row.SquareError ? Math.Sqrt(square) : 0, slope = norm > 0 ? 1 / norm : 0;
        double[] linear = row.Linear;
        for (int m = level; m < here.Length; m++)
        {
            norm += double.MinNative(0, linear[m] + (slope * here[m]));
        }

        return norm > slack + (1e-7 * row.Size);
    }

    /// <summary>Whether the least slack covers the square with all its rising terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool AllHold(int level, ReadOnlySpan<double> here, double slack, double square)
    {
        slack -= reach[level].Linear;
        double room = (slack * Math.Abs(slack)) - square - reach[level].Rise - row.SquareError;
        for (int m = level; m < here.Length && room >= 0; m++)
        {
            room -= double.MaxNative(0, (2 * here[m]) + row.Gram[(m * here.Length) + m]);
        }

        return room >= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FromTail(ulong table)
    {
        if (table == 0)
        {
            return Diagram.Dead;
        }

        ref var known = ref recent[(table * 0x9E3779B97F4A7C15) >> (64 - CacheBits)];
        if (known.Table != table || known.Build != build)
        {
            known = (table, FromTable(table, row.Depth - tail.Top), build);
        }

        return known.Node;
    }

    private int FromTable(ulong table, int levels)
    {
        if (table == 0 || levels == 0)
        {
            return (int)table; // dead or the terminal
        }

        if (levels == 3 && byteNodes[table].Build == build)
        {
            return byteNodes[table].Node;
        }

        int half = 1 << (levels - 1);
        int node = nodes.Node(FromTable(table & ((1UL << half) - 1), levels - 1), FromTable(table >> half, levels - 1));
        if (levels == 3)
        {
            byteNodes[table] = (node, build);
        }

        return node;
    }

    /// <summary>
    /// From a level down: the most that the linear part can take, the sums of the positive and of the negative
    /// products, and the node under which every point is feasible.
    /// </summary>
    private readonly record struct Reach(double Linear, double Rise, double Fall, int Anything);
}
