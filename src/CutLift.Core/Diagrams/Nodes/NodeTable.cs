using System.Numerics;
using System.Runtime.CompilerServices;

namespace CutLift.Diagrams;

/// <summary>
/// Makes the nodes of a reduced diagram from the terminal up. Asking twice for the same two children gives the same
/// node, which is all that reduction takes. One table serves many diagrams in turn and keeps its memory.
/// </summary>
internal sealed class NodeTable
{
    /// <summary>Where a missing arc points.</summary>
    public const int Dead = 0;

    public const int Terminal = 1;

    private const int FirstCapacity = 256;

    private int[] children = new int[2 * FirstCapacity];
    private int[] slots = new int[2 * FirstCapacity]; // open addressing over node numbers; 0 is an empty slot
    private int[] heights = new int[FirstCapacity];
    private int[] renumbered = [];
    private int mask = (2 * FirstCapacity) - 1;

    /// <summary>One more than the highest node number.</summary>
    public int Count { get; private set; } = Terminal + 1;

    /// <summary>Forgets every node, and makes room for about this many at once.</summary>
    public void Clear(int expected = FirstCapacity)
    {
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(2 * Math.Max(expected, FirstCapacity)));
        Count = Terminal + 1;
        mask = Math.Min(size, slots.Length) - 1;
        Array.Clear(slots, 0, mask + 1);
    }

    /// <summary>The node whose 0-arc and 1-arc lead to these nodes of one layer; dead if both are.</summary>
    public int Node(int zero, int one)
    {
        if ((zero | one) == Dead)
        {
            return Dead;
        }

        int slot = SlotOf(zero, one);
        for (int known; (known = slots[slot]) != 0; slot = (slot + 1) & mask)
        {
            if (children[2 * known] == zero && children[(2 * known) + 1] == one)
            {
                return known;
            }
        }

        int node = Count++;
        slots[slot] = node;
        children[2 * node] = zero;
        children[(2 * node) + 1] = one;
        heights[node] = heights[Math.Max(zero, one)] + 1;
        if (2 * Count > mask)
        {
            Grow();
        }

        return node;
    }

    /// <summary>The diagram of the nodes under <paramref name="root"/>, laid out layer by layer.</summary>
    public Layout LayOut(int root, int[] variables, bool isExact)
    {
        int depth = variables.Length;
        int[] layerEnd = new int[depth + 2];
        if (renumbered.Length < Count)
        {
            renumbered = new int[heights.Length];
        }

        // Mark what the root reaches, and count it by layer. A child's number is below its parent's.
        Span<int> number = renumbered.AsSpan(0, Count);
        number.Clear();
        number[root] = 1;
        for (int node = root; node >= Terminal; node--)
        {
            if (number[node] != 0)
            {
                layerEnd[depth - heights[node] + 1]++;
                number[children[2 * node]] = number[children[(2 * node) + 1]] = 1;
            }
        }

        // Turn the sizes into starts; placing the nodes then advances each start to its layer's end.
        int total = Terminal;
        for (int layer = depth; layer >= 0; layer--)
        {
            (layerEnd[layer + 1], total) = (total, total + layerEnd[layer + 1]);
        }

        Array.Copy(layerEnd, 1, layerEnd, 0, depth + 1);
        layerEnd[depth + 1] = Terminal;
        int[] laidOut = new int[2 * Math.Max(total, Terminal + 1)];
        number[Dead] = Dead;
        for (int node = Terminal; node <= root; node++)
        {
            if (number[node] != 0)
            {
                int place = number[node] = layerEnd[depth - heights[node]]++;
                laidOut[2 * place] = number[children[2 * node]];
                laidOut[(2 * place) + 1] = number[children[(2 * node) + 1]];
            }
        }

        return new Layout(variables, laidOut, layerEnd, isExact);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SlotOf(int zero, int one) =>
        (int)(((((ulong)zero << 32) | (uint)one) * 0x9E3779B97F4A7C15) >> 33) & mask;

    private void Grow()
    {
        int size = 4 * (mask + 1);
        if (slots.Length < size)
        {
            slots = new int[size];
            Array.Resize(ref children, size);
            Array.Resize(ref heights, size / 2);
        }
        else
        {
            Array.Clear(slots, 0, size);
        }

        mask = size - 1;
        for (int node = Terminal + 1; node < Count; node++)
        {
            int slot = SlotOf(children[2 * node], children[(2 * node) + 1]);
            while (slots[slot] != 0)
            {
                slot = (slot + 1) & mask;
            }

            slots[slot] = node;
        }
    }
}
