using System.Runtime.InteropServices;

namespace CutLift.Cli.Exits;

/// <summary>Turns the first Ctrl-C or SIGTERM into a cancellation. One that comes later ends the process.</summary>
internal sealed class StopSignals : IDisposable
{
    /// <summary><c>timeout</c> signals the process and then its group, so one request can arrive twice.</summary>
    private const long EchoMilliseconds = 1000;

    // Never disposed: a signal's handler may still be running when the registrations go.
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration interrupt, terminate;
    private long firstAt;

    public StopSignals()
    {
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
    }

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
    }

    private void Stop(PosixSignalContext signal)
    {
        long now = Environment.TickCount64, first = Interlocked.CompareExchange(ref firstAt, now, 0);
        signal.Cancel = first == 0 || now - first < EchoMilliseconds;
        source.Cancel();
    }
}
