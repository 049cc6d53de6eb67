using System.Runtime.InteropServices;
using CutLift.Solving.Relaxations;

namespace CutLift.Solving.Searches.Tree;

/// <summary>The nodes that a pause left open. One that comes back as a part has its parent's LP again.</summary>
internal sealed class PausedNodes : IEqualityComparer<sbyte[]>
{
    private readonly Dictionary<sbyte[], OpenNode> nodes;

    public PausedNodes() => nodes = new(this);

    public void Keep(List<OpenNode> open) => open.ForEach(node => nodes[node.Fixings] = node);

    public OpenNode Resume(sbyte[] fixings, double bound) => nodes.Remove(fixings, out OpenNode? node)
        ? node with { Bound = Math.Min(node.Bound, bound) }
        : new OpenNode(fixings, Basis.Empty, bound);

    bool IEqualityComparer<sbyte[]>.Equals(sbyte[]? x, sbyte[]? y) => x.AsSpan().SequenceEqual(y);

    int IEqualityComparer<sbyte[]>.GetHashCode(sbyte[] fixings)
    {
        var hash = new HashCode();
        hash.AddBytes(MemoryMarshal.AsBytes(fixings.AsSpan()));
        return hash.ToHashCode();
    }
}
