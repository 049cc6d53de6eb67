using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CutLift.Diagrams.Relaxed;

/// <summary>
/// The split rule. A node is a group of incoming arcs. First the arcs known to be feasible leave the others, and are
/// never split again. Then the node whose arcs' states lie furthest apart is halved along its widest sum.
/// </summary>
internal sealed class NodeSplitter(Vector128<double>[] weights, int width, CancellationToken cancellationToken)
{
    /// <summary>Splits that go by no interval end.</summary>
    private const int ByVerdict = -1, ByCount = -2;

    private readonly List<Group> groups = [];
    private readonly PriorityQueue<int, double> queue = new();
    private readonly Vector128<double>[] least = new Vector128<double>[weights.Length];
    private readonly Vector128<double>[] most = new Vector128<double>[weights.Length];
    private int[] arcs = [];
    private StateArray states = new();
    private Verdict[] verdicts = [];
    private int size;

    public int NodeCount => groups.Count;

    /// <summary>Whether the width has ever kept a node from being split.</summary>
    public bool RanOutOfWidth { get; private set; }

    /// <summary>Whether arcs of equal states are parted too, which settles what rounding leaves undecided.</summary>
    public bool PartsEqualStates { get; set; }

    public ReadOnlySpan<int> ArcsInto(int node) => arcs.AsSpan(groups[node].Start, groups[node].Count);

    /// <summary>Groups the arcs by their heads, of which there are so many, and splits up to the width.</summary>
    /// <returns>The number of splits.</returns>
    public int Split(int[] heads, int headCount, StateArray arcStates, int stateSize, Verdict[] arcVerdicts)
    {
        states = arcStates;
        size = stateSize;
        verdicts = arcVerdicts;
        GroupByHead(heads, headCount);
        int before = groups.Count;
        queue.Clear();
        for (int node = 0; node < before && before < width; node++)
        {
            Plan(node);
        }

        while (groups.Count < width && queue.TryDequeue(out int node, out _))
        {
            cancellationToken.ThrowIfCancellationRequested();
            Group group = groups[node];
            int first = Partition(group);
            groups[node] = new Group(group.Start, first);
            groups.Add(new Group(group.Start + first, group.Count - first));
            Plan(node);
            Plan(groups.Count - 1);
        }

        RanOutOfWidth |= queue.Count > 0 || before >= width;
        return groups.Count - before;
    }

    private void GroupByHead(int[] heads, int headCount)
    {
        int[] next = new int[headCount];
        foreach (int head in heads)
        {
            if (head >= 0)
            {
                next[head]++;
            }
        }

        groups.Clear();
        for (int head = 0, start = 0; head < headCount; head++)
        {
            if (next[head] > 0)
            {
                groups.Add(new Group(start, next[head]));
                (next[head], start) = (start, start + next[head]);
            }
        }

        arcs = arcs.Length < heads.Length ? new int[heads.Length] : arcs;
        for (int arc = 0; arc < heads.Length; arc++)
        {
            if (heads[arc] >= 0)
            {
                arcs[next[heads[arc]]++] = arc;
            }
        }
    }

    /// <summary>Decides how a node would be split, and queues it by the gain.</summary>
    private void Plan(int node)
    {
        ReadOnlySpan<int> incoming = ArcsInto(node);
        int feasible = 0;
        foreach (int arc in incoming)
        {
            feasible += verdicts[arc] == Verdict.Feasible ? 1 : 0;
        }

        if (incoming.Length == 1 || feasible == incoming.Length)
        {
            return;
        }

        ref Group group = ref CollectionsMarshal.AsSpan(groups)[node];
        group.End = feasible > 0 ? ByVerdict : ByCount;
        double spread = feasible > 0 ? double.PositiveInfinity : FindWidestEnd(incoming, ref group);
        if (group.End != ByCount || PartsEqualStates)
        {
            queue.Enqueue(node, -spread);
        }
    }

    /// <summary>Notes the interval end in which the arcs differ most, and gives the sum of all differences.</summary>
    private double FindWidestEnd(ReadOnlySpan<int> incoming, ref Group group)
    {
        Span<Vector128<double>> from = least.AsSpan(0, size), to = most.AsSpan(0, size);
        from.Fill(Vector128.Create(double.PositiveInfinity));
        to.Fill(Vector128.Create(double.NegativeInfinity));
        foreach (int arc in incoming)
        {
            ReadOnlySpan<Interval> state = states[arc];
            for (int k = 0; k < from.Length; k++)
            {
                from[k] = Vector128.MinNative(from[k], state[k].Ends);
                to[k] = Vector128.MaxNative(to[k], state[k].Ends);
            }
        }

        double widest = 0, total = 0;
        for (int end = 0; end < 2 * size; end++)
        {
            (double low, double high) = (from[end / 2][end % 2], to[end / 2][end % 2]);
            double spread = (high - low) * weights[end / 2][end % 2], middle = (low / 2) + (high / 2);
            total += spread > 0 ? spread : 0;
            if (spread > widest && low <= middle && middle < high)
            {
                (widest, group.End, group.Middle) = (spread, end, middle);
            }
        }

        return total;
    }

    /// <summary>Moves the arcs of the first half to the front, and counts them.</summary>
    private int Partition(Group group)
    {
        if (group.End == ByCount)
        {
            return group.Count / 2;
        }

        Span<int> incoming = arcs.AsSpan(group.Start, group.Count);
        int first = 0;
        for (int i = 0; i < incoming.Length; i++)
        {
            int arc = incoming[i];
            bool inFirst = group.End == ByVerdict
                ? verdicts[arc] == Verdict.Feasible
                : MemoryMarshal.Cast<Interval, double>(states[arc])[group.End] <= group.Middle;
            (incoming[i], incoming[first]) = (incoming[first], arc); // harmless where the arc stays behind
            first += inFirst ? 1 : 0;
        }

        return first;
    }

    /// <summary>A run of arcs, with the interval end and the value at which it would be split.</summary>
    private record struct Group(int Start, int Count, int End = ByCount, double Middle = 0);
}
