using System.Runtime.ExceptionServices;
using CutLift.Modeling;

namespace CutLift.Solving.Parts;

/// <summary>One method at work on one piece, on a thread and a SCIP of its own.</summary>
internal sealed class PieceSearch : IDisposable
{
    /// <summary>What a main thread has on Linux. SCIP recurses deeply, and other threads get less on some systems.</summary>
    private const int StackBytes = 8 << 20;

    private readonly CancellationTokenSource stop = new();
    private readonly Thread thread;
    private volatile SolveProgress latest = new();
    private volatile SearchOutcome? outcome;
    private volatile ExceptionDispatchInfo? failure;

    /// <param name="model">The whole model.</param>
    /// <param name="piece">The piece.</param>
    /// <param name="best">The best solution so far, from anywhere.</param>
    /// <param name="options">The method and the limits.</param>
    /// <param name="known">The debug solution.</param>
    /// <param name="tell">Called on the search's thread with each note, and with null when there is other news.</param>
    public PieceSearch(
        Model model, Piece piece, double[]? best, SolveOptions options, KnownSolution? known, Action<string?> tell)
    {
        Piece = piece;
        bool holdsBest = best is not null && PartModel.Holds(piece.Part, best);
        var relay = new Relay(progress =>
        {
            latest = progress;
            tell(progress.Note);
        });
        Context = new SolveContext(options, relay, stop.Token) { Start = holdsBest ? best : null };
        thread = new Thread(Work, StackBytes) { IsBackground = true };
        thread.Start();

        void Work()
        {
            try
            {
                Model within = PartModel.Of(model, piece.Part, holdsBest ? null : best);
                if (known is not null && PartModel.Holds(piece.Part, known.Point))
                {
                    double[] added = new double[within.Variables.Count - model.Variables.Count];
                    Context.KnownSolution = new KnownSolution([.. known.Point, .. added]);
                }

                SearchOutcome found = within.Variables.Any(variable => variable.Lower > variable.Upper)
                    ? new SearchOutcome(SolveStatus.Infeasible)
                    : Methods.Find(options.Method)!.Search(within, Context);
                outcome = found with { Solution = found.Solution?[..model.Variables.Count] };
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

    /// <summary>
    /// The bound so far. A bound of 0 is passed over, since it is also what SCIP reports while it searches without the
    /// objective to tell unbounded from infeasible.
    /// </summary>
    public double? Bound => latest.Bound is double bound and not 0 ? bound : null;

    public bool HasEnded => outcome is not null || failure is not null;

    public bool WasStopped => stop.IsCancellationRequested;

    /// <summary>How long it had run when its piece was halved, and its gap then.</summary>
    public (TimeSpan Age, double Gap)? WhenHalved { get; set; }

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
