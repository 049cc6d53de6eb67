using System.Diagnostics;
using CutLift.Cuts;
using CutLift.Cuts.Paper;
using CutLift.Diagrams;
using CutLift.Modeling;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Paper;

/// <summary>Strengthens a cut that was found for a point, or gives the same object back.</summary>
internal delegate Cut LiftCut(Cut cut, ReadOnlySpan<double> point, CancellationToken cancellationToken);

/// <summary>One stage at work on one row.</summary>
internal sealed record RowSeparator(ISeparator Separator, LiftCut? Lift);

/// <summary>The 0-1 rows that the paper's methods work on. Each gets its diagram once, when a stage needs it.</summary>
internal sealed class PaperRows(Model model, SolveContext context)
{
    private const long MostBytesWhileBuilding = 1L << 30;
    private const long MostRecursionStates = 1 << 22;

    /// <summary>A node or a state, with what the builder, the separators and lifting keep for it.</summary>
    private const int BytesPerNode = 128;

    private readonly Row[] rows =
    [
        .. model.Rows.Where(
            row => row.FirstNonBinary() is null && !(row is LinearRow linear && LinearHandler.IsOwnHull(linear))),
    ];

    private readonly Dictionary<Row, Diagram?> diagrams = [];
    private bool saidNarrower;

    /// <summary>The rows over binaries from which a cut can come.</summary>
    public IReadOnlyList<Row> Rows => rows;

    public IEnumerable<Row> WithDiagrams => diagrams.Where(pair => pair.Value is not null).Select(pair => pair.Key);

    /// <summary>The stage's separator for each row that it applies to.</summary>
    public RowSeparator[] Prepare(Stage stage)
    {
        if (stage.OnKnapsack is { } onKnapsack)
        {
            Row[] knapsacks = Array.FindAll(rows, ConeKnapsack.Fits);
            if (knapsacks.Length == 0)
            {
                context.Note("The model has no SOC-K row (a diagonal cone over binaries, with no offset and no "
                    + "negative coefficient), so this method adds no cover cuts.");
            }

            return [.. knapsacks.Select(row => new RowSeparator(onKnapsack(row), LiftingOf(row, stage.Lifting)))];
        }

        return
        [
            .. rows.Where(row => DiagramOf(row) is not null)
                .Select(row => new RowSeparator(stage.OnDiagram!(DiagramOf(row)!), LiftingOf(row, stage.Lifting))),
        ];
    }

    private int WidthWithin(long nodes, Row row)
    {
        int width = (int)Math.Clamp(nodes / Math.Max(1, row.Support().Length), 1, context.Options.Width);
        if (width < context.Options.Width && !saidNarrower)
        {
            saidNarrower = true;
            context.Note($"To stay inside the memory, relaxed diagrams are held to a width of about {width}.");
        }

        return width;
    }

    private LiftCut? LiftingOf(Row row, Lifting lifting)
    {
        if (lifting == Lifting.Slacks)
        {
            var lifter = new Lifter(DiagramOf(row)!);
            return (cut, _, cancellationToken) => lifter.Lift(cut, cancellationToken);
        }

        return lifting == Lifting.Continuous ? new ContinuousLifter(ConeKnapsack.Of(row)).Lift : null;
    }

    /// <summary>Null only for a recursion with too many states.</summary>
    public Diagram? DiagramOf(Row row)
    {
        if (diagrams.TryGetValue(row, out Diagram? diagram))
        {
            return diagram;
        }

        if (context.Shared?.Store<SharedCuts>().Diagrams.TryGetValue(row, out diagram) == true)
        {
            return diagrams[row] = diagram;
        }

        long started = Stopwatch.GetTimestamp(), bytes = context.Memory.DiagramBytes;
        long nodes = bytes / BytesPerNode / Math.Max(1, rows.Length) / context.Options.Threads;
        try
        {
            diagram = row is RecursionRow recursion
                ? RecursionBuilder.Build(recursion, [], Math.Min(MostRecursionStates, nodes), context.Stop)
                : Diagram.Of(row, WidthWithin(nodes, row), Math.Min(MostBytesWhileBuilding, bytes), context.Stop);
        }
        finally
        {
            context.Statistics.BuildTime += Stopwatch.GetElapsedTime(started);
        }

        if (diagram is null)
        {
            context.Note($"Row '{row.Name}' has too many states for a whole diagram, and gets no cut of this method.");
        }
        else
        {
            context.Statistics.Count(diagram);
        }

        context.Shared?.Store<SharedCuts>().Diagrams.TryAdd(row, diagram);
        return diagrams[row] = diagram;
    }
}
