namespace CutLift.Solving.Structures.Bins;

/// <summary>What a round of pricing gave.</summary>
/// <param name="Cost">No packing of the subproblem costs less.</param>
/// <param name="Added">The columns that the master got.</param>
/// <param name="IsExact">Whether every bin's best set was found.</param>
internal readonly record struct Pricing(double Cost, int Added, bool IsExact);

/// <summary>
/// Bounds a subproblem by prices. With prices π on the items, between zero and the costs of leaving them out, and
/// μ ≥ 0 on the budgets, a packing costs at least Σπ − μ·rooms, less the most that each bin can gain at those prices.
/// That holds wherever the prices come from. The items' prices come first in a list of them.
/// </summary>
internal sealed class Lagrangian(BinModel model, Effort effort)
{
    private const int MostAscentRounds = 200, StepsInAscent = 100;

    private readonly Pricer?[] pricers = new Pricer?[model.Bins.Length];
    private readonly double[] profits = new double[model.Items], covers = new double[model.Items];

    /// <summary>Prices every group.</summary>
    /// <param name="master">The subproblem's LP.</param>
    /// <param name="prices">The prices, which it brings into their ranges.</param>
    /// <param name="steps">How long a pricer may search.</param>
    /// <param name="columns">How many of each group's best sets the LP is offered.</param>
    public Pricing Price(Master master, double[] prices, long steps, int columns)
    {
        for (int at = 0; at < prices.Length; at++)
        {
            double most = at < model.Items ? Math.Min(model.SkipCosts[at], 1e100) : 1e100;
            prices[at] = prices[at] > 0 ? Math.Min(prices[at], most) : 0;
        }

        Subproblem left = master.Left;
        double earned = left.Free.Sum(item => prices[item]);
        double spent = left.Rooms.Select((room, b) => room * prices[model.Items + b]).Sum();
        double cost = left.Cost + earned - spent, size = Math.Abs(left.Cost) + earned + spent;
        int added = 0;
        bool isExact = true;
        Array.Clear(covers);
        foreach ((int g, BinGroup group) in left.Groups.Index())
        {
            Bin bin = model.Bins[group.First];
            double opening = SetProfits(left, group, prices);
            Pricer pricer = pricers[group.First] ??= new Pricer(bin, effort);
            double gain = pricer.Search(group, profits, opening, steps);
            cost -= group.Members.Count * (gain - opening);
            size += group.Members.Count * (gain + (bin.OverflowPrice * Math.Abs(bin.Capacity)));
            added += pricer.Found.TakeLast(columns).Count(items => master.TryAdd(g, items));
            isExact &= pricer.IsExact;
            Array.ForEach(pricer.Found.LastOrDefault([]), item => covers[item] += group.Members.Count);
        }

        return new Pricing(cost - (1e-12 * size), added, isExact);
    }

    /// <summary>
    /// First prices, by subgradient steps towards a packing's cost. An LP with few columns has wild prices, and takes
    /// far longer to calm them.
    /// </summary>
    public double[] Ascend(Master master, double target)
    {
        List<int> free = master.Left.Free;
        double[] prices = new double[model.Items + model.Budgets.Length], heading = [.. prices], center = prices;
        double best = double.NegativeInfinity, pace = 1;
        int rounds = Math.Min(MostAscentRounds, free.Count * free.Count / 50);
        for (int round = 0; round < rounds && !effort.MustStop; round++)
        {
            double cost = Price(master, prices, StepsInAscent, columns: round >= rounds / 2 ? 1 : 0).Cost;
            pace *= cost > best ? 1.1 : 0.93;
            center = cost > best ? prices : center;
            best = Math.Max(best, cost);

            // An average of the subgradients zigzags less than the last one.
            double weight = round == 0 ? 1 : 0.2;
            free.ForEach(item => heading[item] += weight * (1 - covers[item] - heading[item]));
            double length = Math.Min(pace, 1) * 0.2 * Math.Max(0, target - best) / (1e-9 + heading.Sum(x => x * x));
            prices = [.. center.Zip(heading, (price, slope) => price + (length * slope))];
        }

        return center;
    }

    /// <summary>Works out what each free item gains in the group's bins, and gives what opening one costs.</summary>
    private double SetProfits(Subproblem left, BinGroup group, double[] prices)
    {
        Bin bin = model.Bins[group.First];
        double opening = group.OpeningCost;
        foreach (int item in group.Free)
        {
            profits[item] = prices[item] - bin.Costs[item];
        }

        foreach ((int b, Budget budget) in model.Budgets.Index())
        {
            double price = prices[model.Items + b];
            opening += price * budget.ForOpening(bin, left.Fixings);
            Array.ForEach(group.Free, item => profits[item] -= price * budget.Amounts[bin.Columns[item]]);
        }

        return opening;
    }
}
