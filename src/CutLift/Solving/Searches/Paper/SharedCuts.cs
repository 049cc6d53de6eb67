using System.Collections.Concurrent;
using CutLift.Cuts;
using CutLift.Diagrams;
using CutLift.Modeling;

namespace CutLift.Solving.Searches.Paper;

/// <summary>What the paper's methods hand from part to part of one model.</summary>
internal sealed class SharedCuts
{
    /// <summary>The diagrams, each for a whole row.</summary>
    public ConcurrentDictionary<Row, Diagram?> Diagrams { get; } = new();

    /// <summary>The root's cuts, which hold in every part.</summary>
    public ConcurrentQueue<Cut> RootCuts { get; } = new();
}
