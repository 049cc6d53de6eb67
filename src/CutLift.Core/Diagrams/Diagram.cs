using System.Numerics;

namespace CutLift.Diagrams;

/// <summary>
/// A binary decision diagram: a layered graph whose paths from the root to the terminal are 0-1 points.
/// Every path has one arc in each layer, and every node lies on a path. A diagram never changes, so threads may
/// share it.
/// </summary>
public sealed partial class Diagram
{
    /// <summary>Where a missing arc points.</summary>
    internal const int Dead = NodeTable.Dead;

    internal const int Terminal = NodeTable.Terminal;

    // Nodes are numbered layer by layer from the terminal up: layer l is layerEnd[l + 1] ≤ node < layerEnd[l].
    private readonly int[] layerEnd;

    internal Diagram(Layout layout)
    {
        (VariableAt, Children, layerEnd, IsExact) = layout;
        Root = layerEnd[0] - 1;
    }

    /// <summary>For each layer from the root down, the index of the variable that its arcs decide.</summary>
    public IReadOnlyList<int> Variables => VariableAt;

    /// <summary>True if the paths are exactly the feasible points; false if they may include others.</summary>
    public bool IsExact { get; }

    /// <summary>Whether there is no path at all.</summary>
    public bool IsEmpty => Root == Dead;

    /// <summary>The number of nodes, with the root and the terminal.</summary>
    public int NodeCount => Root;

    /// <summary>The number of nodes in the widest layer.</summary>
    public int Width
    {
        get
        {
            int width = 0;
            for (int layer = 0; layer <= Depth; layer++)
            {
                width = Math.Max(width, NodesInLayer(layer));
            }

            return width;
        }
    }

    /// <summary>The number of variables, which is also the terminal's layer.</summary>
    internal int Depth => VariableAt.Length;

    internal int[] VariableAt { get; }

    /// <summary>The head of a node's arc of a value is at <c>2·node + value</c>; it is smaller than the node.</summary>
    internal int[] Children { get; }

    /// <summary>The node with the highest number, or <see cref="Dead"/> in an empty diagram.</summary>
    internal int Root { get; }

    /// <summary>
    /// The number of nodes in a layer: 0 is the root's, and the number of variables is the terminal's.
    /// </summary>
    public int NodesInLayer(int layer)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(layer);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(layer, Depth);
        return LayerEnd(layer) - LayerStart(layer);
    }

    /// <summary>The number of paths.</summary>
    public BigInteger CountPoints()
    {
        var paths = new BigInteger[Math.Max(Root, Terminal) + 1];
        paths[Terminal] = 1;
        for (int node = Terminal + 1; node <= Root; node++)
        {
            paths[node] = paths[Children[2 * node]] + paths[Children[(2 * node) + 1]];
        }

        return paths[Root];
    }

    /// <summary>Whether a path spells this 0-1 point, which is indexed by variable and rounded first.</summary>
    public bool Contains(ReadOnlySpan<double> point)
    {
        int node = Root;
        foreach (int variable in VariableAt)
        {
            node = Children[(2 * node) + (point[variable] > 0.5 ? 1 : 0)];
        }

        return node != Dead;
    }

    internal int LayerStart(int layer) => layerEnd[layer + 1];

    internal int LayerEnd(int layer) => layerEnd[layer];
}
