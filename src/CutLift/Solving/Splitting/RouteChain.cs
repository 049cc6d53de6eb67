using CutLift.Solving.State;

namespace CutLift.Solving.Splitting;

/// <summary>
/// Searches that take a model in turn. One that gives up hands its solution and its bound to the next, which starts
/// again on the parts that were given.
/// </summary>
internal sealed class RouteChain : IPartSearch
{
    private readonly IEnumerator<Route> routes;
    private readonly Merit merit;
    private readonly SolveContext context;
    private IPartSearch current;
    private double? rootBound;

    /// <param name="routes">The routes, which are asked for one by one. The last never gives up.</param>
    /// <param name="merit">The sense of the model.</param>
    /// <param name="context">The solve.</param>
    public RouteChain(IEnumerable<Route> routes, Merit merit, SolveContext context)
    {
        this.routes = routes.GetEnumerator();
        this.merit = merit;
        this.context = context;
        current = OpenNext();
    }

    public double[]? Solution => current.Solution;

    public int OwnersAtOnce => current.OwnersAtOnce;

    public int UsualParts => current.UsualParts;

    public void Offer(double[] solution) => current.Offer(solution);

    public SearchOutcome Split(IReadOnlyList<Part> parts, int count) =>
        InTurn(parts, left => current.Split(left, count));

    public SearchOutcome Run(IReadOnlyList<Part> parts, Func<bool>? pauseWhen) =>
        InTurn(parts, left => current.Run(left, pauseWhen));

    public TimeSpan TimeBetweenPauses(TimeSpan elapsed) => current.TimeBetweenPauses(elapsed);

    public void Dispose()
    {
        current.Dispose();
        routes.Dispose();
    }

    private SearchOutcome InTurn(IReadOnlyList<Part> parts, Func<IReadOnlyList<Part>, SearchOutcome> search)
    {
        while (true)
        {
            SearchOutcome outcome = search(parts);
            rootBound = merit.ToModel(Math.Min(merit.OfBound(rootBound), merit.OfBound(outcome.RootBound)));
            if (!current.HasGivenUp || outcome.Status != SolveStatus.Interrupted
                || context.Stop.IsCancellationRequested)
            {
                return outcome with { RootBound = rootBound };
            }

            parts = [.. parts.Select(part => merit.Cap(part, merit.OfBound(outcome.Bound)))];
            context.Start = current.Solution;
            context.NodesBefore = outcome.Nodes;
            current.Dispose();
            current = OpenNext();
        }
    }

    private IPartSearch OpenNext()
    {
        Route route = routes.MoveNext()
            ? routes.Current
            : throw new InvalidOperationException("The last route gave up.");
        if (route.Description.Length > 0)
        {
            context.Note($"Route: {route.Description}.");
        }

        return route.Open(context);
    }
}
