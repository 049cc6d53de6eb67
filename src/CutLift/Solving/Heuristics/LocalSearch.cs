using System.Numerics;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Heuristics;

/// <summary>
/// Tabu search over single flips, on profit less a weighted sum of the cones' violations. A row's weight rises while
/// it is violated and all fall while none is, so the walk keeps crossing the boundary, where the best points lie.
/// It only proposes: the feasibility rule judges each point before it is kept.
/// </summary>
internal sealed class LocalSearch : IHeuristic
{
    /// <summary>The factors by which weights change at each step.</summary>
    private const float Rise = 1.02f, Fall = 1.05f;

    /// <summary>A flip may not be undone for a random number of steps, up to about this.</summary>
    private const int Tenure = 6;

    private const int Steps = 1000, WalksBeforeCuts = 2, WalksAfterCuts = 10, TicksBetweenWalks = 20;
    private const double WorkPerTick = 4e4;

    /// <summary>Each step looks at every row.</summary>
    private const int MostRows = 1000;

    private readonly HeuristicHost host;
    private readonly Incumbent incumbent;
    private readonly Random random;
    private readonly WalkRow[] cones;
    private readonly (int Row, int Position)[][] uses;
    private readonly double[] point;
    private readonly float[] gains, penalties; // of flipping each variable
    private readonly int[] tabuUntil;
    private readonly double workPerStep;
    private float profitWeight = 1;
    private long nextWalk, lastSuccess;

    public LocalSearch(HeuristicHost host)
    {
        (this.host, incumbent, random) = (host, host.Incumbent, host.Random);
        int count = incumbent.Profits.Length, padded = (count + Vector<float>.Count) & -Vector<float>.Count;
        point = new double[count];
        tabuUntil = new int[padded];
        (gains, penalties) = (new float[padded], new float[padded]);
        var found = new List<WalkRow>();
        List<(int, int)>[] places = Array.ConvertAll(point, _ => new List<(int, int)>());
        foreach (BinaryCone cone in host.Rows.Handlers.SelectMany(handler => handler.Cones))
        {
            for (int i = 0; i < cone.Variables.Length; i++)
            {
                places[cone.Variables[i]].Add((found.Count, i));
            }

            found.Add(new WalkRow(cone, incumbent.Profits));
        }

        cones = [.. found];
        uses = Array.ConvertAll(places, list => list.ToArray());
        double perFlip = uses.Sum(list => list.Sum(use => 20.0 + cones[use.Row].Length)) / Math.Max(1, count);
        workPerStep = 20 + (count / 4.0) + (1.5 * perFlip);
    }

    public static IHeuristic? For(HeuristicHost host) => Suits(host.Model) ? new LocalSearch(host) : null;

    /// <summary>Single flips serve binaries under inequalities and a linear objective.</summary>
    public static bool Suits(Model model) =>
        model.Rows.Count <= MostRows
        && model.Objective.Products.Length == 0
        && model.Variables.All(variable => variable.Kind == VariableKind.Binary)
        && model.Rows.All(row => row is not QuadraticRow && row.Range.Lower != row.Range.Upper);

    /// <summary>In the tree it walks less often the longer it has failed.</summary>
    public void At(Moment moment, Guide guide)
    {
        long now = (long)(host.Clock / WorkPerTick);
        int walks = moment switch
        {
            Moment.FirstLp => WalksBeforeCuts,
            Moment.RootCut => WalksAfterCuts,
            Moment.Node or Moment.RootRound when now >= nextWalk => 1,
            _ => 0,
        };
        for (int walk = 0; walk < walks; walk++)
        {
            double before = incumbent.Profit;
            Run(guide.Point, guide.Box.Fixings, Steps);
            lastSuccess = incumbent.Profit > before ? now : lastSuccess;
            double ticks = TicksBetweenWalks + Math.Sqrt(now - lastSuccess);
            nextWalk = (long)((host.Clock / WorkPerTick) + (ticks * Math.Max(1, Steps * workPerStep / 1e6)));
        }
    }

    /// <summary>Walks from a rounding of the point, among the variables that the domain leaves free.</summary>
    public void Run(ReadOnlySpan<double> near, ReadOnlySpan<sbyte> domain, int steps)
    {
        Array.Fill(tabuUntil, int.MaxValue);
        Array.Clear(penalties);
        for (int j = 0; j < point.Length; j++)
        {
            point[j] = domain[j] != Domain.Free ? domain[j] : near[j] > 0.25 + (0.5 * random.NextDouble()) ? 1 : 0;
            gains[j] = (float)((1 - (2 * point[j])) * incumbent.Profits[j]);
            tabuUntil[j] = domain[j] == Domain.Free ? 0 : int.MaxValue;
        }

        foreach (WalkRow cone in cones)
        {
            cone.Start(point, 1 / profitWeight, penalties);
        }

        profitWeight = 1;
        host.Rows.Balance.AddOtherWork(steps * workPerStep);
        double profit = incumbent.ProfitOf(point);
        for (int step = 1;
            step <= steps && !host.Stop.IsCancellationRequested && profitWeight < 1e6f && Reweigh(profit);
            step++)
        {
            if (BestFlip(step) is >= 0 and int j)
            {
                profit += (1 - (2 * point[j])) * incumbent.Profits[j];
                point[j] = 1 - point[j];
                gains[j] = -gains[j];
                tabuUntil[j] = step + 2 + random.Next(Tenure);
                foreach ((int row, int position) in uses[j])
                {
                    cones[row].Flip(position, penalties);
                }
            }
        }
    }

    /// <summary>Adapts the weights and offers a feasible point. False once a weight has run away.</summary>
    private bool Reweigh(double profit)
    {
        bool feasible = true, sane = true;
        foreach (WalkRow cone in cones)
        {
            if (cone.IsViolated)
            {
                feasible = false;
                sane &= cone.Raise(Rise, penalties) < 1e6f;
            }
        }

        if (feasible && profit > incumbent.Profit + 1e-9)
        {
            host.Propose(point);
        }

        profitWeight *= feasible ? Fall : 1;
        return sane;
    }

    private int BestFlip(int step)
    {
        Vector<float> best = new(float.NegativeInfinity);
        Vector<int> where = new(-1), now = new(step), index = Vector<int>.Indices;
        for (int j = 0; j < gains.Length; j += Vector<float>.Count, index += new Vector<int>(Vector<int>.Count))
        {
            Vector<float> score = (new Vector<float>(gains, j) * profitWeight) - new Vector<float>(penalties, j);
            Vector<int> better =
                Vector.GreaterThan(score, best) & Vector.LessThanOrEqual(new Vector<int>(tabuUntil, j), now);
            best = Vector.ConditionalSelect(better, score, best);
            where = Vector.ConditionalSelect(better, index, where);
        }

        int lane = 0;
        for (int other = 1; other < Vector<float>.Count; other++)
        {
            lane = best[other] > best[lane] ? other : lane;
        }

        return where[lane];
    }
}
