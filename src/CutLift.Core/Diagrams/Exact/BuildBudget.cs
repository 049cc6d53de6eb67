using System.Runtime.CompilerServices;

namespace CutLift.Diagrams.Exact;

/// <summary>Counts the steps of building a diagram, and ends a build that is too long or no longer wanted.</summary>
internal sealed class BuildBudget(CancellationToken cancellation)
{
    private long left;

    /// <summary>Whether the build was cut short, so that what it made is worthless.</summary>
    public bool RanOut => left < 0;

    public void Reset(long steps) => left = steps;

    /// <summary>Takes one step; false if there was none left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Spend()
    {
        left = cancellation.IsCancellationRequested ? -1 : left - 1;
        return left >= 0;
    }
}
