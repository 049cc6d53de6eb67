namespace CutLift.Solving.Structures.Bins;

/// <summary>Items that have been seen to fit in a bin together.</summary>
internal sealed record Pattern(int Bin, int[] Items);

/// <summary>So many bins of a group take these free items, in the LP's solution.</summary>
internal sealed record Usage(BinGroup Group, int[] Items, double Share);

/// <summary>
/// The LP that covers a subproblem's free items with patterns. Its rows are the free items, the groups and the budgets.
/// An item may be covered twice, since taking it out of a pattern costs nothing.
/// </summary>
internal sealed class Master
{
    private readonly BinModel model;
    private readonly int[] rowOf;
    private readonly BinLoad[] scratch;
    private readonly int permanent;

    /// <param name="model">The model.</param>
    /// <param name="left">The subproblem.</param>
    /// <param name="uncovered">What the LP pays for a required item that it leaves out.</param>
    /// <param name="effort">The count of work.</param>
    public Master(BinModel model, Subproblem left, double uncovered, Effort effort)
    {
        this.model = model;
        Left = left;
        rowOf = new int[model.Items];
        scratch = [.. left.Groups.Select(group => new BinLoad(model.Bins[group.First]))];

        // Sides that differ a little keep the simplex from stalling.
        double[] sides =
        [
            .. left.Free.Select(item => 1 - Nudge(item)),
            .. left.Groups.Select(group => group.Members.Count + Nudge(model.Items + group.First)),
            .. left.Rooms,
        ];
        IEnumerable<double> leftOut = left.Free.Select(item => Math.Min(model.SkipCosts[item], uncovered));
        Lp = new MasterLp(sides, leftOut.Concat(new double[sides.Length - left.Free.Count]), effort);
        foreach ((int row, int item) in left.Free.Index())
        {
            rowOf[item] = row;
            Lp.Add(new MasterColumn([row], 0, Sign: -1));
        }

        permanent = Lp.Columns.Count;

        static double Nudge(int index) => 1e-7 * (1 + (Math.Sqrt(2.0 + index) * 1000 % 1));
    }

    public Subproblem Left { get; }

    public MasterLp Lp { get; }

    private int Rows => Lp.Duals.Length;

    public List<Usage> Solution() =>
    [
        .. Lp.Support.Where(used => used.Column.Rows.Length > 1)
            .Select(used => new Usage(GroupOf(used.Column), ItemsOf(used.Column), used.Value)),
    ];

    /// <summary>The patterns that the LP likes best, for the LPs of subproblems like this one.</summary>
    public Pattern[] BestPatterns() =>
    [
        .. Lp.Columns.Skip(permanent).OrderBy(Lp.ReducedCost).Take(4 * Rows)
            .Select(column => new Pattern(GroupOf(column).First, [.. GroupOf(column).Held, .. ItemsOf(column)])),
    ];

    /// <summary>Gives each group what it can take of the patterns of its own bins, and of those like them.</summary>
    public void Seed(Pattern[] patterns)
    {
        bool[] isFree = new bool[model.Items];
        ILookup<int, Pattern> byType = patterns.ToLookup(pattern => model.Bins[pattern.Bin].Type);
        foreach ((int g, BinGroup group) in Left.Groups.Index())
        {
            Array.Clear(isFree);
            Array.ForEach(group.Free, item => isFree[item] = true);
            foreach (Pattern pattern in byType[model.Bins[group.First].Type])
            {
                if ((group.Members.Count > 1 || pattern.Bin == group.First
                        || (group.Held.Length > 0 && pattern.Items.Contains(group.Held[0])))
                    && ColumnOf(g, Array.FindAll(pattern.Items, item => isFree[item])) is MasterColumn column)
                {
                    Lp.Add(column);
                }
            }
        }
    }

    /// <summary>Adds these items as a pattern of a group, if that would lower the LP's value.</summary>
    public bool TryAdd(int g, int[] items)
    {
        if (ColumnOf(g, items) is not MasterColumn column || Lp.ReducedCost(column) > -1e-9)
        {
            return false;
        }

        Lp.Add(column);
        return true;
    }

    /// <summary>The LP's price of each item, and after those of each budget.</summary>
    public double[] Prices()
    {
        double[] prices = new double[model.Items + model.Budgets.Length];
        foreach ((int row, int item) in Left.Free.Index())
        {
            prices[item] = Lp.Duals[row];
        }

        for (int last = 1; last <= model.Budgets.Length; last++)
        {
            prices[^last] = -Lp.Duals[^last];
        }

        return prices;
    }

    public void Solve()
    {
        Lp.Solve();
        if (Lp.Columns.Count > permanent + (12 * Rows))
        {
            Lp.Shrink(permanent, 6 * Rows);
        }
    }

    private BinGroup GroupOf(MasterColumn column) => Left.Groups[column.Rows[^1] - Left.Free.Count];

    private int[] ItemsOf(MasterColumn column) => Array.ConvertAll(column.Rows[..^1], row => Left.Free[row]);

    private MasterColumn? ColumnOf(int g, int[] items)
    {
        BinGroup group = Left.Groups[g];
        Bin bin = model.Bins[group.First];
        BinLoad load = scratch[g];
        double cost = group.OpeningCost - bin.OverflowCost(group.Load.Load);
        int[] rows = new int[items.Length + 1];
        for (int at = 0; at < items.Length; at++)
        {
            load.Extend(at == 0 ? group.Load : load, items[at]);
            cost += bin.Costs[items[at]];
            rows[at] = rowOf[items[at]];
        }

        rows[^1] = Left.Free.Count + g;
        return items.Length > 0 && load.IsFeasible
            ? new MasterColumn(rows, cost + bin.OverflowCost(load.Load)) { Amounts = AmountsOf(bin, items) }
            : null;
    }

    private double[] AmountsOf(Bin bin, int[] items) => model.Budgets.Length == 0 ? [] : Array.ConvertAll(
        model.Budgets,
        budget => budget.ForOpening(bin, Left.Fixings) + items.Sum(item => budget.Amounts[bin.Columns[item]]));
}
