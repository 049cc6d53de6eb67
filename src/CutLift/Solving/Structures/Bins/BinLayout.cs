using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Bins;

/// <summary>A linear row over one bin's variables: <c>Σ terms ≤ room</c>, with one room if open and one if not.</summary>
internal sealed record LocalRow(Term[] Terms, double OpenRoom, double ClosedRoom);

/// <summary>A bin's rows and special columns as the model has them; −1 stands for none.</summary>
internal sealed class BinRows(ConeRow cone, int[] slots)
{
    public ConeRow Cone => cone;

    /// <summary>The variables that put an item in the bin.</summary>
    public int[] Slots => slots;

    public int Opener { get; set; } = -1;

    public int Head { get; set; } = -1;

    public List<LocalRow> Local { get; } = [];
}

/// <summary>Sorts a model's rows into bins, items, rows within one bin, and the rest, by their shape alone.</summary>
internal sealed class BinLayout
{
    private readonly Model model;
    private readonly int[] owners;
    private readonly bool[] isSlot;

    private BinLayout(Model model)
    {
        this.model = model;
        owners = [.. Enumerable.Repeat(-1, model.Variables.Count)];
        ItemOf = [.. owners];
        isSlot = new bool[owners.Length];
        Fixings = new Box(model).Fixings;
    }

    public List<BinRows> Bins { get; } = [];

    /// <summary>For each item, whether it must be packed.</summary>
    public List<bool> Required { get; } = [];

    /// <summary>The item of each variable, or −1.</summary>
    public int[] ItemOf { get; }

    public sbyte[] Fixings { get; }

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
        HashSet<Row> taken = [.. layout.FindBins(choices), .. layout.FindItems(choices)];
        int shared = layout.ItemOf.Count(item => item >= 0);
        if (layout.Required.Count < 2 || shared < 0.8 * layout.Bins.Sum(bin => bin.Slots.Length))
        {
            return null;
        }

        layout.AddLoneItems();
        layout.SideRows.AddRange(model.Rows.Where(row => !taken.Contains(row) && !layout.TryAsLocal(row)));
        bool isWhole = model.Variables.All(v => layout.owners[v.Index] >= 0 || v.Lower == v.Upper)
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

    /// <summary>Short cones come first, so that one over all bins is left as a side row.</summary>
    private IEnumerable<Row> FindBins(LinearRow[] choices)
    {
        bool[] isChosen = new bool[owners.Length];
        Array.ForEach(choices, row => Array.ForEach(row.Terms, term => isChosen[term.Variable] = true));
        var found = new List<BinRows>();
        foreach (ConeRow cone in model.Rows.OfType<ConeRow>().OrderBy(cone => cone.Terms.Length + cone.Norm.Length))
        {
            if (AsBin(cone) is BinRows bin && 2 * bin.Slots.Count(j => isChosen[j]) > bin.Slots.Length
                && ColumnsOf(bin).All(j => owners[j] < 0))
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

        static IEnumerable<int> ColumnsOf(BinRows bin) => bin.Slots.Append(bin.Opener).Append(bin.Head).Where(j => j >= 0);

        void Own(BinRows bin, int k) => ColumnsOf(bin).ToList().ForEach(j => owners[j] = k);
    }

    private BinRows? AsBin(ConeRow cone)
    {
        HashSet<int> slots = [.. cone.NonlinearVariables];
        int[] helping = [.. cone.Terms.Where(t => t.Coefficient < 0 && !slots.Contains(t.Variable)).Select(t => t.Variable)];
        slots.UnionWith(cone.Terms.Where(term => term.Coefficient > 0).Select(term => term.Variable));
        int[] openers = Array.FindAll(helping, IsBinary);
        int[] heads = Array.FindAll(helping, j => !model.Variables[j].IsIntegral);
        return double.IsFinite(cone.Upper) && slots.All(IsBinary)
            && openers.Length <= 1 && heads.Length <= 1 && openers.Length + heads.Length == helping.Length
            ? new BinRows(cone, [.. slots]) { Opener = openers.FirstOrDefault(-1), Head = heads.FirstOrDefault(-1) }
            : null;
    }

    /// <summary>An item's row has no two variables of one bin. Equalities and long rows come first.</summary>
    private IEnumerable<Row> FindItems(LinearRow[] choices)
    {
        var found = new List<LinearRow>();
        foreach (LinearRow row in choices.OrderBy(row => row.Lower != row.Upper).ThenBy(row => -row.Terms.Length))
        {
            if (Array.TrueForAll(row.Terms, term => isSlot[term.Variable] && ItemOf[term.Variable] < 0)
                && row.Terms.DistinctBy(term => owners[term.Variable]).Count() == row.Terms.Length)
            {
                found.Add(row);
                Array.ForEach(row.Terms, term => ItemOf[term.Variable] = 0);
            }
        }

        foreach (LinearRow row in found.OrderBy(row => row.Terms[0].Variable))
        {
            Array.ForEach(row.Terms, term => ItemOf[term.Variable] = Required.Count);
            Required.Add(row.Lower == row.Upper);
        }

        return found;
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

    private bool TryAsLocal(Row row)
    {
        if (row is not LinearRow linear || Array.FindIndex(linear.Terms, t => isSlot[t.Variable]) is not (>= 0 and int at))
        {
            return false;
        }

        // Turned so that items use room up. The other side must then hold by itself.
        int k = owners[linear.Terms[at].Variable], sign = Math.Sign(linear.Terms[at].Coefficient);
        (double least, double most) = sign > 0 ? (linear.Lower, linear.Upper) : (-linear.Upper, -linear.Lower);
        Term[] terms = Term.Scaled(linear.Terms, sign);
        Term[] items = Array.FindAll(terms, t => isSlot[t.Variable] && owners[t.Variable] == k && t.Coefficient > 0);
        Term opener = terms.FirstOrDefault(t => t.Coefficient < 0 && MayOpen(t.Variable, k), new Term(-1, 0));
        if (items.Length + (opener.Variable < 0 ? 0 : 1) < terms.Length || least > opener.Coefficient || most < 0)
        {
            return false;
        }

        if (opener.Variable >= 0)
        {
            Bins[k].Opener = opener.Variable;
            owners[opener.Variable] = k;
        }

        double rounding = 1e-13 * terms.Sum(term => Math.Abs(term.Coefficient));
        double closed = double.IsFinite(most) ? most + Feasibility.Allowance(row, most) + rounding : most;
        double open = closed - opener.Coefficient;
        foreach (Term barred in items.Where(term => term.Coefficient > open && Fixings[term.Variable] == Domain.Free))
        {
            Fixings[barred.Variable] = 0;
        }

        Bins[k].Local.Add(new LocalRow(Array.FindAll(items, t => t.Coefficient <= open || Fixings[t.Variable] == 1), open, closed));
        return true;
    }

    private bool MayOpen(int j, int k) => Bins[k].Opener == j || (Bins[k].Opener < 0 && owners[j] < 0 && IsBinary(j));
}
