namespace CutLift.Solving.State;

/// <summary>A search whose threads share one queue of nodes, each of which is a part already.</summary>
internal abstract class QueueSearch(Incumbent incumbent) : IPartSearch
{
    /// <summary>Subtrees differ much in size, which more in a part even out.</summary>
    private const int NodesInPart = 2;

    public double[]? Solution => incumbent.Solution;

    /// <summary>The threads share out the nodes of a single part.</summary>
    public int OwnersAtOnce => 1;

    /// <summary>A pause saves the open nodes, so no split is needed.</summary>
    public int UsualParts => 1;

    public bool HasGivenUp { get; protected set; }

    protected Incumbent Incumbent => incumbent;

    public void Offer(double[] solution) => incumbent.Offer(solution);

    public SearchOutcome Split(IReadOnlyList<Part> parts, int count) =>
        Search(parts, open => open >= NodesInPart * count);

    public SearchOutcome Run(IReadOnlyList<Part> parts, Func<bool>? pauseWhen) =>
        Search(parts, _ => pauseWhen?.Invoke() == true);

    /// <summary>A pause costs the open nodes their warm starts.</summary>
    public TimeSpan TimeBetweenPauses(TimeSpan elapsed) =>
        TimeSpan.FromSeconds(Math.Clamp(elapsed.TotalSeconds, 5, 120));

    public void Dispose()
    {
    }

    /// <summary>Searches the parts until <paramref name="pauseWhen"/> holds for the number of open nodes.</summary>
    protected abstract SearchOutcome Search(IReadOnlyList<Part> parts, Func<int, bool> pauseWhen);
}
