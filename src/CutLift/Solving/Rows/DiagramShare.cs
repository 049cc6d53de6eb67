using CutLift.Diagrams.Exact;
using CutLift.Solving.State;

namespace CutLift.Solving.Rows;

/// <summary>The memory for diagrams that one row has on one thread. It shrinks when memory runs short.</summary>
internal readonly struct DiagramShare(MemoryGuard memory, int rows, int threads)
{
    /// <summary>Keeping more nodes than this, of all rows together, gains no time.</summary>
    private const long UsefulNodes = 80_000_000;

    /// <summary>A row is always allowed the diagrams of its last few free variables.</summary>
    private const long FewestNodes = 512;

    // Half the memory stores diagrams, at 8 bytes a node. The other half builds and walks one on each thread.
    private const int BytesPerNode = 2 * 8, BytesPerStep = 2 * 128;

    private readonly double part = 1.0 / Math.Max(1, rows) / threads;

    /// <summary>The nodes that the row's diagrams must not exceed.</summary>
    public long MostNodes => Math.Max(FewestNodes, (long)(part * (memory.DiagramBytes / BytesPerNode)));

    /// <summary>Past this many nodes, old diagrams make way for a new one.</summary>
    public long KeptNodes => Math.Min(MostNodes, (long)(part * UsefulNodes));

    /// <summary>The most steps that building one diagram may take.</summary>
    public long Steps => Math.Clamp(memory.DiagramBytes / BytesPerStep / threads, FewestNodes, ExactBuilder.UsualSteps);
}
