using CutLift.Modeling;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.State;

namespace CutLift.Solving.Splitting;

/// <summary>Parts on our own tree search, whose open nodes are parts already.</summary>
internal sealed class TreeParts(Model model, SolveContext context) : IPartSearch
{
    /// <summary>Subtrees differ much in size, which more in a part even out, at the price of a longer split.</summary>
    private const int NodesInPart = 2;

    private readonly TreeSearch search = new(model, context);

    public double[]? Solution => search.Solution;

    /// <summary>The threads share out the nodes of a single part.</summary>
    public int OwnersAtOnce => 1;

    public void Offer(double[] solution) => search.Offer(solution);

    public SearchOutcome Split(IReadOnlyList<Part> parts, int count) =>
        search.Run(parts, open => open >= NodesInPart * count, spread: true);

    public SearchOutcome Run(IReadOnlyList<Part> parts, Func<bool>? pauseWhen) =>
        search.Run(parts, pauseWhen is null ? null : _ => pauseWhen());

    /// <summary>A pause costs only the writing of the open nodes.</summary>
    public TimeSpan TimeBetweenPauses(TimeSpan elapsed) =>
        TimeSpan.FromSeconds(Math.Clamp(elapsed.TotalSeconds / 2, 2, 60));
}
