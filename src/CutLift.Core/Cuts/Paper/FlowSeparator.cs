using System.Runtime.CompilerServices;
using CutLift.Diagrams;

namespace CutLift.Cuts.Paper;

/// <summary>
/// Combinatorial flow cuts (CN-CGLP). A 1-arc has the capacity x and a 0-arc 1 − x. If less than one unit can flow
/// from the root to the terminal, the capacities of a minimum cut must sum to at least 1, and that is the cut.
/// </summary>
internal sealed class FlowSeparator : DiagramSeparator
{
    private const double Saturated = 1e-10;

    // An arc is 2·node + value. The arcs that carry flow are linked in a list at their head, to be walked backwards.
    private readonly double[] flow;
    private readonly int[] firstInto, nextInto, layerOf;
    private readonly List<int> usedArcs = [];

    // The nodes that the root reaches over arcs with room, and their distances from 1; 0 for all others.
    private readonly int[] reached, level;
    private int reachedCount;

    // The path being grown from the root: an arc is negated where it is walked backwards.
    private readonly int[] trail;

    public FlowSeparator(Diagram diagram)
        : base(diagram)
    {
        int nodes = diagram.Children.Length / 2;
        flow = new double[2 * nodes];
        nextInto = new int[2 * nodes];
        firstInto = new int[nodes];
        layerOf = new int[nodes];
        reached = new int[nodes];
        level = new int[nodes];
        trail = new int[nodes];
        Array.Fill(nextInto, -1);
        for (int layer = 0; layer <= Depth; layer++)
        {
            layerOf.AsSpan(diagram.LayerStart(layer)..diagram.LayerEnd(layer)).Fill(layer);
        }
    }

    /// <summary>
    /// The value of a maximum flow, up to about 1, by Dinic's algorithm. The point is given by layer.
    /// </summary>
    public double MaximumFlow(ReadOnlySpan<double> point, CancellationToken cancellationToken)
    {
        foreach (int arc in usedArcs)
        {
            flow[arc] = 0;
            nextInto[arc] = -1;
            firstInto[Diagram.Children[arc]] = 0;
        }

        usedArcs.Clear();
        double total = 0;
        while (total < 1 - Saturated && FindLevels(point))
        {
            while (total < 1 - Saturated && FindTrail(point) is > 0 and int length)
            {
                cancellationToken.ThrowIfCancellationRequested();
                total += Augment(trail.AsSpan(0, length), point);
            }
        }

        return total;
    }

    protected override bool Propose(
        ReadOnlySpan<double> point, Span<double> coefficients, CancellationToken cancellationToken)
    {
        if (MaximumFlow(point, cancellationToken) >= 1 - Separators.LeastViolation)
        {
            return false;
        }

        // The last search reached the root's side of a minimum cut. Σ x + Σ (1 − x) ≥ 1 is turned round into ≤.
        foreach (int node in reached.AsSpan(0, reachedCount))
        {
            for (int value = 0; value <= 1; value++)
            {
                int head = Diagram.Children[(2 * node) + value];
                if (head != Diagram.Dead && level[head] == 0)
                {
                    coefficients[layerOf[node]] += value == 1 ? -1 : 1;
                }
            }
        }

        return true;
    }

    /// <summary>Breadth first from the root. False if the terminal is out of reach.</summary>
    private bool FindLevels(ReadOnlySpan<double> point)
    {
        foreach (int node in reached.AsSpan(0, reachedCount))
        {
            level[node] = 0;
        }

        int[] children = Diagram.Children;
        reached[0] = Diagram.Root;
        reachedCount = 1;
        level[Diagram.Root] = 1;
        for (int next = 0; next < reachedCount && level[Diagram.Terminal] == 0; next++)
        {
            int node = reached[next];
            for (int arc = 2 * node; arc <= (2 * node) + 1; arc++)
            {
                if (children[arc] != Diagram.Dead && Room(arc, point) > Saturated)
                {
                    Reach(children[arc], level[node] + 1);
                }
            }

            for (int arc = firstInto[node]; arc != 0; arc = nextInto[arc])
            {
                if (flow[arc] > Saturated)
                {
                    Reach(arc / 2, level[node] + 1);
                }
            }
        }

        return level[Diagram.Terminal] != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reach(int node, int distance)
    {
        if (level[node] == 0)
        {
            level[node] = distance;
            reached[reachedCount++] = node;
        }
    }

    /// <summary>Depth first down the levels, striking out dead ends. Gives the path's length, or 0.</summary>
    private int FindTrail(ReadOnlySpan<double> point)
    {
        int length = 0;
        for (int node = Diagram.Root; node != Diagram.Terminal;)
        {
            if (NextArc(node, point) is not 0 and int arc)
            {
                trail[length++] = arc;
            }
            else if (length-- > 0)
            {
                level[node] = 0;
            }
            else
            {
                return 0;
            }

            node = length == 0 ? Diagram.Root : End(trail[length - 1]);
        }

        return length;
    }

    /// <summary>An arc with room from a node to the next level, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextArc(int node, ReadOnlySpan<double> point)
    {
        for (int arc = 2 * node; arc <= (2 * node) + 1; arc++)
        {
            if (level[End(arc)] == level[node] + 1 && Room(arc, point) > Saturated)
            {
                return arc;
            }
        }

        int back = firstInto[node];
        while (back != 0 && !(level[back / 2] == level[node] + 1 && flow[back] > Saturated))
        {
            back = nextInto[back];
        }

        return -back;
    }

    /// <summary>Sends as much as fits along a path, and gives that amount.</summary>
    private double Augment(ReadOnlySpan<int> arcs, ReadOnlySpan<double> point)
    {
        double amount = 1;
        foreach (int arc in arcs)
        {
            amount = double.MinNative(amount, arc > 0 ? Room(arc, point) : flow[-arc]);
        }

        foreach (int arc in arcs)
        {
            flow[Math.Abs(arc)] += arc > 0 ? amount : -amount;
            if (arc > 0 && nextInto[arc] < 0)
            {
                nextInto[arc] = firstInto[End(arc)];
                firstInto[End(arc)] = arc;
                usedArcs.Add(arc);
            }
        }

        return amount;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Room(int arc, ReadOnlySpan<double> point) =>
        ((arc & 1) == 1 ? point[layerOf[arc >> 1]] : 1 - point[layerOf[arc >> 1]]) - flow[arc];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int End(int arc) => arc > 0 ? Diagram.Children[arc] : -arc / 2;
}
