namespace CutLift.Solving.Splitting;

/// <summary>
/// The searches at work on pieces, one to a thread. A search cannot hand over its open nodes, so an idle thread starts
/// on a half of the oldest search's piece, beside it. The older search gives way to the other half only if its gap is
/// hardly closing. So a model that SCIP is about to solve whole loses nothing.
/// </summary>
/// <param name="threads">The most searches at once.</param>
/// <param name="halver">What halves a piece.</param>
/// <param name="patience">How long a search has its piece to itself.</param>
/// <param name="begin">Starts a search, which calls its second argument whenever it has news.</param>
internal sealed class Crew(int threads, Halver halver, TimeSpan patience, Func<Piece, Action, PieceSearch> begin)
    : IDisposable
{
    /// <summary>A search that has not cut its gap to this share, while its age doubled, is far from its end.</summary>
    private const double GapLeft = 2.0 / 3;

    /// <summary>Every half would repeat a root that is not over, so that gets this many times the patience.</summary>
    private const int PatienceWithRoot = 30;

    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(0.05);

    private readonly List<PieceSearch> searches = [];
    private readonly AutoResetEvent news = new(false);
    private double best = double.NegativeInfinity;

    public IReadOnlyList<PieceSearch> Searches => searches;

    /// <summary>Gives each idle thread the waiting piece with the best bound, or else a half of an old one.</summary>
    public void Staff(Func<IEnumerable<Piece>> open)
    {
        while (searches.Count < threads
            && (open().Where(piece => piece.Search is null).MaxBy(piece => piece.Bound)
            ?? HalfOfOldest()) is Piece next)
        {
            next.Search = begin(next, () => news.Set());
            searches.Add(next.Search);
        }
    }

    public void WaitForNews(CancellationToken stop) => WaitHandle.WaitAny([news, stop.WaitHandle], LookInterval);

    /// <summary>Stops the searches whose pieces cannot beat this merit, and those that should give way.</summary>
    public void StopThoseOfNoUse(double found)
    {
        best = found;
        searches.FindAll(search => search.Piece.Bound <= best || GivesWay(search)).ForEach(search => search.Stop());
    }

    public void StopAll() => searches.ForEach(search => search.Stop());

    /// <summary>Has some searches collected, and frees their threads.</summary>
    public void HandIn(Predicate<PieceSearch> which, Action<PieceSearch> collect)
    {
        foreach (PieceSearch search in searches.FindAll(which))
        {
            collect(search);
            searches.Remove(search);
            search.Dispose();
        }
    }

    public void Dispose()
    {
        searches.ForEach(search => search.Dispose());
        news.Dispose();
    }

    private double GapOf(PieceSearch search) => search.Piece.Proved - best;

    /// <summary>Judges a halved piece's search each time that its age doubles, if a half waits for a thread.</summary>
    private bool GivesWay(PieceSearch search)
    {
        if (search.LastJudged is not (TimeSpan age, double gap) || search.Context.Elapsed < 2 * age)
        {
            return false;
        }

        search.LastJudged = (search.Context.Elapsed, GapOf(search));
        return GapOf(search) >= GapLeft * gap
            && searches.Count == threads
            && Array.Exists(search.Piece.Halves!, half => half.Search is null && half.Bound > best);
    }

    private Piece? HalfOfOldest()
    {
        if (searches.Find(IsOld) is not PieceSearch oldest)
        {
            return null;
        }

        Piece whole = oldest.Piece;
        TimeSpan age = oldest.Context.Elapsed;
        oldest.LastJudged = (age, GapOf(oldest));
        whole.Halves =
            Array.ConvertAll(halver.Halve(whole.Part, age / 10), half => new Piece(half, whole.Proved, whole));
        return whole.Halves.FirstOrDefault();
    }

    private bool IsOld(PieceSearch search) =>
        search is { Piece.Halves: null, WasStopped: false, HasEnded: false }
        && search.Context.Elapsed >= patience * (search.Latest.Nodes > 1 ? 1 : PatienceWithRoot);
}
