using CutLift.Modeling;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;

namespace CutLift.Solving.Resuming;

/// <summary>A solve in a work folder: splits the search, then searches and records its parts in turns.</summary>
internal sealed class FolderSolve : IRecordedParts
{
    private const int PartsElsewhere = 64;

    private static readonly TimeSpan ExchangeInterval = TimeSpan.FromSeconds(1);

    private readonly SolveContext context;
    private readonly WorkOptions work;
    private readonly Merit merit;
    private readonly SolutionShelf shelf;
    private readonly Ledger ledger;
    private IPartSearch? search;
    private SolveStatus? limit;
    private TimeSpan exchanged;
    private long nodes, nodesOfSearch;

    // The best bound among the parts that the search does not have at present.
    private double others = double.NegativeInfinity;

    private FolderSolve(Model original, IModelMap searched, SolveContext context, WorkOptions work)
    {
        this.context = context;
        this.work = work;
        merit = new Merit(original.Sense);
        var files = new RecordFiles(work, ModelHash.Of(original), context.Note);
        shelf = new SolutionShelf(files, original, searched, context.Note);
        ledger = new Ledger(files, shelf, original, searched.Model);
        if (work.OnlyPart is int only)
        {
            ledger.OpenPart(only);
        }
        else
        {
            ledger.Open(context.Note);
        }
    }

    public IEnumerable<int> Unsettled => ledger.Parts.Where(IsUnsettled);

    public SolveContext Context => context;

    private double Bound => Merit.Best(ledger.Parts.Select(ledger.BoundOf));

    public static SearchOutcome Run(
        Model original,
        IModelMap searched,
        SolveContext context,
        WorkOptions work,
        Func<SolveContext, IPartSearch> open)
    {
        using FolderLock? held = work.OnlyPart is null ? FolderLock.Hold(work.Folder, "solve") : null;
        if (held?.Notice is string notice)
        {
            context.Note(notice);
        }

        return new FolderSolve(original, searched, context, work).Run(open);
    }

    public bool IsUnsettled(int part) => ledger.BoundOf(part) > shelf.Best
        && !context.MeetsGapLimit(shelf.Value, merit.ToModel(ledger.BoundOf(part)));

    public long NodesOf(int part) => ledger.NodesOf(part);

    public bool Refresh()
    {
        long before = ledger.Parts.Sum(ledger.NodesOf);
        ledger.Refresh();
        nodes += ledger.Parts.Sum(ledger.NodesOf) - before;
        context.Report(nodes, shelf.Value, merit.ToModel(Math.Max(Bound, shelf.Best)));
        return GoesOn();
    }

    private bool GoesOn()
    {
        // Each part is held against the gap limit by itself.
        limit ??= context.LimitReached(nodes, objective: null, bound: null);
        return limit is null && !ledger.IsUnbounded && Unsettled.Any();
    }

    private SearchOutcome Run(Func<SolveContext, IPartSearch> open)
    {
        shelf.Add(context.Start);
        if (GoesOn())
        {
            Search(open);
        }

        if (ledger.IsUnbounded)
        {
            return new SearchOutcome(SolveStatus.Unbounded, Nodes: nodes);
        }

        SolveStatus status = Bound <= shelf.Best
            ? (shelf.Solution is null ? SolveStatus.Infeasible : SolveStatus.Optimal)
            : Unsettled.Any() ? limit ?? SolveStatus.Interrupted
            : SolveStatus.GapLimit;
        double? bound = merit.ToModel(Math.Max(Bound, shelf.Best));
        return new SearchOutcome(status, shelf.Solution, bound, ledger.Split.RootBound, nodes);
    }

    private void Search(Func<SolveContext, IPartSearch> open)
    {
        using var inner = new SolveContext(Relay.OptionsWithin(context), new Relay(Receive), context.Stop);
        inner.KnownSolution = context.KnownSolution;
        using IPartSearch opened = search = open(inner);
        int usual = work.SearchElsewhere is not null ? PartsElsewhere : search.UsualParts;
        int count = work.Parts ?? (ledger.Split.Asked > 1 ? ledger.Split.Asked : usual);
        if (work.OnlyPart is null && count != ledger.Split.Asked)
        {
            Split(search, count);
        }

        if (GoesOn())
        {
            context.Note($"Open parts: {Unsettled.Count()} of {ledger.Split.Parts.Length}, recorded in {work.Folder}.");
            work.SearchElsewhere?.Invoke(this);
        }

        while (GoesOn() && work.SearchElsewhere is null)
        {
            SearchTurn(search, [.. Unsettled.OrderByDescending(ledger.BoundOf).Take(search.OwnersAtOnce)]);
            Relay.MoveStatistics(inner, context);
        }

        Relay.MoveStatistics(inner, context);
    }

    private void Split(IPartSearch search, int count)
    {
        List<Part> left = [.. ledger.Parts.SelectMany(ledger.OpenNodesOf)];
        Turn turn = Take(search, () => search.Split(left, count));
        SolveStatus status = turn.Outcome.Status;
        limit = status == SolveStatus.Interrupted ? null : status;

        // Dealt out like cards, best bound first, so that the parts are alike.
        IEnumerable<Part[]> hands = turn.Open.OrderByDescending(node => merit.OfBound(node.Bound)).Index()
            .GroupBy(node => node.Index % count, node => node.Item).Select(hand => hand.ToArray());
        bool fresh = left is [{ IsWhole: true }];
        int asked = limit is null && !context.Stop.IsCancellationRequested ? count : 0;
        ledger.Replace(hands, asked, ledger.Split.RootBound ?? (fresh ? turn.Outcome.RootBound : null), turn.Seconds);
        if (status == SolveStatus.Unbounded)
        {
            ledger.Record(0, turn.Open, unbounded: true, 0, 0);
        }
    }

    private void SearchTurn(IPartSearch search, int[] parts)
    {
        others = Merit.Best(ledger.Parts.Except(parts).Select(ledger.BoundOf));
        TimeSpan began = context.Elapsed;
        List<Part> open =
            [.. parts.SelectMany((part, at) => ledger.OpenNodesOf(part).Select(node => node with { Owner = at }))];

        // Where there are many nodes to read and write, the turns grow so that this stays a small share.
        TimeSpan until = context.Elapsed + search.TimeBetweenPauses(began) + (30 * (context.Elapsed - began));
        bool paused = false;
        Turn turn = Take(search, () => search.Run(open, () => paused = context.Elapsed >= until));
        SolveStatus status = turn.Outcome.Status;
        foreach ((int at, int part) in parts.Index())
        {
            Part[] left = Array.FindAll(turn.Open, node => node.Owner == at);
            long share = (turn.Nodes + at) / parts.Length;
            ledger.Record(part, left, status == SolveStatus.Unbounded, share, turn.Seconds / parts.Length);
        }

        if (parts.Any(IsUnsettled) && !paused && !context.Stop.IsCancellationRequested)
        {
            limit = status;
        }
    }

    /// <summary>Runs the search, and has its best solution on the disk before anything that leans on it.</summary>
    private Turn Take(IPartSearch search, Func<SearchOutcome> run)
    {
        TimeSpan began = Environment.CpuUsage.TotalTime;
        Exchange(search);
        SearchOutcome outcome = run();
        shelf.Add(outcome.Solution);
        long more = outcome.Nodes - nodesOfSearch;
        nodes += more;
        nodesOfSearch = outcome.Nodes;
        Part[] open = outcome.Status switch
        {
            SolveStatus.Optimal or SolveStatus.Infeasible => [],
            SolveStatus.Unbounded => [Part.Whole],
            _ => [.. outcome.Open!.Select(node => merit.Cap(node, merit.OfBound(outcome.Bound)))],
        };
        return new Turn(outcome, open, more, (Environment.CpuUsage.TotalTime - began).TotalSeconds);
    }

    private void Exchange(IPartSearch search)
    {
        exchanged = context.Elapsed;
        shelf.Add(search.Solution);
        shelf.Refresh();
        if (shelf.Solution is not null)
        {
            search.Offer(shelf.Solution);
        }
    }

    private void Receive(SolveProgress progress)
    {
        if (progress.Note is not null)
        {
            context.Note(progress.Note);
            return;
        }

        if (search is not null && context.Elapsed - exchanged >= ExchangeInterval)
        {
            Exchange(search);
        }

        double? bound = merit.ToModel(Math.Max(others, merit.OfBound(progress.Bound)));
        context.Report(progress.Nodes, progress.Objective, bound, progress.Cuts);
    }

    private sealed record Turn(SearchOutcome Outcome, Part[] Open, long Nodes, double Seconds);
}
