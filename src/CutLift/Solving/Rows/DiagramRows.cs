using System.Diagnostics;
using CutLift.Cuts.Fast;
using CutLift.Diagrams;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Rows;

/// <summary>
/// The 0-1 rows of a search: checking, propagation and cuts, whichever search asks. Every cut and fixing holds under
/// the fixings of the domain that it was asked for, and only there.
/// </summary>
internal sealed class DiagramRows
{
    private const double LeastViolation = 1e-4, WorkPerSeparation = 3000;

    private readonly DiagramCache[] caches;
    private readonly SolveStatistics statistics;
    private readonly SolveContext context;
    private readonly ExactBuilder builder;
    private readonly Propagator propagator;
    private readonly FaceCutter faceCutter;
    private readonly ConeCutter coneCutter = new();
    private (long OnDiagrams, long OnFaces) counted;

    public DiagramRows(Model model, IReadOnlyList<Row> rows, SolveContext context)
        : this([.. rows.SelectMany(row => BinaryRow.Of(model, row))], context, context.Statistics) =>
        statistics.DiagramRows = rows.Count;

    private DiagramRows(BinaryRow[] rows, SolveContext context, SolveStatistics statistics)
    {
        (this.context, this.statistics) = (context, statistics);
        var walk = new DiagramWalk();
        (builder, Balance) = (new ExactBuilder(context.Stop), new WorkBalance(context.Options.Without));
        propagator = new Propagator(walk);
        faceCutter = new FaceCutter(walk) { HoldsVariables = !context.Options.Without.HasFlag(Ingredients.Lifting) };
        var share = new DiagramShare(context.Memory, rows.Length, context.Options.Threads);
        caches = Array.ConvertAll(rows, row => new DiagramCache(row, builder, statistics, share));
    }

    public SolveStatistics Statistics => statistics;

    public WorkBalance Balance { get; }

    /// <summary>The calls of <see cref="Separate"/>. The count in the statistics starts anew after a pause.</summary>
    public long Separations { get; private set; }

    public int Count => caches.Length;

    public BinaryRow this[int row] => caches[row].Row;

    /// <summary>A row's fixings in the domain that it was last asked about.</summary>
    public RowFixings FixingsOf(int row) => caches[row].Fixings;

    /// <summary>The same rows for another thread, which shares the diagrams built so far.</summary>
    /// <param name="own">The context of another search; null for a thread of this one.</param>
    public DiagramRows Fork(SolveContext? own = null)
    {
        BinaryRow[] rows = Array.ConvertAll(caches, cache => cache.Row);
        var other = new DiagramRows(rows, own ?? context, own?.Statistics ?? new SolveStatistics());
        for (int row = 0; row < caches.Length; row++)
        {
            other.caches[row].CopyFrom(caches[row]);
        }

        other.Balance.CopyFrom(Balance);
        return other;
    }

    /// <summary>The first row that a 0-1 point violates, or −1.</summary>
    public int FirstViolated(ReadOnlySpan<double> point)
    {
        for (int row = 0; row < caches.Length; row++)
        {
            if (!this[row].Holds(point))
            {
                return row;
            }
        }

        return -1;
    }

    /// <summary>
    /// One pass over the rows. Fixes in the domain, and lists, what they force; false if one cannot hold.
    /// </summary>
    public bool Propagate(Span<sbyte> domain, List<int> newlyFixed)
    {
        (long started, TimeSpan building) = (Stopwatch.GetTimestamp(), statistics.BuildTime);
        bool feasible = true;
        for (int row = 0; row < caches.Length && feasible; row++)
        {
            DiagramCache cache = caches[row];
            cache.Read(domain);
            if (!cache.IsPropagated && cache.ForPropagation(domain) is Diagram diagram)
            {
                KnownSolution? known =
                    context.KnownSolution?.IsIn(domain, cache.Row.Variables) == true ? context.KnownSolution : null;
                feasible = propagator.Propagate(diagram, domain, newlyFixed);
                if (known is not null && !(feasible && known.IsIn(domain, cache.Row.Variables)))
                {
                    throw KnownSolution.Lost($"propagating row '{cache.Row.Source.Name}'");
                }

                if (feasible)
                {
                    cache.Read(domain);
                    cache.IsPropagated = true;
                }
            }
        }

        statistics.PropagateTime += Stopwatch.GetElapsedTime(started) - (statistics.BuildTime - building);
        return feasible;
    }

    /// <summary>Looks for a cut from one row that the point violates.</summary>
    public bool Separate(
        int row,
        ReadOnlySpan<sbyte> domain,
        ReadOnlySpan<double> point,
        ReadOnlySpan<double> reducedCosts,
        CutBuffer cut,
        bool atRoot)
    {
        if (context.Stop.IsCancellationRequested)
        {
            return false;
        }

        DiagramCache cache = caches[row];
        cache.Read(domain);
        Diagram? diagram = cache.ForCuts(domain, Balance.MostFree);
        long started = Stopwatch.GetTimestamp();
        bool found = diagram is not null ? faceCutter.Separate(diagram, domain, point) : cache.Row is BinaryCone;
        if (found && diagram is null)
        {
            coneCutter.Linearize((BinaryCone)cache.Row, domain, point, cut);
        }

        long separated = Stopwatch.GetTimestamp();
        statistics.SeparateTime += Stopwatch.GetElapsedTime(started, separated);
        statistics.Separations++;
        Separations++;
        if (found && diagram is not null)
        {
            faceCutter.Lift(reducedCosts, cut);
            statistics.LiftTime += Stopwatch.GetElapsedTime(separated);
        }

        CountWork(cache.Row);
        if (!found || !(cut.Violation(point) > LeastViolation))
        {
            return false;
        }

        context.KnownSolution?.CheckCut(cache.Row, domain, cut);
        statistics.Cuts++;
        statistics.RootCuts += atRoot ? 1 : 0;
        statistics.LiftedCuts += cut.IsLifted ? 1 : 0;
        return true;
    }

    /// <summary>
    /// The cut of last resort at a 0-1 point that violates a row: one of its free variables must change.
    /// </summary>
    public void ExcludePoint(int row, ReadOnlySpan<sbyte> domain, ReadOnlySpan<double> point, CutBuffer cut)
    {
        cut.Start(this[row].Variables.Length, -1);
        foreach (int variable in this[row].Variables)
        {
            if (domain[variable] == Domain.Free)
            {
                cut.Add(variable, point[variable] > 0.5 ? 1 : -1);
                cut.RightSide += point[variable] > 0.5 ? 1 : 0;
            }
        }
    }

    private void CountWork(BinaryRow row)
    {
        (long onDiagrams, long onFaces) = (builder.Work + faceCutter.LiftWork, faceCutter.FaceWork);
        Balance.AddDiagramWork(onDiagrams - counted.OnDiagrams);
        Balance.AddOtherWork(onFaces - counted.OnFaces + WorkPerSeparation + (40 * row.Variables.Length));
        counted = (onDiagrams, onFaces);
    }
}
