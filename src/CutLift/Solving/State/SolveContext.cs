using System.Diagnostics;

namespace CutLift.Solving.State;

/// <summary>
/// What every part of one solve shares: the options, the clock, the signal to stop, the log and the counts.
/// </summary>
internal sealed class SolveContext : IDisposable
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromSeconds(0.2);

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly IProgress<SolveProgress>? progress;
    private readonly CancellationToken userCancellation;
    private readonly CancellationTokenSource stop;
    private readonly MemoryGuard? ownGuard;
    private SolveProgress last = new();

    public SolveContext(SolveOptions options, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        (this.progress, userCancellation) = (progress, cancellation);
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        Options = options with { Memory = options.Memory ?? (ownGuard = new MemoryGuard(options.MemoryLimitBytes)) };
        ownGuard?.Watch(stop.Cancel);
        if (options.TimeLimit == TimeSpan.Zero)
        {
            stop.Cancel();
        }
        else if (options.TimeLimit is { TotalDays: < 40 } limit)
        {
            stop.CancelAfter(limit); // a timer reaches no further than that; beyond it, Report reads the clock
        }
    }

    public SolveOptions Options { get; }

    public MemoryGuard Memory => Options.Memory!;

    public SolveStatistics Statistics { get; } = new();

    /// <summary>A feasible point of the model being searched, if the user gave one.</summary>
    public double[]? Start { get; set; }

    /// <summary>The nodes of the searches that have had the model before, from which the next one counts on.</summary>
    public long NodesBefore { get; set; }

    /// <summary>In debug mode, a feasible point of the model being searched.</summary>
    public KnownSolution? KnownSolution { get; set; }

    /// <summary>The part of the model that SCIP is to search.</summary>
    public Part Part { get; init; } = Part.Whole;

    /// <summary>What this search shares with those of the model's other parts, if there are any.</summary>
    public SharedWork? Shared { get; init; }

    /// <summary>Cancelled when the time is up, the memory is exhausted or the user cancels.</summary>
    public CancellationToken Stop => stop.Token;

    /// <summary>Why <see cref="Stop"/> was cancelled.</summary>
    public SolveStatus StopReason => Memory.IsExhausted ? SolveStatus.MemoryLimit
        : userCancellation.IsCancellationRequested ? SolveStatus.Interrupted
        : SolveStatus.TimeLimit;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(started);

    public void Note(string line) => progress?.Report(last with { Elapsed = Elapsed, Note = line });

    /// <summary>Passes the figures on, if the solution is new or some time has gone by.</summary>
    public void Report(long nodes, double? objective, double? bound, long cutsElsewhere = 0)
    {
        TimeSpan now = Elapsed;
        if (now >= Options.TimeLimit)
        {
            stop.Cancel();
        }

        if (progress is not null && (objective != last.Objective || now - last.Elapsed >= ReportInterval))
        {
            last = new SolveProgress
            {
                Elapsed = now,
                Nodes = nodes,
                Objective = objective,
                Bound = bound,
                Cuts = Statistics.Cuts + cutsElsewhere,
            };
            progress.Report(last);
        }
    }

    /// <summary>Whether the user accepts a gap, and this one is small enough.</summary>
    public bool MeetsGapLimit(double? objective, double? bound) =>
        Options.GapLimit > 0 && SolveResult.RelativeGap(objective, bound) <= Options.GapLimit;

    /// <summary>Why a search that has come this far must end, if it must. A pause ends it as interrupted.</summary>
    public SolveStatus? LimitReached(long nodes, double? objective, double? bound, Func<bool>? pauseWhen = null) =>
        Stop.IsCancellationRequested ? StopReason
        : MeetsGapLimit(objective, bound) ? SolveStatus.GapLimit
        : nodes >= Options.NodeLimit ? SolveStatus.NodeLimit
        : pauseWhen?.Invoke() == true ? SolveStatus.Interrupted
        : null;

    public void Dispose()
    {
        ownGuard?.Dispose();
        stop.Dispose();
    }
}
