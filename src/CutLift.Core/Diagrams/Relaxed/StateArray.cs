using System.Runtime.CompilerServices;

namespace CutLift.Diagrams.Relaxed;

/// <summary>States of one size, side by side in memory that is used again.</summary>
internal sealed class StateArray
{
    private Interval[] intervals = [];
    private int size;

    public Span<Interval> this[int state]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => intervals.AsSpan(state * size, size);
    }

    /// <summary>Makes room for so many states, whose intervals are then arbitrary.</summary>
    public void Reset(int states, int stateSize)
    {
        size = stateSize;
        if (intervals.Length < checked(states * size))
        {
            intervals = GC.AllocateUninitializedArray<Interval>(states * size);
        }
    }
}
