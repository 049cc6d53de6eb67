using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Splitting;

/// <summary>
/// Parts inside SCIP, directed from the caller's thread. A <see cref="Crew"/> searches their pieces; this keeps the
/// account of what is proved, and says when to end.
/// </summary>
/// <param name="model">The whole model.</param>
/// <param name="method">The search that each piece gets.</param>
/// <param name="context">The solve.</param>
internal sealed class ScipParts(Model model, Func<Model, SolveContext, SearchOutcome> method, SolveContext context)
    : IPartSearch
{
    private readonly Merit merit = new(model.Sense);
    private readonly Halver halver = new(model, context);
    private readonly SharedWork shared = new(new Incumbent(model, context.Start));
    private readonly NoteRelay notes = new(context);
    private Piece[] roots = [];
    private SolveStatus? limit;
    private double? rootBound;
    private long nodes = context.NodesBefore;

    public double[]? Solution => shared.Incumbent.Solution;

    /// <summary>A thread for each. The searches report too seldom to share a node limit exactly.</summary>
    public int OwnersAtOnce => context.Options.NodeLimit is null ? context.Options.Threads : 1;

    /// <summary>SCIP saves only whole parts.</summary>
    public int UsualParts => 16;

    private double Best => merit.OfValue(shared.Incumbent.Value);

    public void Offer(double[] solution) => shared.Incumbent.Offer(solution);

    /// <summary>A pause loses SCIP's trees, so the runs double in length.</summary>
    public TimeSpan TimeBetweenPauses(TimeSpan elapsed) => TimeSpan.FromMinutes(Math.Max(5, elapsed.TotalMinutes));

    public SearchOutcome Split(IReadOnlyList<Part> parts, int count)
    {
        // An easy model ends here, and any other gets a solution and a bound.
        TimeSpan until = context.Elapsed + context.Options.Patience;
        bool triesWhole = count > 1 && parts is [{ Bound: null }];
        SearchOutcome outcome = Run(parts, () => !triesWhole || context.Elapsed >= until);
        return outcome.Status == SolveStatus.Interrupted
            ? outcome with { Open = halver.HalveUntil(outcome.Open!, count) }
            : outcome;
    }

    public SearchOutcome Run(IReadOnlyList<Part> parts, Func<bool>? pauseWhen)
    {
        if (pauseWhen is null && NeedsNoDirecting(parts))
        {
            return method(model, context);
        }

        roots = [.. parts.Select(part => new Piece(part, merit.OfBound(part.Bound)))];
        limit = null;
        using (var crew = new Crew(OwnersAtOnce, halver, context.Options.Patience, Begin))
        {
            while (Review(crew, pauseWhen))
            {
                crew.Staff(OpenLeaves);
                crew.WaitForNews(context.Stop);
            }

            crew.StopAll();
            crew.HandIn(_ => true, Collect);
        }

        return Outcome();
    }

    public void Dispose()
    {
    }

    /// <summary>One search of the whole model that nobody records can have the caller's thread.</summary>
    private bool NeedsNoDirecting(IReadOnlyList<Part> parts) =>
        context.Options.Work is null && nodes == 0 && parts is [{ IsWhole: true, Bound: null }]
        && (OwnersAtOnce == 1 || !model.Variables.Any(Halver.IsFreeBinary));

    private IEnumerable<Piece> OpenLeaves()
    {
        double best = Best;
        return roots.SelectMany(root => root.Leaves).Where(piece => piece.Bound > best);
    }

    private PieceSearch Begin(Piece piece, Action onNews)
    {
        SolveOptions options = Relay.OptionsWithin(context) with
        {
            NodeLimit = context.Options.NodeLimit - nodes,
            GapLimit = roots is [Piece only] && only == piece ? context.Options.GapLimit : 0,
        };
        return new PieceSearch(inner => method(model, inner), piece, shared, options, context.KnownSolution, note =>
        {
            notes.Add(note);
            onNews();
        });
    }

    /// <summary>Takes in the searches' news, stops those of no more use, and reports. False at the end.</summary>
    private bool Review(Crew crew, Func<bool>? pauseWhen)
    {
        crew.HandIn(search => search.HasEnded, Collect);
        notes.PassOn();
        foreach (PieceSearch search in crew.Searches)
        {
            search.Piece.Proved = Math.Min(search.Piece.Proved, merit.OfBound(search.Latest.Bound));
        }

        double found = Best, open = Merit.Best(roots.Select(root => root.Bound));
        crew.StopThoseOfNoUse(found);
        (double? value, double? bound) = (merit.ToModel(found), merit.ToModel(Math.Max(open, found)));
        long allNodes = nodes + crew.Searches.Sum(search => search.Latest.Nodes);
        context.Report(allNodes, value, bound, cutsElsewhere: crew.Searches.Sum(search => search.Latest.Cuts));
        limit ??= context.LimitReached(nodes, value, open > found ? bound : null, pauseWhen);
        return limit is null && open > Best;
    }

    private void Collect(PieceSearch search)
    {
        SearchOutcome outcome = search.Finish();
        Piece piece = search.Piece;
        bool closed = outcome.Status is SolveStatus.Optimal or SolveStatus.Infeasible;
        piece.Proved = closed ? double.NegativeInfinity : Math.Min(piece.Proved, merit.OfBound(outcome.Bound));
        rootBound ??= piece.Part.IsWhole ? outcome.RootBound : null;
        nodes += outcome.Nodes;
        if (outcome.Solution is not null)
        {
            Offer(outcome.Solution);
        }

        if (outcome.Status == SolveStatus.Unbounded || (!closed && !search.WasStopped && limit is null))
        {
            limit = outcome.Status;
        }

        notes.PassOn();
        Relay.MoveStatistics(search.Context, context);
    }

    private SearchOutcome Outcome()
    {
        Piece[] open = [.. OpenLeaves()];
        SolveStatus status = open.Length > 0 || limit == SolveStatus.Unbounded ? limit!.Value
            : Solution is null ? SolveStatus.Infeasible
            : SolveStatus.Optimal;
        if (status is SolveStatus.Unbounded or SolveStatus.Infeasible)
        {
            return new SearchOutcome(status, Nodes: nodes);
        }

        double? bound = merit.ToModel(Merit.Best(open.Select(piece => piece.Bound).Append(Best)));
        return new SearchOutcome(status, Solution, bound, rootBound, nodes) { Open = open.SelectMany(Remainder) };
    }

    /// <summary>A piece that a search did not finish is left in halves, so that short runs add up.</summary>
    private Part[] Remainder(Piece piece)
    {
        Part part = merit.Cap(piece.Part, piece.Bound);
        bool wasSearched = piece is { Search.Latest.Nodes: > 0, Halves: null };
        return wasSearched && halver.Halve(part, TimeSpan.Zero) is [_, ..] halves ? halves : [part];
    }
}
