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

    // The search for an augmenting path: the arc by which it reached each node, negated if against its direction.
    private readonly int[] reachedBy, pending;
    private readonly List<int> reached = [];

    public FlowSeparator(Diagram diagram)
        : base(diagram)
    {
        int nodes = diagram.Children.Length / 2;
        (flow, nextInto) = (new double[2 * nodes], new int[2 * nodes]);
        (firstInto, layerOf, reachedBy, pending) = (new int[nodes], new int[nodes], new int[nodes], new int[nodes]);
        Array.Fill(nextInto, -1);
        for (int layer = 0; layer <= Depth; layer++)
        {
            layerOf.AsSpan(diagram.LayerStart(layer)..diagram.LayerEnd(layer)).Fill(layer);
        }
    }

    /// <summary>The value of a maximum flow, for a point given by layer.</summary>
    public double MaximumFlow(ReadOnlySpan<double> point, CancellationToken cancellationToken)
    {
        foreach (int arc in usedArcs)
        {
            (flow[arc], nextInto[arc], firstInto[Diagram.Children[arc]]) = (0, -1, 0);
        }

        usedArcs.Clear();

        // Depth first finds a path soonest; only breadth first bounds the number of paths, so it takes over.
        double total = 0;
        for (int paths = 0; total < 1 - Saturated && Search(point, depthFirst: paths < 4 * Depth); paths++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            total += Augment(point);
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
        foreach (int node in reached)
        {
            for (int value = 0; value <= 1; value++)
            {
                int head = Diagram.Children[(2 * node) + value];
                if (head != Diagram.Dead && reachedBy[head] == 0)
                {
                    coefficients[layerOf[node]] += value == 1 ? -1 : 1;
                }
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Search(ReadOnlySpan<double> point, bool depthFirst)
    {
        foreach (int node in reached)
        {
            reachedBy[node] = 0;
        }

        reached.Clear();
        int front = 0, back = 0;
        Reach(Diagram.Root, int.MaxValue, ref back);
        while (front < back && reachedBy[Diagram.Terminal] == 0)
        {
            int node = depthFirst ? pending[--back] : pending[front++];
            for (int arc = firstInto[node]; arc != 0; arc = nextInto[arc])
            {
                if (flow[arc] > Saturated)
                {
                    Reach(arc / 2, -arc, ref back);
                }
            }

            // The arc with more room goes last, so that depth first takes it next.
            int roomier = Room(2 * node, point) > Room((2 * node) + 1, point) ? 2 * node : (2 * node) + 1;
            bool sameHead = Diagram.Children[roomier] == Diagram.Children[roomier ^ 1];
            foreach (int arc in (ReadOnlySpan<int>)[sameHead ? roomier : roomier ^ 1, roomier])
            {
                if (Diagram.Children[arc] != Diagram.Dead && Room(arc, point) > Saturated)
                {
                    Reach(Diagram.Children[arc], arc, ref back);
                }
            }
        }

        return reachedBy[Diagram.Terminal] != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reach(int node, int arc, ref int back)
    {
        if (reachedBy[node] == 0)
        {
            (reachedBy[node], pending[back++]) = (arc, node);
            reached.Add(node);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Room(int arc, ReadOnlySpan<double> point) =>
        ((arc & 1) == 1 ? point[layerOf[arc / 2]] : 1 - point[layerOf[arc / 2]]) - flow[arc];

    /// <summary>Sends as much as fits along the path that the search found, and gives that amount.</summary>
    private double Augment(ReadOnlySpan<double> point)
    {
        double amount = 1;
        for (int node = Diagram.Terminal; node != Diagram.Root; node = Before(node))
        {
            int arc = reachedBy[node];
            amount = Math.Min(amount, arc > 0 ? Room(arc, point) : flow[-arc]);
        }

        for (int node = Diagram.Terminal; node != Diagram.Root; node = Before(node))
        {
            int arc = reachedBy[node];
            flow[Math.Abs(arc)] += Math.Sign(arc) * amount;
            if (arc > 0 && nextInto[arc] < 0)
            {
                (nextInto[arc], firstInto[node]) = (firstInto[node], arc);
                usedArcs.Add(arc);
            }
        }

        return amount;
    }

    private int Before(int node) => reachedBy[node] > 0 ? reachedBy[node] / 2 : Diagram.Children[-reachedBy[node]];
}
