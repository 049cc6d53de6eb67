using CutLift.Modeling;

namespace CutLift.Solving.Heuristics;

/// <summary>
/// Constructs a point or repairs the LP's, and then anneals it with <see cref="Chain"/> moves. It serves the models
/// that single flips do not, and any other until it has a solution. Its runs double in length, and the wait between
/// them grows while they fail.
/// </summary>
internal sealed class Annealing(HeuristicHost host) : IHeuristic
{
    private const double LeastWork = 2e5, WorkPerVariable = 3e4, MostFirstWork = 1e8, MostWork = 1e9;

    /// <summary>
    /// The temperature follows a target for the share of uphill moves that are taken, from hot to cold.
    /// </summary>
    private const double HotShare = 0.02, ColdShare = 0.0005, Response = 0.05;

    private const int MostFlips = 24, Ejections = 2;
    private const double Rise = 1.05, Fall = 1.05;

    private readonly bool isStandIn = LocalSearch.Suits(host.Model);
    private readonly bool hasRecursion = host.Model.Rows.Any(row => row is RecursionRow);
    private readonly List<int> sinceBest = [];
    private Landscape? landscape;
    private Chain? chain;
    private double[] best = [];
    private double bestProfit, length, dueAt;
    private int runs, failures;

    public static IHeuristic For(HeuristicHost host) => new Annealing(host);

    public void At(Moment moment, Guide guide)
    {
        bool isWanted = isStandIn
            ? moment != Moment.Start && !host.Incumbent.HasSolution
            : moment != Moment.FirstLp || !host.Incumbent.HasSolution;
        if (isWanted && moment != Moment.BetweenNodes
            && (host.Clock >= dueAt || (moment == Moment.RootCut && runs < 2)))
        {
            Run(runs % 3 == 2 ? host.Incumbent.Solution ?? guide.Point : guide.Point);
        }
    }

    /// <summary>One run from the rounding of a point.</summary>
    public void Run(double[] near)
    {
        landscape ??= new Landscape(host.Model, host.Incumbent);
        chain ??= new Chain(landscape, host.Random);
        length = runs++ == 0
            ? Math.Clamp(WorkPerVariable * landscape.Movable.Length, LeastWork, MostFirstWork)
            : Math.Min(2 * length, MostWork);
        long started = landscape.Work;
        double before = host.Incumbent.Profit;
        foreach (Variable variable in host.Model.Variables)
        {
            double value = variable.IsIntegral ? Math.Round(near[variable.Index]) : near[variable.Index];
            landscape.Point[variable.Index] = Math.Clamp(value, variable.Lower, variable.Upper);
        }

        landscape.Reset();
        new Repair(landscape, chain, host.Stop).Run(landscape.Work + (20 * length));
        best = [.. landscape.Point];
        bestProfit = double.NegativeInfinity;
        sinceBest.Clear();
        NoteIfBest(landscape);
        Anneal(landscape, chain);
        if (bestProfit > host.Incumbent.Profit)
        {
            landscape.Completion.Complete(best);
            host.Propose(best);
        }

        double spent = landscape.Work - started;
        host.Rows.Balance.AddAside(spent);
        failures = host.Incumbent.Profit > before || !host.Incumbent.HasSolution ? 0 : failures + 1;
        dueAt = host.Clock + (spent * (1 + (3 * failures * failures)));
    }

    private void Anneal(Landscape land, Chain move)
    {
        long started = land.Work;
        int sweep = Math.Max(100, land.RowCount / 8);
        double temperature = 0.02 * land.GainScale;
        while (land.Movable.Length > 0 && land.Work - started < length && !host.Stop.IsCancellationRequested)
        {
            double share = HotShare * Math.Pow(ColdShare / HotShare, (land.Work - started) / length);
            for (int i = 0; i < sweep; i++)
            {
                int first = land.Movable[host.Random.Next(land.Movable.Length)];
                if (move.Build(first, -temperature * Math.Log(1 - host.Random.NextDouble()), MostFlips, Ejections))
                {
                    temperature *= move.Delta > 1e-9 * land.GainScale ? 1 - Response : 1;
                    sinceBest.AddRange(move.Flips);
                    move.Keep();
                    NoteIfBest(land);
                }
                else
                {
                    temperature = Math.Min(temperature * (1 + (Response * share)), land.GainScale);
                    move.Undo();
                }
            }

            land.AdaptWeights(Rise, Fall);
        }
    }

    /// <summary>Brings the best point up to date by the flips since, which is cheaper than a copy.</summary>
    private void NoteIfBest(Landscape land)
    {
        if (land.ViolatedRows > 0 || land.Profit <= bestProfit + 1e-12
            || (hasRecursion && !PassesRecursions(land.Point)))
        {
            return;
        }

        bestProfit = land.Profit;
        sinceBest.ForEach(variable => best[variable] = land.Point[variable]);
        sinceBest.Clear();
    }

    /// <summary>A recursion has no left side to follow, so it only has a say in what is kept.</summary>
    private bool PassesRecursions(double[] point) =>
        host.Model.Rows.All(row => row is not RecursionRow || Feasibility.Violation(host.Model, row, point) == 0);
}
