namespace CutLift.Solving.State;

/// <summary>
/// A search that can be given parts again and again. It keeps its best solution and its count of nodes between them,
/// and every outcome that is no proof lists the parts that are still open.
/// </summary>
internal interface IPartSearch : IDisposable
{
    /// <summary>The best solution so far. Ask between calls, or while the search reports its progress.</summary>
    double[]? Solution { get; }

    /// <summary>How many owners' parts a run should get to keep its threads busy.</summary>
    int OwnersAtOnce { get; }

    /// <summary>Into how many parts a solve on one machine is split, so that a pause loses little.</summary>
    int UsualParts { get; }

    /// <summary>
    /// Whether its last run ended as interrupted because the next route would serve the model better.
    /// </summary>
    bool HasGivenUp => false;

    /// <summary>Takes in a feasible solution from elsewhere, at the same times.</summary>
    void Offer(double[] solution);

    /// <summary>Searches until enough is open to fill this many parts, and then ends as interrupted.</summary>
    SearchOutcome Split(IReadOnlyList<Part> parts, int count);

    /// <summary>Searches for better solutions than the best so far. A pause ends it as interrupted.</summary>
    SearchOutcome Run(IReadOnlyList<Part> parts, Func<bool>? pauseWhen);

    /// <summary>How long a run should last for a pause to be worth its cost, this far into a solve.</summary>
    TimeSpan TimeBetweenPauses(TimeSpan elapsed);
}
