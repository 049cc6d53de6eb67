using System.Runtime.CompilerServices;
using CutLift.Diagrams.Exact;
using CutLift.Solving.Rows;

namespace CutLift.Solving.Relaxations;

/// <summary>
/// The LP of a node. The tableau only proposes multipliers; every bound and every proof of infeasibility is worked
/// out again from the cuts themselves, so that rounding in the simplex can weaken a bound but never make it wrong.
/// </summary>
internal sealed class NodeLp(double[] profits, WorkBalance balance)
{
    private const int PivotsBetweenRebuilds = 2000;

    private readonly Tableau tableau = new(profits.Length), trial = new(profits.Length);
    private readonly List<StoredCut> cuts = [];
    private readonly double[] scratch = new double[profits.Length];
    private readonly sbyte[] loaded = new sbyte[profits.Length];

    /// <summary>The point of the last solve.</summary>
    public double[] Point { get; } = new double[profits.Length];

    /// <summary>What a unit of each variable adds to the last proved bound.</summary>
    public double[] ReducedProfits { get; } = new double[profits.Length];

    /// <summary>The LP's value as the tableau has it: a guide, not a proof.</summary>
    public double Estimate => tableau.Objective;

    /// <summary>Whether the last solve reached a point that satisfies the cuts.</summary>
    public bool IsOptimal { get; private set; }

    public void Load(ReadOnlySpan<sbyte> domain, Basis basis)
    {
        // A basic variable that has been fixed since is still needed to get back to the basis.
        domain.CopyTo(loaded);
        foreach (int variable in basis.BasicVariables)
        {
            loaded[variable] = Domain.Free;
        }

        Fill(basis.Cuts);
        if (!tableau.Restore(basis.TightCuts, basis.BasicVariables))
        {
            Fill(basis.Cuts);
        }

        CountWork(tableau, tableau.Pivots);
        Follow(domain);
    }

    public Basis Save()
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

    /// <summary>Takes in the fixings that the domain has gained.</summary>
    public void Follow(ReadOnlySpan<sbyte> domain)
    {
        for (int variable = 0; variable < loaded.Length; variable++)
        {
            if (loaded[variable] != domain[variable])
            {
                loaded[variable] = domain[variable];
                tableau.Fix(variable, domain[variable] == 1);
            }
        }
    }

    public void Add(StoredCut cut)
    {
        tableau.AddRow(cut, cuts.Count);
        cuts.Add(cut);
    }

    /// <summary>Adds to each row the multipliers of its tight cuts.</summary>
    public void AddRowPrices(Span<double> prices)
    {
        for (int column = 0; column < tableau.Columns; column++)
        {
            if (tableau.ColumnLabels[column] is < 0 and int label)
            {
                prices[cuts[~label].Row] += tableau.Costs[column];
            }
        }
    }

    public void DropSlackCuts(double room) => tableau.DropSlackRows(room);

    /// <summary>
    /// Solves, and gives a proved bound: minus infinity if there is no point, and under the cutoff if it stopped there.
    /// </summary>
    public double Solve(double cutoff)
    {
        int before = tableau.Pivots, mostPivots = 200 + (10 * (tableau.Rows + tableau.Columns));
        LpStatus status = tableau.Solve(cutoff, mostPivots);
        double bound = Prove(tableau, status, ReducedProfits);
        if (status == LpStatus.BelowCutoff && bound >= cutoff)
        {
            status = tableau.Solve(double.NegativeInfinity, mostPivots);
            bound = Prove(tableau, status, ReducedProfits);
        }

        CountWork(tableau, tableau.Pivots - before);
        IsOptimal = status == LpStatus.Optimal;
        tableau.ReadPoint(Point);
        if (IsOptimal && tableau.Pivots > PivotsBetweenRebuilds + tableau.Rows)
        {
            Load(loaded, Save());
        }

        return bound;
    }

    /// <summary>
    /// A few pivots of a child's LP, for strong branching: its estimate, or minus infinity if it is proved to be under
    /// the cutoff.
    /// </summary>
    public double Probe(int variable, bool one, double cutoff, int mostPivots)
    {
        trial.CopyFrom(tableau);
        trial.Fix(variable, one);
        LpStatus status = trial.Solve(cutoff, mostPivots);
        CountWork(trial, trial.Pivots - tableau.Pivots);
        if (status is LpStatus.Optimal or LpStatus.OutOfPivots)
        {
            return trial.Objective;
        }

        loaded[variable] = one ? (sbyte)1 : (sbyte)0;
        double bound = Prove(trial, status, scratch);
        loaded[variable] = Domain.Free;
        return bound < cutoff ? double.NegativeInfinity : trial.Objective;
    }

    private void CountWork(Tableau source, int pivots) =>
        balance.AddOtherWork((pivots + 3) * (100 + (source.Rows * (4 + (0.12 * source.Columns)))));

    private void Fill(StoredCut[] all)
    {
        tableau.Reset(profits, loaded);
        cuts.Clear();
        Array.ForEach(all, Add);
    }

    private double Prove(Tableau source, LpStatus status, double[] reduced)
    {
        if (status == LpStatus.Infeasible)
        {
            // The blocked row is a sum of cuts that no point of the box satisfies.
            Array.Clear(reduced);
            int label = source.LabelOf(source.BlockedRow);
            double own = label is < 0 and not Tableau.Leftover ? Subtract(cuts[~label], 1, reduced) : 0;
            if (own + Lagrangian(source, source.Cells(source.BlockedRow), reduced) < 0)
            {
                return double.NegativeInfinity;
            }
        }

        profits.CopyTo(reduced, 0);
        double bound = Lagrangian(source, source.Costs, reduced);
        return double.IsNaN(bound) ? double.PositiveInfinity : bound;
    }

    /// <summary>
    /// For any multipliers y ≥ 0, no point that satisfies the cuts has a value above
    /// <c>y·b + max (reduced − yA)·x</c> over the box. Leaves <c>reduced − yA</c> in its place.
    /// </summary>
    private double Lagrangian(Tableau source, ReadOnlySpan<double> multipliers, double[] reduced)
    {
        double bound = 0;
        ReadOnlySpan<int> labels = source.ColumnLabels;
        for (int column = 0; column < labels.Length; column++)
        {
            if (labels[column] < 0 && multipliers[column] > 0)
            {
                bound += Subtract(cuts[~labels[column]], multipliers[column], reduced);
            }
        }

        for (int variable = 0; variable < reduced.Length; variable++)
        {
            sbyte state = loaded[variable];
            bound += state == Domain.Free ? double.MaxNative(0, reduced[variable]) : state * reduced[variable];
        }

        return bound;
    }

    /// <summary>
    /// Subtracts a multiple of a cut, and gives that of its right side, with room for the rounding of both.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Subtract(StoredCut cut, double multiplier, double[] reduced)
    {
        (int[] variables, double[] coefficients) = (cut.Variables, cut.Coefficients);
        for (int i = 0; i < variables.Length; i++)
        {
            reduced[variables[i]] -= multiplier * coefficients[i];
        }

        return multiplier * (cut.RightSide + cut.Rounding);
    }
}
