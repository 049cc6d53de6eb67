using System.Runtime.ExceptionServices;
using CutLift.Solving.State;

namespace CutLift.Solving.Splitting;

/// <summary>One method at work on one piece, on a thread and a SCIP of its own.</summary>
internal sealed class PieceSearch : IDisposable
{
    /// <summary>What a main thread has on Linux. SCIP recurses deeply, and some systems give threads less.</summary>
    private const int StackBytes = 8 << 20;

    private readonly CancellationTokenSource stop = new();
    private readonly Thread thread;
    private volatile SolveProgress latest = new();
    private volatile SearchOutcome? outcome;
    private volatile ExceptionDispatchInfo? failure;

    /// <param name="method">The search of the whole model, which a context holds to the piece.</param>
    /// <param name="piece">The piece.</param>
    /// <param name="shared">What the other searches have found.</param>
    /// <param name="options">The method and the limits.</param>
    /// <param name="known">The debug solution.</param>
    /// <param name="tell">Called on the search's thread with each note, and with null when there is other news.</param>
    public PieceSearch(
        Func<SolveContext, SearchOutcome> method,
        Piece piece,
        SharedWork shared,
        SolveOptions options,
        KnownSolution? known,
        Action<string?> tell)
    {
        Piece = piece;
        var relay = new Relay(progress =>
        {
            latest = progress;
            tell(progress.Note);
        });
        Context = new SolveContext(options, relay, stop.Token)
        {
            Part = piece.Part,
            Shared = shared,
            Start = shared.Incumbent.Solution is double[] best && piece.Part.Holds(best) ? best : null,
            KnownSolution = known,
        };
        thread = new Thread(Work, StackBytes) { IsBackground = true };
        thread.Start();

        void Work()
        {
            try
            {
                outcome = method(Context);
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }

            tell(null);
        }
    }

    public Piece Piece { get; }

    public SolveContext Context { get; }

    public SolveProgress Latest => latest;

    public bool HasEnded => outcome is not null || failure is not null;

    public bool WasStopped => stop.IsCancellationRequested;

    /// <summary>Once its piece is halved: its age and its gap when it was last judged.</summary>
    public (TimeSpan Age, double Gap)? LastJudged { get; set; }

    public void Stop() => stop.Cancel();

    /// <summary>Waits for the end, and throws whatever the search threw.</summary>
    public SearchOutcome Finish()
    {
        thread.Join();
        failure?.Throw();
        return outcome!;
    }

    public void Dispose()
    {
        Stop();
        thread.Join();
        Context.Dispose();
        stop.Dispose();
    }
}
