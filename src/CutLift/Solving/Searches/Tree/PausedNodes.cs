using System.Runtime.InteropServices;
using CutLift.Solving.Relaxations;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>The nodes that a pause left open. One that comes back as a part has its parent's LP again.</summary>
internal sealed class PausedNodes : IEqualityComparer<SavedBox>
{
    private readonly Dictionary<SavedBox, OpenNode> nodes;
    private readonly int variables;

    /// <param name="variables">The model's variables. A part says nothing of the columns after them.</param>
    public PausedNodes(int variables)
    {
        this.variables = variables;
        nodes = new(this);
    }

    public void Keep(List<OpenNode> open) => open.ForEach(node => nodes[node.Box] = node);

    public OpenNode Resume(SavedBox box, double bound) => nodes.Remove(box, out OpenNode? node)
        ? node with { Bound = Math.Min(node.Bound, bound) }
        : new OpenNode(box, Basis.Empty, bound);

    bool IEqualityComparer<SavedBox>.Equals(SavedBox x, SavedBox y) =>
        x.Fixings.AsSpan(0, variables).SequenceEqual(y.Fixings.AsSpan(0, variables))
            && x.Ranges.AsSpan().SequenceEqual(y.Ranges);

    int IEqualityComparer<SavedBox>.GetHashCode(SavedBox box)
    {
        var hash = new HashCode();
        hash.AddBytes(MemoryMarshal.AsBytes(box.Fixings.AsSpan(0, variables)));
        Array.ForEach(box.Ranges, hash.Add);
        return hash.ToHashCode();
    }
}
