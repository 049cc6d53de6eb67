using System.Collections.Concurrent;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Splitting;

/// <summary>
/// Parts inside SCIP, with a search to each thread, directed from the caller's. A search cannot hand over its open
/// nodes, so an idle thread starts on a half of the oldest search's piece, beside it. The older search gives way to the
/// other half only if its gap is hardly closing. So a model that SCIP is about to solve whole loses nothing.
/// </summary>
/// <param name="model">The whole model.</param>
/// <param name="method">The search that each piece gets.</param>
/// <param name="context">The solve.</param>
internal sealed class ScipParts(Model model, Func<Model, SolveContext, SearchOutcome> method, SolveContext context)
    : IPartSearch
{
    /// <summary>A search that has not cut its gap to this share, while its age doubled, is far from its end.</summary>
    private const double GapLeft = 2.0 / 3;

    /// <summary>Every half would repeat a root that is not over, so that gets this many times the patience.</summary>
    private const int PatienceWithRoot = 30;

    private static readonly TimeSpan LeastLpTime = TimeSpan.FromSeconds(0.5), LookInterval = TimeSpan.FromSeconds(0.05);

    private readonly Merit merit = new(model.Sense);
    private readonly Halver halver = new(model, context);
    private readonly SharedWork shared = new(new Incumbent(model, context.Start));
    private readonly List<PieceSearch> searches = [];
    private readonly ConcurrentQueue<string> notes = new();
    private readonly HashSet<string> noted = [];
    private Piece[] roots = [];
    private SolveStatus? limit;
    private double? rootBound;
    private long nodes = context.NodesBefore;

    public double[]? Solution => shared.Incumbent.Solution;

    public int OwnersAtOnce => Threads;

    /// <summary>SCIP saves only whole parts.</summary>
    public int UsualParts => 16;

    private double Best => merit.OfValue(shared.Incumbent.Value);

    /// <summary>The searches report too seldom to share a node limit exactly.</summary>
    private int Threads => context.Options.NodeLimit is null ? context.Options.Threads : 1;

    public void Offer(double[] solution) => shared.Incumbent.Offer(solution);

    public void Dispose() => searches.ForEach(search => search.Dispose());

    /// <summary>A pause loses SCIP's trees, so the runs double in length.</summary>
    public TimeSpan TimeBetweenPauses(TimeSpan elapsed) => TimeSpan.FromMinutes(Math.Max(5, elapsed.TotalMinutes));

    public SearchOutcome Split(IReadOnlyList<Part> parts, int count)
    {
        // An easy model ends here, and any other gets a solution and a bound.
        TimeSpan until = context.Elapsed + context.Options.Patience;
        bool triesWhole = count > 1 && parts is [{ Bound: null }];
        SearchOutcome outcome = Run(parts, () => !triesWhole || context.Elapsed >= until);
        if (outcome.Status != SolveStatus.Interrupted)
        {
            return outcome;
        }

        (Queue<Part> waiting, List<Part> whole) = (new(outcome.Open!), []);
        while (waiting.Count + whole.Count < count && !context.Stop.IsCancellationRequested
            && waiting.TryDequeue(out Part? part))
        {
            Part[] halves = halver.Halve(part, LeastLpTime);
            Array.ForEach(halves, waiting.Enqueue);
            whole.AddRange(halves.Length == 0 ? [part] : []);
        }

        return outcome with { Open = [.. whole, .. waiting] };
    }

    public SearchOutcome Run(IReadOnlyList<Part> parts, Func<bool>? pauseWhen)
    {
        if (context.Options.Work is null && pauseWhen is null && nodes == 0 && parts is [{ IsWhole: true, Bound: null }]
            && (Threads == 1 || !model.Variables.Any(Halver.IsFreeBinary)))
        {
            return method(model, context); // there is nothing to direct
        }

        roots = [.. parts.Select(part => new Piece(part, merit.OfBound(part.Bound)))];
        limit = null;
        using var news = new AutoResetEvent(false);
        try
        {
            while (Review(pauseWhen))
            {
                StartSearches(news);
                WaitHandle.WaitAny([news, context.Stop.WaitHandle], LookInterval);
            }

            searches.ForEach(search => search.Stop());
            searches.ToList().ForEach(Collect);
        }
        finally
        {
            searches.ForEach(search => search.Dispose());
            searches.Clear();
        }

        Piece[] open = [.. OpenLeaves()];
        double best = Best;
        SolveStatus status = open.Length > 0 || limit == SolveStatus.Unbounded ? limit!.Value
            : Solution is null ? SolveStatus.Infeasible
            : SolveStatus.Optimal;
        if (status is SolveStatus.Unbounded or SolveStatus.Infeasible)
        {
            return new SearchOutcome(status, Nodes: nodes);
        }

        double? bound = merit.ToModel(Merit.Best(open.Select(piece => piece.Bound).Append(best)));
        return new SearchOutcome(status, Solution, bound, rootBound, nodes) { Open = open.SelectMany(Remainder) };
    }

    private IEnumerable<Piece> OpenLeaves()
    {
        double best = Best;
        return roots.SelectMany(root => root.Leaves).Where(piece => piece.Bound > best);
    }

    /// <summary>A piece that a search did not finish is left in halves, so that short runs add up.</summary>
    private Part[] Remainder(Piece piece)
    {
        Part part = merit.Cap(piece.Part, piece.Bound);
        return piece is { Search.Latest.Nodes: > 0, Halves: null } && halver.Halve(part, LeastLpTime) is [_, ..] halves
            ? halves
            : [part];
    }

    /// <summary>Takes in the searches' news, stops those of no more use, and reports. False at the end.</summary>
    private bool Review(Func<bool>? pauseWhen)
    {
        searches.FindAll(search => search.HasEnded).ForEach(Collect);
        PassNotesOn();
        foreach (PieceSearch search in searches)
        {
            search.Piece.Proved = Math.Min(search.Piece.Proved, merit.OfBound(search.Latest.Bound));
        }

        searches.FindAll(search => search.Piece.Bound <= Best || GivesWay(search)).ForEach(search => search.Stop());
        double open = Merit.Best(roots.Select(root => root.Bound)), found = Best;
        (double? value, double? bound) = (merit.ToModel(found), merit.ToModel(Math.Max(open, found)));
        long allNodes = nodes + searches.Sum(search => search.Latest.Nodes);
        context.Report(allNodes, value, bound, cutsElsewhere: searches.Sum(search => search.Latest.Cuts));
        limit ??= context.LimitReached(nodes, value, open > found ? bound : null, pauseWhen);
        return limit is null && open > Best;
    }

    private void PassNotesOn()
    {
        while (notes.TryDequeue(out string? note))
        {
            // Each piece would repeat the method's notes. SCIP's own log, if it is asked for, may repeat itself.
            if (noted.Add(note) || context.Options.ScipParameters.Count > 0)
            {
                context.Note(note);
            }
        }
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

        PassNotesOn();
        Relay.MoveStatistics(search.Context, context);
        searches.Remove(search);
        search.Dispose();
    }

    private double GapOf(PieceSearch search) => search.Piece.Proved - Best;

    /// <summary>Judges a halved piece's search each time that its age doubles, if a half waits for a thread.</summary>
    private bool GivesWay(PieceSearch search)
    {
        if (search.LastJudged is not (TimeSpan age, double gap) || search.Context.Elapsed < 2 * age)
        {
            return false;
        }

        search.LastJudged = (search.Context.Elapsed, GapOf(search));
        return GapOf(search) >= GapLeft * gap
            && searches.Count == Threads
            && Array.Exists(search.Piece.Halves!, half => half.Search is null && half.Bound > Best);
    }

    private void StartSearches(AutoResetEvent news)
    {
        while (searches.Count < Threads && NextPiece() is Piece piece)
        {
            SolveOptions options = Relay.OptionsWithin(context) with
            {
                NodeLimit = context.Options.NodeLimit - nodes,
                GapLimit = roots is [Piece only] && only == piece ? context.Options.GapLimit : 0,
            };
            searches.Add(piece.Search = new PieceSearch(inner => method(model, inner), piece, shared, options, context.KnownSolution, Tell));
        }

        void Tell(string? note)
        {
            if (note is not null)
            {
                notes.Enqueue(note);
            }

            news.Set();
        }
    }

    /// <summary>The waiting piece with the best bound, or else a half of the oldest search's, if it is old.</summary>
    private Piece? NextPiece()
    {
        if (OpenLeaves().Where(piece => piece.Search is null).MaxBy(piece => piece.Bound) is Piece waiting)
        {
            return waiting;
        }

        PieceSearch? oldest = searches.Find(search =>
            search is { Piece.Halves: null, WasStopped: false, HasEnded: false }
            && search.Context.Elapsed >= context.Options.Patience * (search.Latest.Nodes > 1 ? 1 : PatienceWithRoot));
        if (oldest is null)
        {
            return null;
        }

        (Piece halved, TimeSpan age) = (oldest.Piece, oldest.Context.Elapsed);
        oldest.LastJudged = (age, GapOf(oldest));
        Part[] halves = halver.Halve(halved.Part, age / 10 > LeastLpTime ? age / 10 : LeastLpTime);
        halved.Halves = Array.ConvertAll(halves, half => new Piece(half, halved.Proved, halved));
        return halved.Halves.FirstOrDefault();
    }
}
