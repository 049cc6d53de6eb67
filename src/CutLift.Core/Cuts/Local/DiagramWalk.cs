using System.Runtime.CompilerServices;
using CutLift.Diagrams;

namespace CutLift.Cuts.Local;

/// <summary>A diagram with what the depth-first kernels need beside it. One thread only.</summary>
internal sealed class DiagramWalk
{
    private int[] stamps = [], notes = [];
    private sbyte[] held = [];
    private int clock;

    public Diagram Diagram { get; private set; } = null!;

    /// <summary>For each level, the value at which it is held, or <see cref="Diagrams.Exact.Domain.Free"/>.</summary>
    public sbyte[] Held => held;

    /// <summary>Turns to a diagram, and holds the levels that the domain fixes.</summary>
    public void Enter(Diagram diagram, ReadOnlySpan<sbyte> domain)
    {
        Diagram = diagram;
        Buffers.Reserve(ref stamps, diagram.NodeCount + 2);
        Buffers.Reserve(ref notes, diagram.NodeCount + 2);
        Buffers.Reserve(ref held, diagram.Depth + 1);
        for (int level = 0; level < diagram.Depth; level++)
        {
            held[level] = domain[diagram.VariableAt[level]];
        }

        held[diagram.Depth] = Diagrams.Exact.Domain.Free;
    }

    /// <summary>Forgets every note.</summary>
    public void Forget()
    {
        if (++clock == int.MaxValue)
        {
            Array.Clear(stamps);
            clock = 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRecall(int node, out int note)
    {
        note = notes[node];
        return stamps[node] == clock;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Note(int node, int note)
    {
        stamps[node] = clock;
        return notes[node] = note;
    }
}
