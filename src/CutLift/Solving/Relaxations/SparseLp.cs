using CutLift.Diagrams;
using CutLift.Scip;
using CutLift.Solving.State;

namespace CutLift.Solving.Relaxations;

/// <summary>
/// A node's LP on the sparse solver under SCIP. Its rows are the equalities, which stay, and then cuts.
/// </summary>
internal sealed class SparseLp : NodeLp
{
    /// <summary>
    /// A cut leaves once it has been slack at so many looks in a row, since each return costs a solve.
    /// </summary>
    private const int MostAge = 3;

    private readonly ScipLp lp;
    private readonly List<(StoredCut Cut, int Age)> cuts = [];
    private readonly ScipLpState[] columnStates;
    private readonly int equalities;
    private ScipLpState[] rowStates = [];
    private double[] duals = [], activities = [];
    private double estimate = double.PositiveInfinity;

    // The rows that the last solve had, for which there are duals and activities.
    private int solvedRows;

    public SparseLp(LinearRows rows, WorkBalance balance, CancellationToken stop)
        : base(rows, balance, stop)
    {
        int[] all = [.. Enumerable.Range(0, Profits.Length)];
        lp = new ScipLp(
            Array.ConvertAll(Profits, profit => -profit),
            Array.ConvertAll(all, Loaded.Lower),
            Array.ConvertAll(all, Loaded.Upper));
        columnStates = new ScipLpState[all.Length];
        equalities = rows.Equalities.Count;
        foreach ((StoredCut atMost, StoredCut atLeast) in rows.Equalities)
        {
            double lower = Math.Min(-atLeast.RightSide, atMost.RightSide);
            lp.AddRow(atMost.Variables, atMost.Coefficients, lower, atMost.RightSide);
        }
    }

    public override double Estimate => estimate;

    public override bool IsQuick => false;

    protected override List<StoredCut> Waiting => Rows.Inequalities;

    private int RowCount => equalities + cuts.Count;

    public override void Load(Box box, Basis basis)
    {
        DropCuts(_ => true);
        Array.ForEach(basis.Cuts, Add);
        Follow(box);
        Buffers.Reserve(ref rowStates, RowCount);
        rowStates.AsSpan().Fill(basis.AtUpper is null ? ScipLpState.Basic : ScipLpState.AtUpper);
        rowStates.AsSpan(equalities + basis.TightCuts).Fill(ScipLpState.Basic);
        for (int j = 0; j < columnStates.Length; j++)
        {
            columnStates[j] = basis.AtUpper is null && Profits[j] > 0 ? ScipLpState.AtUpper : ScipLpState.AtLower;
        }

        Array.ForEach(basis.AtUpper ?? [], j => columnStates[j] = ScipLpState.AtUpper);
        foreach (int basic in basis.BasicVariables)
        {
            (basic < 0 ? ref rowStates[~basic] : ref columnStates[basic]) = ScipLpState.Basic;
        }

        lp.SetBasis(columnStates, rowStates);
    }

    /// <summary>
    /// An equality whose slack is basic is listed among the basic variables, by its number's complement.
    /// </summary>
    public override Basis Save()
    {
        Buffers.Reserve(ref rowStates, RowCount);
        if (!lp.TryReadBasis(columnStates, rowStates))
        {
            return Basis.Empty;
        }

        (List<int> basic, List<int> atUpper) = ([], []);
        for (int j = 0; j < columnStates.Length; j++)
        {
            if (columnStates[j] is ScipLpState.Basic or ScipLpState.AtUpper)
            {
                (columnStates[j] == ScipLpState.Basic ? basic : atUpper).Add(j);
            }
        }

        (List<StoredCut> tight, List<StoredCut> slack) = ([], []);
        for (int row = 0; row < RowCount; row++)
        {
            if (row >= equalities)
            {
                (rowStates[row] == ScipLpState.Basic ? slack : tight).Add(cuts[row - equalities].Cut);
            }
            else if (rowStates[row] == ScipLpState.Basic)
            {
                basic.Add(~row);
            }
        }

        return new Basis([.. tight, .. slack], tight.Count, [.. basic]) { AtUpper = [.. atUpper] };
    }

    public override void Add(StoredCut cut)
    {
        lp.AddRow(cut.Variables, cut.Coefficients, double.NegativeInfinity, cut.RightSide);
        cuts.Add((cut, 0));
    }

    public override void ListTightCuts(List<(StoredCut Cut, double Multiplier)> tight)
    {
        for (int row = 0; row < solvedRows; row++)
        {
            if (duals[row] != 0)
            {
                tight.Add((SideOf(row, duals[row]), Math.Abs(duals[row])));
            }
        }
    }

    public override void DropSlackCuts(double room)
    {
        for (int i = 0; i < solvedRows - equalities; i++)
        {
            (StoredCut cut, int age) = cuts[i];
            cuts[i] = (cut, activities[equalities + i] < cut.RightSide - room ? age + 1 : 0);
        }

        DropCuts(age => age >= MostAge);
    }

    public override void Dispose()
    {
        lp.Dispose();
        base.Dispose();
    }

    protected override void OnNewBounds(int variable) =>
        lp.SetBounds(variable, Loaded.Lower(variable), Loaded.Upper(variable));

    protected override double SolveAsItIs(double cutoff)
    {
        double bound = Attempt(cutoff);
        if (!IsOptimal && bound >= cutoff && bound > double.NegativeInfinity && !Stop.IsCancellationRequested)
        {
            bound = Attempt(double.NegativeInfinity);
        }

        if (!IsOptimal && bound >= cutoff && bound > double.NegativeInfinity && !Stop.IsCancellationRequested)
        {
            lp.Forget();
            bound = Attempt(double.NegativeInfinity);
        }

        return bound;
    }

    private double Attempt(double cutoff)
    {
        ScipLpStatus status = lp.Solve(-cutoff, 1000 + (20 * (RowCount + Profits.Length)), Stop);
        double size = Profits.Length + RowCount + (0.1 * cuts.Sum(entry => (double)entry.Cut.Variables.Length));
        Balance.AddOtherWork((lp.Iterations + 30) * (2000 + (4 * size)));
        Buffers.Reserve(ref duals, RowCount);
        Buffers.Reserve(ref activities, RowCount);
        IsOptimal = false;
        solvedRows = RowCount;
        if (status == ScipLpStatus.Infeasible && lp.TryReadRay(duals) && Prove([]) < 0)
        {
            return double.NegativeInfinity;
        }

        if (status != ScipLpStatus.Infeasible && lp.TryRead(out double value, Point, duals, activities))
        {
            estimate = -value;
            IsOptimal = status == ScipLpStatus.Optimal;
        }
        else
        {
            solvedRows = 0;
        }

        return Prove(Profits);
    }

    private double Prove(ReadOnlySpan<double> profits)
    {
        var sum = new DualSum(profits, ReducedProfits);
        for (int row = 0; row < solvedRows; row++)
        {
            sum.Add(SideOf(row, duals[row]), row < equalities ? Math.Abs(duals[row]) : -duals[row]);
        }

        return sum.Over(Loaded);
    }

    private StoredCut SideOf(int row, double dual) => row >= equalities ? cuts[row - equalities].Cut
        : dual < 0 ? Rows.Equalities[row].AtMost
        : Rows.Equalities[row].AtLeast;

    private void DropCuts(Predicate<int> ofAge)
    {
        if (!cuts.Exists(entry => ofAge(entry.Age)))
        {
            return;
        }

        int[] places = [.. new int[equalities], .. cuts.Select(entry => ofAge(entry.Age) ? 1 : 0)];
        lp.DeleteRows(places);

        // The solver keeps the order of the rows that stay.
        for (int row = 0; row < solvedRows; row++)
        {
            if (places[row] >= 0)
            {
                (duals[places[row]], activities[places[row]]) = (duals[row], activities[row]);
            }
        }

        solvedRows -= places.AsSpan(0, solvedRows).Count(-1);
        cuts.RemoveAll(entry => ofAge(entry.Age));
    }
}
