using System.Numerics;
using System.Runtime.CompilerServices;

namespace CutLift.Diagrams.Exact;

/// <summary>
/// Judges all 64 settings of a row's last six variables at once, as a truth table whose bit z is the setting that
/// spells z in binary. Floats in vector registers settle nearly every setting; those too near the boundary for
/// floats go to doubles, and those too near for doubles go to the feasibility rule.
/// </summary>
internal sealed unsafe class TailTable
{
    public const int Levels = 6;
    private const int Settings = 1 << Levels;

    private readonly float[] linear = new float[Settings], margins = new float[Settings];

    // For each level above the tail, by setting: what a 1 there adds to the square through the tail's variables.
    private float[] added = [];

    // For each number of ones chosen above the tail, by setting: all that the tail adds to the square.
    private float[] squares = [];
    private FreeRow row = new();
    private float doubt;
    private ulong realSettings;

    /// <summary>The first level of the tail, which is shorter than six only if the row is.</summary>
    public int Top { get; private set; }

    public void Prepare(FreeRow free)
    {
        int depth = free.Depth;
        row = free;
        Top = Math.Max(0, depth - Levels);
        Buffers.Reserve(ref added, Top * Settings);
        Buffers.Reserve(ref squares, (Top + 1) * Settings);
        realSettings = ulong.MaxValue >> (Settings - (1 << (depth - Top)));
        linear[0] = 0;
        squares[0] = 0;
        for (int level = 0; level < Top; level++)
        {
            added[level * Settings] = 0;
        }

        // The settings with highest bit b are those below it, with one more variable at 1.
        Span<float> pairs = stackalloc float[Settings];
        for (int bit = 0, m = depth - 1; m >= Top; bit++, m--)
        {
            pairs[0] = (float)((2 * free.Cross[m]) + free.Gram[(m * depth) + m]);
            for (int lower = 0; lower < bit; lower++)
            {
                Double(pairs, lower, 2 * free.Gram[(m * depth) + depth - 1 - lower]);
            }

            for (int z = 0; z < 1 << bit; z++)
            {
                squares[(1 << bit) + z] = squares[z] + pairs[z];
            }

            Double(linear, bit, free.Linear[m]);
            for (int level = 0; level < Top; level++)
            {
                Double(added.AsSpan(level * Settings), bit, 2 * free.Gram[(level * depth) + m]);
            }
        }

        // Each float is a sum of at most depth + 20 numbers, each rounded by 2^-24 of the row's size.
        doubt = (float)((6e-8 * (depth + 20) * free.Size * free.Size) + free.SquareError + 1e-30);
    }

    /// <summary>Takes in a 1 at a level above the tail, after this many others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Choose<TLanes>(int level, int ones)
        where TLanes : struct, ILanes<TLanes>
    {
        fixed (float* before = &squares[ones * Settings], more = &added[level * Settings])
        {
            for (nint z = 0; z < Settings; z += 2 * TLanes.Count)
            {
                nint next = z + TLanes.Count;
                (TLanes.Load(before + z) + TLanes.Load(more + z)).Store(before + Settings + z);
                (TLanes.Load(before + next) + TLanes.Load(more + next)).Store(before + Settings + next);
            }
        }
    }

    /// <summary>The truth table under the choices above the tail, which the other arguments sum up.</summary>
    public ulong Judge<TLanes>(ulong choices, double slack, double square)
        where TLanes : struct, ILanes<TLanes>
    {
        TLanes slackAbove = TLanes.All((float)slack);
        TLanes squareAbove = TLanes.All((float)square);
        ulong failing = 0;
        TLanes nearest = TLanes.All(float.MaxValue);
        fixed (float* linears = &linear[0], tailSquares = &squares[BitOperations.PopCount(choices) * Settings])
        fixed (float* margin = &margins[0])
        {
            for (nint z = Settings - TLanes.Count; z >= 0; z -= TLanes.Count)
            {
                TLanes left = slackAbove - TLanes.Load(linears + z);
                TLanes room = (left * TLanes.Abs(left)) - (squareAbove + TLanes.Load(tailSquares + z));
                failing = (failing << TLanes.Count) | room.Signs;
                nearest = TLanes.Min(nearest, TLanes.Abs(room));
                room.Store(margin + z);
            }
        }

        ulong holding = ~failing & realSettings;
        return (nearest - TLanes.All(doubt)).Signs == 0 ? holding : Settle(holding, choices, slack, square);
    }

    private static void Double(Span<float> table, int bit, double increase)
    {
        for (int z = 0; z < 1 << bit; z++)
        {
            table[(1 << bit) + z] = table[z] + (float)increase;
        }
    }

    /// <summary>Judges again each setting whose margin is too small for floats.</summary>
    private ulong Settle(ulong holding, ulong choices, double slackAbove, double squareAbove)
    {
        int depth = row.Depth;
        for (int setting = 0; setting < 1 << (depth - Top); setting++)
        {
            if (Math.Abs(margins[setting]) > doubt)
            {
                continue;
            }

            ulong point = (choices << (depth - Top)) | (uint)setting;
            double slack = slackAbove;
            double square = squareAbove;
            for (int tail = setting; tail != 0; tail &= tail - 1)
            {
                int bit = BitOperations.TrailingZeroCount(tail), m = depth - 1 - bit;
                slack -= row.Linear[m];
                square += (2 * row.Cross[m]) + row.Gram[(m * depth) + m];
                for (ulong earlier = point >> (bit + 1); earlier != 0; earlier &= earlier - 1)
                {
                    square += 2 * row.Gram[((m - 1 - BitOperations.TrailingZeroCount(earlier)) * depth) + m];
                }
            }

            double margin = (slack * Math.Abs(slack)) - square;
            bool holds = Math.Abs(margin) >= row.SquareError ? margin >= 0 : row.HoldsByRule(point);
            holding = holds ? holding | (1UL << setting) : holding & ~(1UL << setting);
        }

        return holding;
    }
}
