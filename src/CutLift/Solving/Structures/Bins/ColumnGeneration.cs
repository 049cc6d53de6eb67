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

    /// <summary>Branching does more than columns once they can close only this share of a node's gap.</summary>
    private const double NearShare = 0.15;

    private const long FewestSteps = 1_000, MostSteps = 5_000_000;
    private const int ColumnsFromSearch = 4, MostAscentRounds = 200;

    private readonly Pricer?[] pricers = new Pricer?[model.Bins.Length];
    private readonly double[] profits = new double[model.Items], covers = new double[model.Items];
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
        Center = start;
        double best = double.NegativeInfinity, work = 0;
        long steps = FewestSteps;
        bool smooths = true;
        HasConverged = false;
        master.Solve();
        while (work < mostWork && goesOn(bound) && incumbent.MayBeBeaten(bound))
        {
            double before = effort.Total;
            bool wasSmoothed = smooths && Center is not null;
            double[] prices = PricesOf(master, !wasSmoothed ? 0 : double.IsFinite(best) ? Smoothing : 1);
            (double cost, int added, bool isExact) = Price(master, prices, steps, ColumnsFromSearch);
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

    /// <summary>
    /// First prices, by subgradient steps towards the best solution's cost. An LP with few columns has wild prices, and
    /// takes far longer to calm them.
    /// </summary>
    public double[]? Ascend(Master master)
    {
        double[] prices = new double[model.Items], heading = new double[model.Items], center = prices;
        double best = double.NegativeInfinity, pace = 1, target = -incumbent.Profit - model.BaseCost;
        int rounds = Math.Min(MostAscentRounds, master.Left.Free.Count * master.Left.Free.Count / 50);
        for (int round = 0; round < rounds && incumbent.HasSolution && !effort.MustStop; round++)
        {
            double cost = Price(master, prices, FewestSteps / 10, round >= rounds / 2 ? 1 : 0).Cost;
            pace *= cost > best ? 1.1 : 0.93;
            center = cost > best ? prices : center;
            best = Math.Max(best, cost);
            double weight = round == 0 ? 1 : 0.2;
            master.Left.Free.ForEach(item => heading[item] += weight * (1 - covers[item] - heading[item]));
            double length = Math.Min(pace, 1) * 0.2 * Math.Max(0, target - best) / (1e-9 + heading.Sum(x => x * x));
            prices = [.. center.Select((price, i) => Math.Clamp(price + (length * heading[i]), 0, model.SkipCosts[i]))];
        }

        return incumbent.HasSolution ? center : null;
    }

    /// <summary>No bound gets past the LP's value. It is not worth going on if that rounds alike, or is near.</summary>
    private bool IsFinal(double bound, Master master)
    {
        double reach = Math.Min(bound, model.ProfitBound(master.Left.Cost + master.Lp.Value));
        return (incumbent.Scale.Step > 0 && incumbent.Scale.ToModel(bound) == incumbent.Scale.ToModel(reach))
            || (incumbent.HasSolution && bound - reach < NearShare * (reach - incumbent.Cutoff));
    }

    private double[] PricesOf(Master master, double smoothing)
    {
        double[] prices = new double[model.Items];
        foreach ((int row, int item) in master.Left.Free.Index())
        {
            double dual = master.Lp.Duals[row];
            double price = Center is null ? dual : (smoothing * Center[item]) + ((1 - smoothing) * dual);
            prices[item] = price > 0 ? Math.Min(price, Math.Min(model.SkipCosts[item], 1e100)) : 0;
        }

        return prices;
    }

    private (double Cost, int Added, bool IsExact) Price(Master master, double[] prices, long steps, int columns)
    {
        double total = prices.Sum(), cost = master.Left.Cost + total, size = Math.Abs(master.Left.Cost) + total;
        int added = 0;
        Array.Clear(covers);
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
            added += pricer.Found.TakeLast(columns).Count(items => master.TryAdd(g, items));
            Array.ForEach(pricer.Found.LastOrDefault([]), item => covers[item] += group.Members.Count);
            isExact &= pricer.IsExact;
        }

        return (cost - (1e-12 * size), added, isExact);
    }
}
