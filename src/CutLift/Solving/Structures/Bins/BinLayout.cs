using CutLift.Modeling;

namespace CutLift.Solving.Structures.Bins;

/// <summary>Sorts a model's rows into bins, items, rows within one bin, and the rest, by their shape alone.</summary>
internal sealed partial class BinLayout
{
    private readonly Model model;
    private readonly int[] owners;
    private readonly bool[] isSlot;
    private readonly StatedFixings stated;

    private BinLayout(Model model)
    {
        this.model = model;
        owners = [.. Enumerable.Repeat(-1, model.Variables.Count)];
        ItemOf = [.. owners];
        isSlot = new bool[owners.Length];
        stated = new StatedFixings(model);
    }

    public List<BinRows> Bins { get; } = [];

    /// <summary>For each item, whether it must be packed.</summary>
    public List<bool> Required { get; } = [];

    /// <summary>The item of each variable, or −1.</summary>
    public int[] ItemOf { get; }

    public sbyte[] Fixings => stated.Entries;

    public List<Row> SideRows { get; } = [];

    /// <summary>Null unless there are bins that share items, and every column that can move belongs to one.</summary>
    public static BinLayout? Of(Model model)
    {
        LinearRow[] choices = [.. model.Rows.OfType<LinearRow>().Where(IsChoice)];
        if (choices.Length < 2 || model.Objective.Products.Length > 0 || model.Rows.OfType<ConeRow>().Count() < 2)
        {
            return null;
        }

        var layout = new BinLayout(model);
        HashSet<Row> taken =
            [.. model.Rows.Where(row => row is LinearRow { Terms: [_] } && layout.stated.TryAbsorb(row))];
        taken.UnionWith(layout.FindBins(choices));
        taken.UnionWith(layout.FindItems(choices));
        layout.DropBarredSlots();
        int shared = layout.ItemOf.Count(item => item >= 0);
        if (layout.Required.Count < 2 || layout.Bins.Count < 2
            || shared < 0.8 * layout.Bins.Sum(bin => bin.Slots.Length))
        {
            return null;
        }

        layout.AddLoneItems();
        layout.SideRows.AddRange(
            model.Rows.Where(row => !taken.Contains(row) && !layout.TryAsLocal(row) && !layout.stated.TryAbsorb(row)));
        bool isWhole = model.Variables.All(v => layout.owners[v.Index] >= 0 || layout.IsFixed(v))
            && !layout.SideRows.SelectMany(row => row.Support()).Any(j => layout.owners[j] >= 0 && !layout.IsBinary(j));
        return isWhole ? layout : null;
    }

    /// <summary>Whether the row says "exactly one" or "at most one", at any scale.</summary>
    private static bool IsChoice(LinearRow row)
    {
        double unit = row.Terms.Length > 1 ? row.Terms[0].Coefficient : double.NaN;
        (double least, double most) = unit > 0 ? (row.Lower, row.Upper) : (row.Upper, row.Lower);
        return most == unit && (least == unit || least / unit <= 0)
            && Array.TrueForAll(row.Terms, term => term.Coefficient == unit);
    }

    private bool IsBinary(int j) => Fixings[j] <= 1;

    private bool IsFixed(Variable variable) => variable.Lower == variable.Upper || Fixings[variable.Index] is 0 or 1;

    /// <summary>Whether the variable is a fixed binary that no bin has.</summary>
    private bool IsSettled(int j) => owners[j] < 0 && Fixings[j] is 0 or 1;

    /// <summary>
    /// Cones with a head come first, since recovery may put a 0-1 cone beside one, which is left as a side row. Then
    /// the short ones do, so that a cone over all bins is a side row too.
    /// </summary>
    private IEnumerable<Row> FindBins(LinearRow[] choices)
    {
        bool[] isChosen = new bool[owners.Length];
        Array.ForEach(choices, row => Array.ForEach(row.Terms, term => isChosen[term.Variable] = true));
        var found = new List<BinRows>();
        IEnumerable<BinRows> candidates = model.Rows.OfType<ConeRow>().Select(AsBin).OfType<BinRows>();
        foreach (BinRows bin in candidates.OrderBy(bin => bin.Head < 0).ThenBy(bin => bin.Slots.Length))
        {
            if (2 * bin.Slots.Count(j => isChosen[j]) > bin.Slots.Length && ColumnsOf(bin).All(j => owners[j] < 0))
            {
                found.Add(bin);
                Own(bin, 0);
            }
        }

        Bins.AddRange(found.OrderBy(bin => bin.Slots.Min()));
        for (int k = 0; k < Bins.Count; k++)
        {
            Own(Bins[k], k);
            Array.ForEach(Bins[k].Slots, j => isSlot[j] = true);
        }

        return Bins.Select(bin => bin.Cone);

        static IEnumerable<int> ColumnsOf(BinRows bin) =>
            bin.Slots.Append(bin.Opener).Append(bin.Head).Where(j => j >= 0);

        void Own(BinRows bin, int k) => ColumnsOf(bin).ToList().ForEach(j => owners[j] = k);
    }

    private BinRows? AsBin(ConeRow cone)
    {
        HashSet<int> slots = [.. cone.NonlinearVariables];
        int[] helping =
            [.. cone.Terms.Where(t => t.Coefficient < 0 && !slots.Contains(t.Variable)).Select(t => t.Variable)];
        slots.UnionWith(cone.Terms.Where(term => term.Coefficient > 0).Select(term => term.Variable));
        int[] openers = Array.FindAll(helping, IsBinary);
        int[] heads = Array.FindAll(helping, j => !model.Variables[j].IsIntegral);
        return double.IsFinite(cone.Upper) && slots.All(IsBinary)
            && openers.Length <= 1 && heads.Length <= 1 && openers.Length + heads.Length == helping.Length
            ? new BinRows(cone, [.. slots]) { Opener = openers.FirstOrDefault(-1), Head = heads.FirstOrDefault(-1) }
            : null;
    }

    /// <summary>An item's row has no two variables of one bin. Equalities and long rows come first.</summary>
    private List<Row> FindItems(LinearRow[] choices)
    {
        var taken = new List<Row>();
        var items = new List<(int[] Slots, bool IsRequired)>();
        foreach (LinearRow row in choices.OrderBy(row => row.Lower != row.Upper).ThenBy(row => -row.Terms.Length))
        {
            int[] slots = [.. row.Terms.Select(term => term.Variable).Where(j => !IsSettled(j))];
            int placed = row.Terms.Count(term => IsSettled(term.Variable) && Fixings[term.Variable] == 1);
            if (placed == 1 && Array.TrueForAll(slots, j => isSlot[j] && Fixings[j] != 1))
            {
                Array.ForEach(slots, j => Fixings[j] = 0);
                taken.Add(row);
            }
            else if (placed == 0 && slots.Length > 0 && Array.TrueForAll(slots, j => isSlot[j] && ItemOf[j] < 0)
                && slots.DistinctBy(j => owners[j]).Count() == slots.Length)
            {
                Array.ForEach(slots, j => ItemOf[j] = 0);
                items.Add((slots, row.Lower == row.Upper));
                taken.Add(row);
            }
        }

        foreach ((int[] slots, bool isRequired) in items.OrderBy(item => item.Slots[0]))
        {
            Array.ForEach(slots, j => ItemOf[j] = Required.Count);
            Required.Add(isRequired);
        }

        return taken;
    }

    /// <summary>A variable that is fixed at 0 and stands for no item is as good as gone.</summary>
    private void DropBarredSlots()
    {
        foreach (int j in Bins.SelectMany(bin => bin.Slots).Where(j => ItemOf[j] < 0 && Fixings[j] == 0))
        {
            isSlot[j] = false;
            owners[j] = -1;
        }

        Bins.ForEach(bin => bin.Slots = Array.FindAll(bin.Slots, j => isSlot[j]));
    }

    /// <summary>A variable in no item's row is an item that only its own bin can take.</summary>
    private void AddLoneItems()
    {
        foreach (int j in Enumerable.Range(0, owners.Length).Where(j => isSlot[j] && ItemOf[j] < 0))
        {
            ItemOf[j] = Required.Count;
            Required.Add(false);
        }
    }
}
