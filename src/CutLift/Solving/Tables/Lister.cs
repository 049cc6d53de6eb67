using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CutLift.Diagrams.Exact;

namespace CutLift.Solving.Tables;

/// <summary>
/// Lists the feasible points of a row whose slack and messages fit a budget. It searches depth first, and judges the
/// cost and the feasibility of the last six levels at once.
/// </summary>
internal sealed unsafe class Lister
{
    private const int Settings = PathCosts.Settings;

    private readonly PathCosts costs = new();
    private readonly TailTable tail = new();
    private readonly double[] cross = new double[(Table.MostBits + 1) * Table.MostBits];
    private readonly double[] slopes = new double[Table.MostBits], leastBelow = new double[Table.MostBits + 1];
    private readonly double[] tailSlack = new double[Settings];
    private readonly short[] coarseTailSlack = new short[Settings];
    private FreeRow row = new();
    private Table table = new();
    private double coarse;
    private short limit;
    private long stepsLeft;

    public long Steps { get; private set; }

    /// <summary>Fills a table with points and their slacks. False if that takes too many steps.</summary>
    /// <param name="free">The row.</param>
    /// <param name="slack">Its slack.</param>
    /// <param name="messages">Further costs, which only serve to leave points out.</param>
    /// <param name="budget">The most that a point may cost.</param>
    /// <param name="mostSteps">When to give up.</param>
    /// <param name="result">The table.</param>
    public bool List(FreeRow free, Slack slack, ReadOnlySpan<Message> messages, int budget, int mostSteps, Table result)
    {
        (row, table, stepsLeft) = (free, result, mostSteps);
        table.Clear();
        tail.Prepare(free);
        costs.Prepare(messages, free.Depth, budget);
        coarse = 1.0 / (1 << costs.Shift);
        limit = (short)(budget >> costs.Shift);
        PrepareSlack(slack.ByLevel);
        free.Cross.AsSpan(0, free.Depth).CopyTo(cross);
        var start = new Path(0, slack.AtZero, free.Slack, free.Square);
        if (Vector512.IsHardwareAccelerated)
        {
            Search<Lanes512>(0, start);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Search<Lanes256>(0, start);
        }
        else
        {
            Search<Lanes128>(0, start);
        }

        Steps += mostSteps - stepsLeft;
        return stepsLeft >= 0;
    }

    private void PrepareSlack(ReadOnlySpan<double> byLevel)
    {
        byLevel.CopyTo(slopes);
        tailSlack[0] = 0;
        for (int bit = 0; bit < TailTable.Levels; bit++)
        {
            for (int z = 0; z < 1 << bit; z++)
            {
                tailSlack[(1 << bit) + z] = tailSlack[z] + (bit < row.Depth ? slopes[row.Depth - 1 - bit] : 0);
            }
        }

        double least = leastBelow[tail.Top] = tailSlack.Min();
        for (int z = 0; z < Settings; z++)
        {
            coarseTailSlack[z] = (short)Math.Min((tailSlack[z] - least) * coarse, short.MaxValue);
        }

        for (int level = tail.Top - 1; level >= 0; level--)
        {
            leastBelow[level] = leastBelow[level + 1] + Math.Min(0, slopes[level]);
        }
    }

    private void Search<TLanes>(int level, Path path)
        where TLanes : struct, ILanes<TLanes>
    {
        if (level == tail.Top)
        {
            AddPoints<TLanes>(path, Affordable(level, path.Cost));
            return;
        }

        if (--stepsLeft < 0)
        {
            return;
        }

        costs.Choose(level, 0);
        if (Affordable(level + 1, path.Cost) != 0)
        {
            Search<TLanes>(level + 1, path with { Choices = path.Choices << 1 });
        }

        costs.Choose(level, 1);
        double cost = path.Cost + slopes[level];
        if (Affordable(level + 1, cost) != 0)
        {
            int ones = BitOperations.PopCount(path.Choices);
            fixed (double* here = &cross[ones * Table.MostBits], gram = &row.Gram[level * row.Depth])
            {
                for (nint m = level + 1, top = tail.Top; m < top; m++)
                {
                    here[Table.MostBits + m] = here[m] + gram[m];
                }

                tail.Choose<TLanes>(level, ones);
                double square = path.Square + (2 * here[level]) + gram[level];
                double room = path.Room - row.Linear[level];
                Search<TLanes>(level + 1, new Path((path.Choices << 1) | 1, cost, room, square));
            }
        }
    }

    /// <summary>A bit for each setting of the tail that may fit the budget. A negative slack counts as 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Affordable(int level, double slack)
    {
        double least = double.MinNative(double.MaxNative(((slack + leastBelow[level]) * coarse) - 1, -32768), 32767);
        short above = (short)double.ConvertToIntegerNative<int>(least);
        ulong over = 0;
        fixed (short* messages = costs.Above(level), inTail = coarseTailSlack)
        {
            for (int z = 0; z < Settings; z += 32)
            {
                Vector256<short> low = Left(messages + z, inTail + z, above);
                Vector256<short> high = Left(messages + z + 16, inTail + z + 16, above);
                over |= (ulong)Vector256.NarrowWithSaturation(low, high).ExtractMostSignificantBits() << z;
            }
        }

        return ~over;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<short> Left(short* messages, short* inTail, short above)
    {
        Vector256<short> slack = Vector256.AddSaturate(Vector256.Load(inTail), Vector256.Create(above));
        Vector256<short> left = Vector256.Create(limit) - Vector256.Load(messages);
        return Vector256.SubtractSaturate(left, Vector256.Max(Vector256<short>.Zero, slack));
    }

    private void AddPoints<TLanes>(Path path, ulong affordable)
        where TLanes : struct, ILanes<TLanes>
    {
        ulong settings = affordable & tail.Judge<TLanes>(path.Choices, path.Room, path.Square);
        stepsLeft -= 1 + BitOperations.PopCount(settings);
        for (; settings != 0; settings &= settings - 1)
        {
            int z = BitOperations.TrailingZeroCount(settings);
            double slack = Math.Clamp(path.Cost + tailSlack[z], 0, Table.Absent);
            table.Add((path.Choices << TailTable.Levels) | (uint)z, (int)slack);
        }
    }

    /// <summary>A row's slack when every level is 0, and what a 1 at each level adds.</summary>
    public readonly record struct Slack(double AtZero, double[] ByLevel);

    /// <summary>The choices so far, with their slack as a cost, and the row's two sides as in a free row.</summary>
    private readonly record struct Path(uint Choices, double Cost, double Room, double Square);
}
