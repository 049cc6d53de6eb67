using System.Runtime.CompilerServices;

namespace CutLift.Diagrams.Exact;

/// <summary>Counts the steps of building a diagram, and ends a build that is too long or no longer wanted.</summary>
internal sealed class BuildBudget(CancellationToken cancellation)
{
    private long granted, left;

    /// <summary>Whether the build was cut short, so that what it made is worthless.</summary>
    public bool RanOut => left < 0;

    /// <summary>The steps of the current build.</summary>
    public long Spent => granted - left;

    public void Reset(long steps) => granted = left = steps;

    /// <summary>Takes steps; false if too few were left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Spend(int steps = 1)
    {
        left = cancellation.IsCancellationRequested ? -1 : left - steps;
        return left >= 0;
    }
}
