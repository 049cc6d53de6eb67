using System.Runtime.InteropServices;

namespace CutLift.Cli;

/// <summary>Turns the first Ctrl-C or SIGTERM into a cancellation. A second one ends the process as usual.</summary>
internal sealed class StopSignals : IDisposable
{
    // Never disposed: a signal's handler may still be running when the registrations go.
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration interrupt, terminate;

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
        signal.Cancel = !source.IsCancellationRequested;
        source.Cancel();
    }
}
