using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Bins;

/// <summary>
/// Bounds a subproblem by prices on its items. For any prices π between zero and the costs of leaving the items out, a
/// packing costs at least Σπ less the most that each bin can gain at those prices. The master LP proposes the prices,
/// and the sets that gain most become its columns.
/// </summary>
internal sealed class ColumnGeneration(BinModel model, Incumbent incumbent, Effort effort)
{
    /// <summary>The weight of the best prices so far in the next ones, which damps the LP's swings.</summary>
    private const double Smoothing = 0.7;

    private const long FewestSteps = 3_000, MostSteps = 20_000_000;
    private const int ColumnsFromSearch = 4;

    private readonly Pricer?[] pricers = new Pricer?[model.Bins.Length];
    private readonly double[] profits = new double[model.Items];
    private readonly double highestCost = model.HighestCost();

    /// <summary>Whether the last generation ended before its work ran out, and with exact pricing.</summary>
    public bool HasConverged { get; private set; }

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
    /// <param name="bound">What is known already.</param>
    /// <param name="mostWork">The work after which it settles for what it has.</param>
    /// <param name="goesOn">Hears of the bound after each round, and may end the generation.</param>
    public double Run(Master master, double bound, double mostWork, Func<double, bool> goesOn)
    {
        double[]? center = null;
        double best = double.NegativeInfinity, work = 0;
        long steps = FewestSteps;
        bool smooths = true;
        HasConverged = false;
        master.Solve();
        while (work < mostWork && goesOn(bound) && incumbent.MayBeBeaten(bound))
        {
            double before = effort.Total;
            double[] prices = PricesOf(master, smooths ? center : null);
            bool wasSmoothed = smooths && center is not null;
            (double cost, int added, bool isExact) = Price(master, prices, steps);
            center = cost > best ? prices : center;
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

    /// <summary>Whether the LP's value shows that more columns cannot move the bound by a step of the objective.</summary>
    private bool IsFinal(double bound, Master master) => incumbent.Scale.Step > 0 && incumbent.Scale.ToModel(bound)
        == incumbent.Scale.ToModel(Math.Min(bound, model.ProfitBound(master.Left.Cost + master.Lp.Value)));

    private double[] PricesOf(Master master, double[]? center)
    {
        double[] prices = new double[model.Items];
        foreach ((int row, int item) in master.Left.Free.Index())
        {
            double dual = master.Lp.Duals[row];
            double price = center is null ? dual : (Smoothing * center[item]) + ((1 - Smoothing) * dual);
            prices[item] = price > 0 ? Math.Min(price, Math.Min(model.SkipCosts[item], 1e100)) : 0;
        }

        return prices;
    }

    private (double Cost, int Added, bool IsExact) Price(Master master, double[] prices, long steps)
    {
        double total = prices.Sum(), cost = master.Left.Cost + total, size = Math.Abs(master.Left.Cost) + total;
        int added = 0;
        bool isExact = true;
        foreach ((int g, BinGroup group) in master.Left.Groups.Index())
        {
            Bin bin = model.Bins[group.First];
            foreach (int item in group.Free)
            {
                profits[item] = prices[item] - bin.Costs[item];
            }

            Pricer pricer = pricers[group.First] ??= new Pricer(bin, effort);
            double gain = pricer.Search(group, profits, group.OpeningCost, steps);
            cost -= group.Members.Count * (gain - group.OpeningCost);
            size += group.Members.Count * (gain + (bin.OverflowPrice * Math.Abs(bin.Capacity)));
            added += pricer.Found.TakeLast(ColumnsFromSearch).Count(items => master.TryAdd(g, items));
            isExact &= pricer.IsExact;
        }

        return (cost - (1e-12 * size), added, isExact);
    }
}
