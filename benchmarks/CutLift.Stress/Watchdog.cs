namespace CutLift.Stress;

/// <summary>Ends the process, naming the case, when one case goes on for minutes.</summary>
internal sealed class Watchdog : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Timer timer;
    private (string Kind, int Seed) current, seen;

    public Watchdog() => timer = new Timer(_ => Look(), null, Patience, Patience);

    public void Begin(string kind, int seed) => current = (kind, seed);

    public void Dispose() => timer.Dispose();

    private void Look()
    {
        if (current == seen)
        {
            Console.WriteLine($"FAILED {seen.Kind}, seed {seen.Seed}: it does not end");
            Environment.Exit(1);
        }

        seen = current;
    }
}
