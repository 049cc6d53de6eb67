namespace CutLift.Diagrams;

/// <summary>The nodes of a finished diagram, numbered layer by layer from the terminal up.</summary>
/// <param name="Variables">The variable of each layer, from the root down.</param>
/// <param name="Children">The head of a node's arc of a value is at <c>2·node + value</c>.</param>
/// <param name="LayerEnd">Layer l is <c>LayerEnd[l + 1] ≤ node &lt; LayerEnd[l]</c>.</param>
/// <param name="IsExact">Whether every path is a feasible point.</param>
internal readonly record struct Layout(int[] Variables, int[] Children, int[] LayerEnd, bool IsExact);
