using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Bins;

/// <summary>
/// Raises a subproblem's <see cref="Lagrangian"/> bound. The master LP proposes the prices, and the sets that gain most
/// at them become its columns.
/// </summary>
internal sealed class ColumnGeneration(BinModel model, Incumbent incumbent, Effort effort)
{
    /// <summary>The weight of the best prices so far in the next ones, which damps the LP's swings.</summary>
    private const double Smoothing = 0.7;

    /// <summary>Branching does more than columns once they can close only this share of a node's gap.</summary>
    private const double NearShare = 0.15;

    private const long FewestSteps = 1_000, MostSteps = 5_000_000;
    private const int ColumnsFromSearch = 4;

    private readonly Lagrangian lagrangian = new(model, effort);
    private readonly double highestCost = model.HighestCost();

    /// <summary>Whether the last generation ended before its work ran out, and with exact pricing.</summary>
    public bool HasConverged { get; private set; }

    /// <summary>The prices that gave the last generation its best bound.</summary>
    public double[]? Center { get; private set; }

    public Master Open(Subproblem left, Pattern[] patterns)
    {
        var master = new Master(model, left, 1 + (2 * highestCost), effort);
        master.Seed(patterns);
        effort.Add((40.0 * model.Items * model.Bins.Length) + (600.0 * patterns.Length));
        return master;
    }

    /// <summary>A bound on costs as one on profits. It is minus infinity if no packing costs that much.</summary>
    public double ProfitBound(double cost) =>
        cost > highestCost + (1e-9 * (1 + highestCost)) ? double.NegativeInfinity : model.ProfitBound(cost);

    /// <summary>Adds columns while that may tighten the bound on profits, and returns that bound.</summary>
    /// <param name="master">The LP, which is left solved.</param>
    /// <param name="start">Good prices from a subproblem like this one, if any.</param>
    /// <param name="bound">What is known already.</param>
    /// <param name="mostWork">The work after which it settles for what it has.</param>
    /// <param name="goesOn">Hears of the bound after each round, and may end the generation.</param>
    public double Run(Master master, double[]? start, double bound, double mostWork, Func<double, bool> goesOn)
    {
        Center = start
            ?? (incumbent.HasSolution ? lagrangian.Ascend(master, -incumbent.Profit - model.BaseCost) : null);
        double best = double.NegativeInfinity, work = 0;
        long steps = FewestSteps;
        bool smooths = true;
        HasConverged = false;
        master.Solve();
        while (work < mostWork && goesOn(bound) && incumbent.MayBeBeaten(bound))
        {
            double before = effort.Total;
            bool wasSmoothed = smooths && Center is not null;
            double[] prices = wasSmoothed
                ? Blend(Center!, double.IsFinite(best) ? Smoothing : 1, master.Prices())
                : master.Prices();
            (double cost, int added, bool isExact) = lagrangian.Price(master, prices, steps, ColumnsFromSearch);
            Center = cost > best ? prices : Center;
            best = Math.Max(best, cost);
            bound = Math.Min(bound, ProfitBound(cost));
            smooths = added > 0;
            if (added > 0)
            {
                master.Solve();
            }
            else if (!wasSmoothed)
            {
                steps *= 4;
            }

            HasConverged = (added == 0 && !wasSmoothed && isExact) || IsFinal(bound, master);
            if (HasConverged || steps > MostSteps)
            {
                break;
            }

            work += effort.Total - before;
        }

        return bound;
    }

    private static double[] Blend(double[] center, double weight, double[] prices) =>
        [.. center.Zip(prices, (kept, price) => (weight * kept) + ((1 - weight) * price))];

    /// <summary>No bound gets past the LP's value. It is not worth going on if that rounds alike, or is near.</summary>
    private bool IsFinal(double bound, Master master)
    {
        ProfitScale scale = incumbent.Scale;
        double reach = Math.Min(bound, model.ProfitBound(master.Left.Cost + master.Lp.Value));
        return (scale.Step > 0 && scale.ToModel(bound) == scale.ToModel(reach))
            || (incumbent.HasSolution && bound - reach < NearShare * (reach - incumbent.Cutoff - (2 * scale.Step)));
    }
}
