using CutLift.Solving.State;

namespace CutLift.Solving.Relaxations;

/// <summary>
/// The LP of a node. A simplex only proposes multipliers; every bound and every proof of infeasibility is worked out
/// again as a <see cref="DualSum"/>, so that rounding can weaken a bound but never make it wrong. The model's linear
/// rows enter when a point violates them, and leave like cuts.
/// </summary>
internal abstract class NodeLp(LinearRows rows, WorkBalance balance, CancellationToken stop) : IDisposable
{
    private const double LeastViolation = 1e-6;
    private const int MostRounds = 1000;

    /// <summary>The point of the last solve.</summary>
    public double[] Point { get; } = new double[rows.Program.Profits.Length];

    /// <summary>What a unit of each variable adds to the last proved bound.</summary>
    public double[] ReducedProfits { get; } = new double[rows.Program.Profits.Length];

    /// <summary>The LP's value as the simplex has it: a guide, not a proof.</summary>
    public abstract double Estimate { get; }

    /// <summary>Whether the last solve reached a point that satisfies the cuts.</summary>
    public bool IsOptimal { get; protected set; }

    /// <summary>Whether a solve is so cheap that it pays after every few cuts, and for strong branching.</summary>
    public abstract bool IsQuick { get; }

    protected double[] Profits { get; } = rows.Program.Profits;

    /// <summary>The bounds that the simplex has.</summary>
    protected Box Loaded { get; } = rows.Program.Bounds.Copy();

    protected LinearRows Rows => rows;

    protected WorkBalance Balance => balance;

    protected CancellationToken Stop => stop;

    /// <summary>The linear rows that are not always in the LP.</summary>
    protected abstract List<StoredCut> Waiting { get; }

    public abstract void Load(Box box, Basis basis);

    public abstract Basis Save();

    public abstract void Add(StoredCut cut);

    /// <summary>Adds to the list the cuts and rows that have a multiplier in the last solve.</summary>
    public abstract void ListTightCuts(List<(StoredCut Cut, double Multiplier)> tight);

    public abstract void DropSlackCuts(double room);

    /// <summary>
    /// A few pivots of a child's LP, for strong branching: its estimate, or minus infinity if it is proved to be under
    /// the cutoff. An LP that is not quick knows no better than its own estimate.
    /// </summary>
    public virtual double Probe(int variable, double lower, double upper, double cutoff, int mostPivots) => Estimate;

    /// <summary>Takes in the bounds that have changed in the box.</summary>
    public void Follow(Box box)
    {
        (sbyte[] had, sbyte[] has) = (Loaded.Fixings, box.Fixings);
        for (int j = 0; j < had.Length; j++)
        {
            if (had[j] != has[j])
            {
                had[j] = has[j];
                OnNewBounds(j);
            }
        }

        foreach (int j in box.Integers)
        {
            if (Loaded.Lower(j) != box.Lower(j) || Loaded.Upper(j) != box.Upper(j))
            {
                Loaded.Set(j, box.Lower(j), box.Upper(j));
                OnNewBounds(j);
            }
        }
    }

    /// <summary>
    /// Solves, and gives a proved bound: minus infinity if there is no point, and under the cutoff if it stopped there.
    /// </summary>
    public double Solve(double cutoff)
    {
        double bound = SolveAsItIs(cutoff);
        for (int round = 0; round < MostRounds && IsOptimal && bound >= cutoff && AddViolatedRows(); round++)
        {
            bound = SolveAsItIs(cutoff);
        }

        return bound;
    }

    public virtual void Dispose()
    {
    }

    /// <summary>Solves with the rows that are in the LP, and sets the point and the reduced profits.</summary>
    protected abstract double SolveAsItIs(double cutoff);

    protected abstract void OnNewBounds(int variable);

    private bool AddViolatedRows()
    {
        bool added = false;
        foreach (StoredCut row in Waiting)
        {
            if (row.Violation(Point) > LeastViolation + (1e3 * row.Rounding))
            {
                Add(row);
                added = true;
            }
        }

        balance.AddAside(rows.NonZeros + (3.0 * Waiting.Count));
        IsOptimal &= !(added && stop.IsCancellationRequested);
        return added && IsOptimal;
    }
}
