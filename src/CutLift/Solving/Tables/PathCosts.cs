using System.Numerics;
using System.Runtime.CompilerServices;
using CutLift.Diagrams;
using CutLift.Diagrams.Exact;

namespace CutLift.Solving.Tables;

/// <summary>
/// The least that messages can cost below a path through a row's levels, for each of the 64 settings of its tail. A
/// message counts with its minimum over the levels that are still to come. Costs are rounded down to 16 bits.
/// </summary>
internal sealed unsafe class PathCosts
{
    public const int Settings = 1 << TailTable.Levels;

    /// <summary>The budget, in these coarser units, is at most this.</summary>
    private const int Finest = 4096;

    // By level, the costs of the path that ends above it.
    private readonly short[] path = new short[(Table.MostBits + 1) * Settings];
    private readonly List<Slot>[] slotsAt = [.. Enumerable.Range(0, Table.MostBits).Select(_ => new List<Slot>())];
    private readonly short[] tailState = new short[Settings];
    private readonly int[] firstSlot = new int[Table.MostBits + 1];

    // For each message a binary tree over its levels above the tail, with what each step down it adds.
    private short[] rises = [];
    private Slot[] slots = [];
    private int[] treeNodes = [];

    /// <summary>Costs are shifted right by this many bits.</summary>
    public int Shift { get; private set; }

    public ReadOnlySpan<short> Above(int level) => path.AsSpan(level * Settings, Settings);

    /// <summary>Level l is bit <c>depth − 1 − l</c>, and each message lists its bits from the highest down.</summary>
    public void Prepare(ReadOnlySpan<Message> messages, int depth, int budget)
    {
        Shift = BitOperations.Log2((uint)((2 * budget / Finest) | 1));
        int size = 0, places = 1;
        foreach (Message message in messages)
        {
            size += (2 << LevelsAboveTail(message)) * Settings;
            places += message.Length;
        }

        Buffers.Reserve(ref rises, size);
        Buffers.Reserve(ref slots, places);
        Buffers.Reserve(ref treeNodes, places);
        Array.ForEach(slotsAt, list => list.Clear());
        path.AsSpan(0, Settings).Clear();
        (size, places, treeNodes[0]) = (0, 1, 1);
        foreach (Message message in messages)
        {
            int levels = LevelsAboveTail(message);
            WriteTree(message, levels, rises.AsSpan(size));
            for (int k = 0; k < levels; k++, places++)
            {
                slotsAt[depth - 1 - message.Bits[k]].Add(new Slot(size, k == 0 ? 0 : places - 1, places));
            }

            size += (2 << levels) * Settings;
        }

        for (int level = 0; level < depth; level++)
        {
            slotsAt[level].CopyTo(slots, firstSlot[level]);
            firstSlot[level + 1] = firstSlot[level] + slotsAt[level].Count;
        }
    }

    /// <summary>Extends the path that ends above a level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Choose(int level, int value)
    {
        fixed (short* start = &path[level * Settings], all = rises)
        {
            short* from = start, to = start + Settings;
            for (int k = firstSlot[level], end = firstSlot[level + 1]; k < end; k++, from = to)
            {
                Slot slot = slots[k];
                int node = treeNodes[slot.Place] = (2 * treeNodes[slot.Parent]) + value;
                short* rise = all + slot.Tree + (node * Settings);
                for (nint z = 0; z < Settings; z += 2 * Vector<short>.Count)
                {
                    nint next = z + Vector<short>.Count;
                    Vector.AddSaturate(Vector.Load(from + z), Vector.Load(rise + z)).Store(to + z);
                    Vector.AddSaturate(Vector.Load(from + next), Vector.Load(rise + next)).Store(to + next);
                }
            }

            if (from == start)
            {
                Unsafe.CopyBlockUnaligned(to, from, Settings * sizeof(short));
            }
        }
    }

    private static int LevelsAboveTail(Message message) =>
        message.Bits.LastIndexOfAnyInRange((byte)TailTable.Levels, byte.MaxValue) + 1;

    private void WriteTree(Message message, int levels, Span<short> tree)
    {
        int leaves = 1 << levels, inTail = message.Length - levels;
        tailState[0] = 0;
        for (int bit = 0; bit < TailTable.Levels; bit++)
        {
            int place = message.Bits.IndexOf((byte)bit), weight = place < 0 ? 0 : 1 << (message.Length - 1 - place);
            for (int z = 0; z < 1 << bit; z++)
            {
                tailState[(1 << bit) + z] = (short)(tailState[z] + weight);
            }
        }

        fixed (short* nodes = tree, state = tailState, first = path)
        fixed (int* costs = message.Costs)
        {
            for (int leaf = 0, shift = Shift; leaf < leaves; leaf++)
            {
                short* to = nodes + ((leaves + leaf) * Settings);
                int* cost = costs + (leaf << inTail);
                for (nint z = 0; z < Settings; z++)
                {
                    to[z] = (short)Math.Min(cost[state[z]] >> shift, short.MaxValue);
                }
            }

            for (nint z = 0; z < Settings; z += Vector<short>.Count)
            {
                for (int node = leaves - 1; node > 0; node--)
                {
                    short* zero = nodes + (2 * node * Settings) + z, one = zero + Settings;
                    Vector<short> least = Vector.Min(Vector.Load(zero), Vector.Load(one));
                    (Vector.Load(zero) - least).Store(zero);
                    (Vector.Load(one) - least).Store(one);
                    least.Store(nodes + (node * Settings) + z);
                }

                Vector.AddSaturate(Vector.Load(first + z), Vector.Load(nodes + Settings + z)).Store(first + z);
            }
        }
    }

    /// <summary>One level of one message: where its tree starts, and where the path's nodes in it are noted.</summary>
    private readonly record struct Slot(int Tree, int Parent, int Place);
}
