namespace CutLift.Solving.State;

/// <summary>
/// Keeps the process's resident memory under a limit. Of the room between the memory in use at the start and the
/// limit, diagrams may plan on a quarter. As the room fills, garbage is collected, then diagrams lose their share,
/// and only then does the solve end.
/// </summary>
internal sealed class MemoryGuard : IDisposable
{
    // Shares of the room. The last leaves some for what is allocated between two looks, and for winding down.
    private const double Tight = 0.5, FirstCollection = 0.65, Full = 0.8, Overfull = 0.92;

    private readonly Lock gate = new();
    private readonly Func<bool, long> measure;
    private readonly long atStart;
    private double nextCollection = FirstCollection;
    private Action? whenExhausted;
    private Timer? timer;

    /// <param name="limit">In bytes; by default most of the machine's memory, or of the container's.</param>
    /// <param name="measure">The bytes in use; if it is given true, after garbage has been returned.</param>
    public MemoryGuard(long? limit, Func<bool, long>? measure = null)
    {
        this.measure = measure ?? ResidentBytes;
        long most = limit ?? (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 10 * 9);
        atStart = this.measure(false);
        atStart = atStart > most * Full ? this.measure(true) : atStart;
        Room = Math.Max(0, most - atStart);
        (DiagramBytes, IsExhausted) = (Room / 4, Room == 0);
    }

    /// <summary>The bytes that the solve may add to the process.</summary>
    public long Room { get; }

    /// <summary>The bytes that all diagrams together may take now, with the memory for working on them.</summary>
    public long DiagramBytes { get; private set; }

    /// <summary>Whether a search should stop piling up open nodes.</summary>
    public bool IsTight { get; private set; }

    /// <summary>Whether giving way was not enough.</summary>
    public bool IsExhausted { get; private set; }

    /// <summary>Looks regularly from now on, and calls <paramref name="stop"/> once the memory is exhausted.</summary>
    public void Watch(Action stop)
    {
        if (IsExhausted)
        {
            stop();
            return;
        }

        // Nothing here fills more than about 1 MB of fresh memory in a millisecond.
        var interval = TimeSpan.FromMilliseconds(Math.Clamp((Room >> 20) / 10, 5, 200));
        whenExhausted = stop;
        timer = new Timer(_ => Look(), null, interval, interval);
    }

    public void Look()
    {
        if (!gate.TryEnter())
        {
            return;
        }

        try
        {
            if (!IsExhausted && ShareInUse(collect: false) >= nextCollection)
            {
                GiveWay(ShareInUse(collect: true));
            }
        }
        finally
        {
            gate.Exit();
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            timer?.Dispose();
            whenExhausted = null;
        }
    }

    private static long ResidentBytes(bool collect)
    {
        if (collect)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return Environment.WorkingSet;
    }

    private double ShareInUse(bool collect) => (double)(measure(collect) - atStart) / Room;

    private void GiveWay(double used)
    {
        IsExhausted = used > (IsTight ? Full : Overfull);
        if (used > Tight)
        {
            (IsTight, DiagramBytes) = (true, DiagramBytes / 4);
        }

        nextCollection = Math.Max(FirstCollection, (used + Overfull) / 2);
        if (IsExhausted)
        {
            whenExhausted?.Invoke();
        }
    }
}
