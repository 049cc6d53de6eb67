using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Bins;

/// <summary>
/// Reads the numbers of a <see cref="BinLayout"/>, and refuses those for which the bounds would not hold.
/// </summary>
internal sealed class BinReader
{
    /// <summary>Tables by item may be this many times as large as what the model states.</summary>
    private const long MostPadding = 32;

    private readonly Model model;
    private readonly BinLayout layout;
    private readonly double[] costs, cheapest;

    private BinReader(Model model, BinLayout layout)
    {
        (this.model, this.layout) = (model, layout);
        costs = new double[model.Variables.Count];
        double unit = new ProfitScale(model).Unit;
        Array.ForEach(model.Objective.Terms, term => costs[term.Variable] = -term.Coefficient / unit);
        cheapest = [.. layout.Required.Select(required => required ? double.PositiveInfinity : 0)];
        foreach (int j in layout.Bins.SelectMany(bin => bin.Slots))
        {
            cheapest[layout.ItemOf[j]] = Math.Min(cheapest[layout.ItemOf[j]], costs[j]);
        }
    }

    private int Items => cheapest.Length;

    public static BinModel? Read(Model model) => BinLayout.Of(model) is BinLayout layout
        && (long)layout.Required.Count * layout.Bins.Count <= MostPadding * model.Variables.Count
        ? new BinReader(model, layout).Read()
        : null;

    private static double CoefficientOf(ConeRow cone, int j) =>
        Array.Find(cone.Terms, t => t.Variable == j).Coefficient;

    private static bool IsOwnRisk(NormEntry entry) => entry is { Terms: [] } or { Terms: [_], Offset: 0 };

    /// <summary>
    /// A factor whose numbers all have one sign only grows. The others take no more from the norm than the length of an
    /// item's loadings in them, which its mean must make up for.
    /// </summary>
    private static bool OnlyGrows(Bin bin)
    {
        IEnumerable<int> items = Enumerable.Range(0, bin.Means.Length);
        int[] mixed = [.. Enumerable.Range(0, bin.Factors).Where(f =>
            items.Select(i => bin.LoadingsOf(i)[f]).Append(bin.EmptyFactors[f]).Where(x => x != 0)
                .DistinctBy(Math.Sign).Count() > 1)];
        return items.All(i => bin.Means[i] >= Math.Sqrt(mixed.Sum(f => Math.Pow(bin.LoadingsOf(i)[f], 2))));
    }

    private BinModel? Read()
    {
        Bin[] bins = [.. layout.Bins.Select(ReadBin).TakeWhile(bin => bin is not null).OfType<Bin>()];
        if (bins.Length < layout.Bins.Count)
        {
            return null;
        }

        BinTypes.Mark(bins);
        Budget[] budgets = Budget.Among(layout.SideRows, bins, layout.Fixings);
        HashSet<int> openers = [.. bins.Select(bin => bin.Opener)];
        IEnumerable<Variable> resting =
            model.Variables.Where(v => layout.ItemOf[v.Index] < 0 && !openers.Contains(v.Index));
        return new BinModel
        {
            Model = model,
            Bins = bins,
            SkipCosts = [.. cheapest.Select((least, i) => layout.Required[i] ? double.PositiveInfinity : -least)],
            BaseCost = cheapest.Sum() + resting.Sum(v => costs[v.Index] * BinModel.RestOf(v, layout.Fixings)),
            Fixings = layout.Fixings,
            Budgets = budgets,
            SideRows = [.. layout.SideRows.Except(budgets.Select(budget => budget.Source))],
        };
    }

    private Bin? ReadBin(BinRows rows)
    {
        ConeRow cone = rows.Cone;
        NormEntry[] common = Array.FindAll(cone.Norm, entry => !IsOwnRisk(entry));
        Variable? head = rows.Head < 0 ? null : model.Variables[rows.Head];
        if ((long)Items * common.Length > MostPadding * (Items + common.Sum(entry => entry.Terms.Length))
            || (head is not null && (costs[head.Index] < 0 || !double.IsFinite(head.Lower))))
        {
            return null;
        }

        double unit = cone.Terms.Select(term => term.Coefficient)
            .Concat(cone.Norm.SelectMany(entry => entry.Terms, (_, term) => cone.Scale * Math.Abs(term.Coefficient)))
            .Append(1e-100).Max();
        double scale = cone.Scale / unit;
        double relief = -CoefficientOf(cone, rows.Head), opened = -CoefficientOf(cone, rows.Opener);
        double size = RowNumbers.Of(cone).Size + Math.Abs(cone.Upper), resting = relief * (head?.Lower ?? 0);
        double capacity = cone.Upper + opened + resting;
        double bought = head is null ? 0 : Math.Min(relief * (head.Upper - head.Lower), size + Math.Abs(resting));
        double allowance = (1e-12 * size) + (head is null
            ? Feasibility.Allowance(cone, cone.Upper)
            : 2 * Feasibility.Continuous * Math.Max(cone.Floor, size + Math.Abs(resting) + bought));
        LocalRow[] binding = [.. rows.Local.Where(row => row.Terms.Sum(term => term.Coefficient) > row.OpenRoom)];
        var bin = new Bin
        {
            Columns = [.. Enumerable.Repeat(-1, Items)],
            Means = new double[Items],
            Variances = new double[Items],
            Loadings = new double[Items * common.Length],
            Costs = new double[Items],
            EmptyVariance = cone.Norm.Where(entry => entry.Terms.Length == 0).Sum(e => Math.Pow(scale * e.Offset, 2)),
            EmptyFactors = Array.ConvertAll(common, entry => -scale * entry.Offset),
            Capacity = capacity / unit,
            Limit = (capacity + bought + allowance) / unit,
            Overflow = head is null ? null : new Overflow(head.Index, unit / relief),
            OverflowPrice = head is null ? 0 : costs[head.Index] * unit / relief,
            Opener = rows.Opener,
            OpeningCost = rows.Opener < 0 ? 0 : costs[rows.Opener],
            Uses = binding.Length == 0 ? [] : UsesOf(binding),
            Rooms = Array.ConvertAll(binding, row => row.OpenRoom),
        };
        ReadItems(bin, rows, common, unit);
        return double.IsFinite(bin.Limit + bin.OverflowPrice + bin.Variances.Sum()) && OnlyGrows(bin)
            && new BinLoad(bin).Load <= bin.Capacity
            && (rows.Opener < 0 || TryOpener(bin, rows, (cone.Upper + resting) / unit)) ? bin : null;
    }

    private void ReadItems(Bin bin, BinRows rows, NormEntry[] common, double unit)
    {
        int[] itemOf = layout.ItemOf;
        foreach (int j in rows.Slots)
        {
            bin.Columns[itemOf[j]] = j;
            bin.Costs[itemOf[j]] = costs[j] - cheapest[itemOf[j]];
        }

        foreach ((int j, double mean) in rows.Cone.Terms.Where(IsOfItem))
        {
            bin.Means[itemOf[j]] = mean / unit;
        }

        double scale = rows.Cone.Scale / unit;
        IEnumerable<Term> own = rows.Cone.Norm.Where(IsOwnRisk).SelectMany(entry => entry.Terms);
        foreach ((int j, double deviation) in own.Where(IsOfItem))
        {
            bin.Variances[itemOf[j]] += scale * deviation * (scale * deviation);
        }

        foreach ((int f, NormEntry entry) in common.Index())
        {
            foreach ((int j, double loading) in entry.Terms.Where(IsOfItem))
            {
                bin.Loadings[(itemOf[j] * common.Length) + f] = scale * loading;
            }
        }

        bool IsOfItem(Term term) => itemOf[term.Variable] >= 0;
    }

    private Use[][] UsesOf(LocalRow[] rows)
    {
        ILookup<int, Use> uses = rows.Index()
            .SelectMany(row => row.Item.Terms, (row, term) => (Item: layout.ItemOf[term.Variable], row.Index, term))
            .ToLookup(use => use.Item, use => new Use(use.Index, use.term.Coefficient));
        return [.. Enumerable.Range(0, Items).Select(item => uses[item].ToArray())];
    }

    /// <summary>Whether the bin is always open, or else may be closed at no cost but then takes no item.</summary>
    private bool TryOpener(Bin bin, BinRows rows, double closedCapacity)
    {
        var empty = new BinLoad(bin);
        double closedLimit = closedCapacity + (bin.Limit - bin.Capacity);
        if (empty.Load > closedLimit && layout.Fixings[bin.Opener] != 0)
        {
            layout.Fixings[bin.Opener] = 1;
        }

        HashSet<int> linked = [.. rows.Local
            .SelectMany(row => row.Terms.Where(term => term.Coefficient > row.ClosedRoom), (_, term) => term.Variable)];
        return layout.Fixings[bin.Opener] == 1 || (empty.Load <= closedCapacity && rows.Slots.All(IsKeptOut));

        bool IsKeptOut(int j) => layout.Fixings[j] == 0 || linked.Contains(j)
            || empty.LoadWith(layout.ItemOf[j], BinLoad.None) > closedLimit;
    }
}
