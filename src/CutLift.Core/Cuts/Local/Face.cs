using System.Runtime.CompilerServices;
using CutLift.Diagrams;
using CutLift.Diagrams.Exact;

namespace CutLift.Cuts.Local;

/// <summary>A small copy of the paths that agree with the held levels, over the levels that are left.</summary>
internal sealed class Face(DiagramWalk walk)
{
    private Node[] nodes = new Node[1024];
    private double[] values = new double[1024], flows = new double[1024];
    private int[] axisOf = [], levelOf = [];
    private int count, root;

    /// <summary>The number of levels that are not held; each is an axis.</summary>
    public int Dimension { get; private set; }

    public bool IsEmpty => root == Diagram.Dead;

    /// <summary>The work so far, in steps of about a nanosecond.</summary>
    public long Work { get; private set; }

    public int LevelOf(int axis) => levelOf[axis];

    public void Extract()
    {
        int depth = walk.Diagram.Depth;
        Buffers.Reserve(ref axisOf, depth);
        Buffers.Reserve(ref levelOf, depth);
        Dimension = 0;
        for (int level = 0; level < depth; level++)
        {
            if (walk.Held[level] == Domain.Free)
            {
                (axisOf[level], levelOf[Dimension]) = (Dimension, level);
                Dimension++;
            }
        }

        walk.Forget();
        count = Diagram.Terminal + 1;
        root = Copy(walk.Diagram.Root, 0);
        Work += 25 * count;
        Buffers.Reserve(ref values, count);
        Buffers.Reserve(ref flows, count);
    }

    /// <summary>Writes the mean of the face's points. False if the face is the whole cube.</summary>
    public bool FindCentre(Span<double> centre)
    {
        // The share of the cube under each node that is feasible; unlike a count of paths, it cannot overflow.
        double[] share = values;
        (share[Diagram.Dead], share[Diagram.Terminal]) = (0, 1);
        for (int i = Diagram.Terminal + 1; i < count; i++)
        {
            (share[i], flows[i]) = ((share[nodes[i].Zero] + share[nodes[i].One]) / 2, 0);
        }

        centre.Clear();
        flows[root] = 1 / share[root];
        for (int i = count - 1; i > Diagram.Terminal; i--)
        {
            double half = flows[i] / 2;
            flows[nodes[i].Zero] += half;
            flows[nodes[i].One] += half;
            centre[nodes[i].Axis] += half * share[nodes[i].One];
        }

        return share[root] < 1;
    }

    /// <summary>The most that <c>weights·x</c> reaches on the face.</summary>
    public unsafe double Longest(ReadOnlySpan<double> weights)
    {
        Work += (2 * count) + (3 * Dimension * Dimension); // with the pivot that follows
        fixed (double* value = values, weight = weights)
        fixed (Node* all = nodes)
        {
            (value[Diagram.Dead], value[Diagram.Terminal]) = (double.NegativeInfinity, 0);
            for (nint i = Diagram.Terminal + 1, end = count; i < end; i++)
            {
                Node* node = all + i;
                value[i] = double.MaxNative(value[node->Zero], value[node->One] + weight[node->Axis]);
            }

            return value[root];
        }
    }

    /// <summary>Writes the point that the last <see cref="Longest"/> found, less <paramref name="origin"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LongestPoint(ReadOnlySpan<double> origin, Span<double> point)
    {
        for (int at = root, axis = 0; at > Diagram.Terminal; axis++)
        {
            Node node = nodes[at];
            int one = values[node.Zero] != values[at] ? 1 : 0;
            (point[axis], at) = (one - origin[axis], node.Zero + (one * (node.One - node.Zero)));
        }
    }

    private int Copy(int node, int level)
    {
        (int[] children, sbyte[] held) = (walk.Diagram.Children, walk.Held);
        while (held[level] != Domain.Free)
        {
            node = children[(2 * node) + held[level++]];
        }

        if (node <= Diagram.Terminal)
        {
            return node;
        }

        if (walk.TryRecall(node, out int known))
        {
            return known;
        }

        int zero = Copy(children[2 * node], level + 1), one = Copy(children[(2 * node) + 1], level + 1);
        if ((zero | one) == Diagram.Dead)
        {
            return walk.Note(node, Diagram.Dead);
        }

        if (count == nodes.Length)
        {
            Array.Resize(ref nodes, 2 * count);
        }

        nodes[count] = new Node(zero, one, axisOf[level]);
        return walk.Note(node, count++);
    }

    private readonly struct Node(int zero, int one, int axis)
    {
        public readonly int Zero = zero, One = one, Axis = axis;
    }
}
