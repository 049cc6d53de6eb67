using CutLift.Solving.State;

namespace CutLift.Solving.Relaxations;

/// <summary>A node's LP on our own <see cref="Tableau"/>.</summary>
internal sealed class DenseLp(LinearRows rows, WorkBalance balance, CancellationToken stop)
    : NodeLp(rows, balance, stop)
{
    private const int PivotsBetweenRebuilds = 2000, PivotsBetweenLooks = 200;

    private readonly Tableau tableau = new(rows.Program.Profits.Length), trial = new(rows.Program.Profits.Length);
    private readonly List<StoredCut> cuts = [];
    private readonly double[] scratch = new double[rows.Program.Profits.Length];

    public override double Estimate => tableau.Objective;

    public override bool IsQuick => true;

    protected override List<StoredCut> Waiting { get; } = AllSides(rows);

    public override void Load(Box box, Basis basis)
    {
        // A basic variable that has been fixed since is still needed to get back to the basis.
        Box widest = Rows.Program.Bounds;
        Loaded.CopyFrom(box);
        foreach (int variable in basis.BasicVariables)
        {
            Loaded.Set(variable, widest.Lower(variable), widest.Upper(variable));
        }

        Rebuild(basis);
        Follow(box);
    }

    public override Basis Save()
    {
        (List<StoredCut> kept, List<int> basic) = (new(tableau.Rows), new(tableau.Rows));
        foreach (int label in tableau.ColumnLabels)
        {
            if (label < 0)
            {
                kept.Add(cuts[~label]);
            }
        }

        int tight = kept.Count;
        for (int row = 0; row < tableau.Rows; row++)
        {
            if (tableau.LabelOf(row) is >= 0 and int variable)
            {
                basic.Add(variable);
            }
            else if (tableau.LabelOf(row) is not Tableau.Leftover and int label)
            {
                kept.Add(cuts[~label]);
            }
        }

        return new Basis([.. kept], tight, [.. basic]);
    }

    public override void Add(StoredCut cut)
    {
        tableau.AddRow(cut, cuts.Count);
        cuts.Add(cut);
    }

    public override void ListTightCuts(List<(StoredCut Cut, double Multiplier)> tight)
    {
        for (int column = 0; column < tableau.Columns; column++)
        {
            if (tableau.ColumnLabels[column] is < 0 and int label && tableau.Costs[column] > 0)
            {
                tight.Add((cuts[~label], tableau.Costs[column]));
            }
        }
    }

    public override void DropSlackCuts(double room) => tableau.DropSlackRows(room);

    public override double Probe(int variable, double lower, double upper, double cutoff, int mostPivots)
    {
        trial.CopyFrom(tableau);
        trial.Narrow(variable, lower, upper);
        LpStatus status = trial.Solve(cutoff, mostPivots);
        CountWork(trial, trial.Pivots - tableau.Pivots);
        if (status is LpStatus.Optimal or LpStatus.OutOfPivots)
        {
            return trial.Objective;
        }

        (double least, double most) = (Loaded.Lower(variable), Loaded.Upper(variable));
        Loaded.Set(variable, lower, upper);
        double bound = Prove(trial, status, scratch);
        Loaded.Set(variable, least, most);
        return bound < cutoff ? double.NegativeInfinity : trial.Objective;
    }

    protected override void OnNewBounds(int variable) =>
        tableau.Narrow(variable, Loaded.Lower(variable), Loaded.Upper(variable));

    protected override double SolveAsItIs(double cutoff)
    {
        int before = tableau.Pivots;
        LpStatus status = Pivot(cutoff);
        double bound = Prove(tableau, status, ReducedProfits);
        if (status == LpStatus.BelowCutoff && bound >= cutoff)
        {
            status = Pivot(double.NegativeInfinity);
            bound = Prove(tableau, status, ReducedProfits);
        }

        CountWork(tableau, tableau.Pivots - before);
        IsOptimal = status == LpStatus.Optimal;
        tableau.ReadPoint(Point);
        if (IsOptimal && tableau.Pivots > PivotsBetweenRebuilds + tableau.Rows)
        {
            Rebuild(Save());
        }

        return bound;
    }

    private static List<StoredCut> AllSides(LinearRows rows)
    {
        var sides = new List<StoredCut>(rows.Inequalities);
        foreach ((StoredCut atMost, StoredCut atLeast) in rows.Equalities)
        {
            sides.AddRange(atMost, atLeast);
        }

        return sides;
    }

    private static void AddTightCuts(
        ref DualSum sum, Tableau source, List<StoredCut> cuts, ReadOnlySpan<double> multipliers)
    {
        ReadOnlySpan<int> labels = source.ColumnLabels;
        for (int column = 0; column < labels.Length; column++)
        {
            if (labels[column] < 0)
            {
                sum.Add(cuts[~labels[column]], multipliers[column]);
            }
        }
    }

    private LpStatus Pivot(double cutoff)
    {
        int last = tableau.Pivots + (10 * (tableau.Rows + tableau.Columns));
        LpStatus status;
        do
        {
            status = tableau.Solve(cutoff, PivotsBetweenLooks);
        }
        while (status == LpStatus.OutOfPivots && tableau.Pivots < last && !Stop.IsCancellationRequested);

        return status;
    }

    private void CountWork(Tableau source, int pivots) =>
        Balance.AddOtherWork((pivots + 3) * (100 + (source.Rows * (4 + (0.12 * source.Columns)))));

    private void Rebuild(Basis basis)
    {
        Fill(basis.Cuts);
        if (!tableau.Restore(basis.TightCuts, basis.BasicVariables))
        {
            Fill(basis.Cuts);
        }

        CountWork(tableau, tableau.Pivots);
    }

    private void Fill(StoredCut[] all)
    {
        tableau.Reset(Profits, Loaded);
        cuts.Clear();
        Array.ForEach(all, Add);
    }

    private double Prove(Tableau source, LpStatus status, double[] reduced)
    {
        if (status == LpStatus.Infeasible)
        {
            // The blocked row is a sum of cuts that no point of the box satisfies.
            var blocked = new DualSum([], reduced);
            if (source.LabelOf(source.BlockedRow) is < 0 and not Tableau.Leftover and int label)
            {
                blocked.Add(cuts[~label], 1);
            }

            AddTightCuts(ref blocked, source, cuts, source.Cells(source.BlockedRow));
            if (blocked.Over(Loaded) < 0)
            {
                return double.NegativeInfinity;
            }
        }

        var sum = new DualSum(Profits, reduced);
        AddTightCuts(ref sum, source, cuts, source.Costs);
        return sum.Over(Loaded);
    }
}
