using System.Diagnostics;
using CutLift.Cuts.Local;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Rows;

/// <summary>
/// The handlers of one thread, whichever search asks. It does for all kinds of rows what is the same for them: it keeps
/// the statistics and the count of work, and holds each cut and fixing against the debug solution.
/// </summary>
internal sealed class RowSet
{
    private const double LeastViolation = 1e-4, WorkPerSeparation = 3000;

    /// <summary>A cut that must decide an integral point is magnified so, to get under the LP's tolerance.</summary>
    private const double Magnification = 128, LeastMagnifiedViolation = 4e-7;

    private readonly RowHandler[] handlers;
    private readonly SolveContext context;
    private readonly RowTools tools;
    private readonly int diagramRows;

    /// <param name="model">The model.</param>
    /// <param name="rows">Those of its rows that are to get handlers.</param>
    /// <param name="context">The solve.</param>
    /// <param name="statistics">Where to count, if not in the solve's statistics.</param>
    /// <param name="ownsLp">Whether the LP is our own, so that handlers may add columns.</param>
    /// <param name="known">In debug mode, a solution that no cut or fixing may lose.</param>
    public RowSet(
        Model model,
        IReadOnlyList<Row> rows,
        SolveContext context,
        SolveStatistics? statistics = null,
        bool ownsLp = false,
        KnownSolution? known = null)
    {
        this.context = context;
        var taken = new List<(Row Row, RowKind Kind)>();
        foreach (RowKind kind in RowKinds.All.Where(kind => ownsLp || !kind.AddsColumns))
        {
            foreach (Row row in rows.Where(row => kind.Takes(model, row)))
            {
                taken.Add((row, kind));
                diagramRows += kind.GetsDiagrams ? 1 : 0;
            }
        }

        tools = new RowTools(context, statistics ?? context.Statistics, diagramRows)
        {
            FirstOwnColumn = ownsLp ? model.Variables.Count : null,
        };
        var made = new List<RowHandler>();
        taken.ForEach(pair => made.AddRange(pair.Kind.Create(model, pair.Row, tools)));
        handlers = [.. made];
        Known = known is null ? null : new([.. known.Point, .. OwnColumns.Select(column => column.Value(known.Point))]);
        Statistics.DiagramRows = Math.Max(Statistics.DiagramRows, diagramRows);
    }

    private RowSet(RowSet other, SolveContext context, SolveStatistics statistics)
    {
        this.context = context;
        diagramRows = other.diagramRows;
        Known = other.Known;
        tools = new RowTools(context, statistics, diagramRows);
        tools.Balance.CopyFrom(other.Balance);
        handlers = Array.ConvertAll(other.handlers, handler => handler.Fork(tools));
    }

    public IReadOnlyList<RowHandler> Handlers => handlers;

    public IReadOnlyList<OwnColumn> OwnColumns => tools.OwnColumns;

    public KnownSolution? Known { get; }

    public SolveStatistics Statistics => tools.Statistics;

    public WorkBalance Balance => tools.Balance;

    /// <summary>The same rows for another thread, which shares the diagrams built so far.</summary>
    /// <param name="own">The context of another search; null for a thread of this one.</param>
    public RowSet Fork(SolveContext? own = null) => new(this, own ?? context, own?.Statistics ?? new SolveStatistics());

    /// <summary>The first handler that refuses a point whose integers are whole, or −1.</summary>
    public int FirstViolated(ReadOnlySpan<double> point)
    {
        for (int row = 0; row < handlers.Length; row++)
        {
            if (!handlers[row].Holds(point))
            {
                return row;
            }
        }

        return -1;
    }

    /// <summary>One pass over the rows, which narrows the box by what they force. False if one cannot hold.</summary>
    public bool Propagate(Box box)
    {
        long started = Stopwatch.GetTimestamp();
        TimeSpan building = Statistics.BuildTime;
        bool feasible = true;
        for (int row = 0; row < handlers.Length && feasible; row++)
        {
            RowHandler handler = handlers[row];
            bool heldKnown = Known?.IsIn(box, handler.Variables) == true;
            feasible = handler.Propagate(box);
            if (heldKnown && !(feasible && Known!.IsIn(box, handler.Variables)))
            {
                throw KnownSolution.Lost($"propagating row '{handler.Source.Name}'");
            }
        }

        Statistics.PropagateTime += Stopwatch.GetElapsedTime(started) - (Statistics.BuildTime - building);
        return feasible;
    }

    /// <summary>
    /// The same through the linear rows alone, which leaves the other handlers at the node where they are.
    /// </summary>
    public bool PropagateLinear(Box box) =>
        Array.TrueForAll(handlers, handler => handler is not LinearHandler || handler.Propagate(box));

    /// <summary>Looks for a cut from one handler that the point clearly violates.</summary>
    public bool Separate(
        int row, Box box, ReadOnlySpan<double> point, ReadOnlySpan<double> reducedCosts, CutBuffer cut, bool atRoot) =>
        !context.Stop.IsCancellationRequested
        && Ask(handlers[row], box, point, reducedCosts, cut)
        && cut.Violation(point) > LeastViolation
        && Accept(handlers[row], box, cut, atRoot);

    /// <summary>Looks for a cut that an integral point violates, however little.</summary>
    public bool Enforce(int row, Box box, ReadOnlySpan<double> point, ReadOnlySpan<double> reducedCosts, CutBuffer cut)
    {
        if (!Ask(handlers[row], box, point, reducedCosts, cut)
            || !(Magnification * cut.Violation(point) > LeastMagnifiedViolation))
        {
            return false;
        }

        Accept(handlers[row], box, cut, atRoot: false);
        cut.Multiply(Magnification);
        return true;
    }

    /// <summary>
    /// The cut of last resort at a point that violates a row over binaries: one of its free variables must change.
    /// False if the row has other columns.
    /// </summary>
    public bool ExcludePoint(int row, Box box, ReadOnlySpan<double> point, CutBuffer cut)
    {
        cut.Start(handlers[row].Variables.Length, -1);
        foreach (int variable in handlers[row].Variables)
        {
            if (box.Fixings[variable] > 1)
            {
                return false;
            }

            if (box.Fixings[variable] == Domain.Free)
            {
                cut.Add(variable, point[variable] > 0.5 ? 1 : -1);
                cut.RightSide += point[variable] > 0.5 ? 1 : 0;
            }
        }

        return true;
    }

    private bool Ask(
        RowHandler handler, Box box, ReadOnlySpan<double> point, ReadOnlySpan<double> reducedCosts, CutBuffer cut)
    {
        long started = Stopwatch.GetTimestamp();
        TimeSpan countedApart = Statistics.BuildTime + Statistics.LiftTime;
        bool found = handler.Separate(box, point, reducedCosts, cut);
        countedApart = Statistics.BuildTime + Statistics.LiftTime - countedApart;
        Statistics.SeparateTime += Stopwatch.GetElapsedTime(started) - countedApart;
        Statistics.Separations++;
        tools.CountWork();
        Balance.AddOtherWork(WorkPerSeparation + (40 * handler.Variables.Length));
        return found;
    }

    private bool Accept(RowHandler handler, Box box, CutBuffer cut, bool atRoot)
    {
        Known?.CheckCut(handler.Source, handler.Variables, box, cut);
        Statistics.Cuts++;
        Statistics.RootCuts += atRoot ? 1 : 0;
        Statistics.LiftedCuts += cut.IsLifted ? 1 : 0;
        return true;
    }
}
