namespace CutLift.Solving.Structures.Bins;

/// <summary>One thread's work, in steps of about a nanosecond. It is never timed, so that a search repeats.</summary>
internal sealed class Effort(CancellationToken stop)
{
    public double Total { get; private set; }

    public bool MustStop => stop.IsCancellationRequested;

    public void Add(double work) => Total += work;
}
