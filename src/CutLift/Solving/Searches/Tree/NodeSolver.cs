using CutLift.Cuts.Fast;
using CutLift.Diagrams.Exact;
using CutLift.Solving.Relaxations;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>Bounds one node: propagates, solves the LP, fixes by reduced costs, and cuts while that pays.</summary>
internal sealed class NodeSolver
{
    /// <summary>Cutting goes on while a round closes this share of the node's gap.</summary>
    private const double LeastGain = 0.1, RootGain = 0.005;

    private const int MostRounds = 10, PoolRounds = 3, CutsBetweenSolves = 4;

    /// <summary>A cut with more slack than this leaves the LP.</summary>
    private const double Room = 0.02;

    /// <summary>A pooled cut returns to the LP if the point lies this far beyond it.</summary>
    private const float PoolDistance = 0.01f;

    private readonly DiagramRows rows;
    private readonly Incumbent incumbent;
    private readonly SolveContext context;
    private readonly CutPool[] pools;
    private readonly CutBuffer cut = new();
    private readonly List<int> newlyFixed = [];
    private readonly double[] rounded;
    private readonly int poolRounds;
    private int nextRow;
    private bool holdsKnownSolution;

    // How far the LP's bound is behind that of a node from a record, which comes without its parent's cuts.
    private double lag;
    private bool isCold;

    public NodeSolver(DiagramRows rows, Incumbent incumbent, SolveContext context)
    {
        int variables = incumbent.Profits.Length;
        (this.rows, this.incumbent, this.context) = (rows, incumbent, context);
        Lp = new NodeLp(incumbent.Profits, rows.Balance);
        (Fixings, rounded) = (new sbyte[variables], new double[variables]);
        poolRounds = context.Options.Without.HasFlag(Ingredients.Pools) ? 0 : PoolRounds;
        int[] scratch = new int[variables];
        pools = new CutPool[rows.Count];
        for (int row = 0; row < pools.Length; row++)
        {
            pools[row] = new CutPool(rows[row], scratch);
        }
    }

    public DiagramRows Rows => rows;

    public NodeLp Lp { get; }

    /// <summary>The node's fixings, with all that have been deduced.</summary>
    public sbyte[] Fixings { get; }

    /// <summary>No solution of the node that beats the incumbent has more profit than this.</summary>
    public double Bound { get; private set; }

    /// <summary>A solver for another thread, which starts with this one's diagrams and cuts.</summary>
    public NodeSolver Fork()
    {
        var other = new NodeSolver(rows.Fork(), incumbent, context);
        for (int row = 0; row < pools.Length; row++)
        {
            other.pools[row].CopyFrom(pools[row]);
        }

        return other;
    }

    public void Load(OpenNode node)
    {
        Lp.Load(node.Fixings, node.Basis);
        Descend(node);
    }

    /// <summary>Moves to a child of the current node, whose LP goes on from this one's.</summary>
    public void Descend(OpenNode child)
    {
        child.Fixings.CopyTo(Fixings, 0);
        isCold = child.Step is null;
        (Bound, holdsKnownSolution) = (child.Bound, context.KnownSolution?.IsIn(Fixings) == true);
    }

    /// <summary>Takes in a forced value.</summary>
    public void Fix(int variable, bool one) => Fixings[variable] = one ? (sbyte)1 : (sbyte)0;

    /// <summary>Propagates and solves the LP. False if the node is closed.</summary>
    public bool Settle() => Checked(Propagate() && Resolve());

    /// <summary>Adds rounds of cuts until they close too little of the gap. False if the node is closed.</summary>
    public bool Cut(bool atRoot) => Checked(CutInRounds(atRoot));

    /// <summary>In debug mode, a node must keep the known solution for as long as that beats the incumbent.</summary>
    private bool Checked(bool isOpen)
    {
        if (holdsKnownSolution && context.KnownSolution is KnownSolution known
            && incumbent.ProfitOf(known.Point) > Math.Max(incumbent.Cutoff, incumbent.Profit)
            && !(isOpen && known.IsIn(Fixings)))
        {
            throw KnownSolution.Lost(isOpen ? "a fixing from the LP" : "closing a node");
        }

        return isOpen;
    }

    private bool CutInRounds(bool atRoot)
    {
        double first = Bound;
        for (int round = 0; !context.Stop.IsCancellationRequested; round++)
        {
            double before = Bound + lag;
            if (!CutFromPools() || !CutFromRows(atRoot, out int found) || !TryIntegralPoint(ref found))
            {
                return false;
            }

            Lp.DropSlackCuts(Room);
            double gap = incumbent.Solution is null
                ? Math.Max(first - Bound, 0.05 * Math.Abs(Bound))
                : Bound - incumbent.Cutoff;
            bool stalled = before - (Bound + lag) <= (atRoot ? RootGain : LeastGain) * gap
                || round >= (atRoot || lag > 0 ? 100 : MostRounds);
            if (found == 0 || stalled)
            {
                break;
            }
        }

        return true;
    }

    private bool Propagate()
    {
        do
        {
            newlyFixed.Clear();
            if (!rows.Propagate(Fixings, newlyFixed))
            {
                Bound = double.NegativeInfinity;
                return false;
            }
        }
        while (newlyFixed.Count > 0);

        Lp.Follow(Fixings);
        return true;
    }

    /// <summary>
    /// Solves the LP, and fixes each variable whose other value would take the bound under the cutoff.
    /// </summary>
    private bool Resolve()
    {
        while (true)
        {
            double proved = Lp.Solve(incumbent.Cutoff);
            Bound = Math.Min(Bound, proved);
            lag = isCold && double.IsFinite(proved) ? proved - Bound : 0;
            if (!incumbent.MayBeBeaten(Bound))
            {
                return false;
            }

            if (!Fixings.Contains(Domain.Free))
            {
                JudgeOnlyPoint();
                return false;
            }

            bool fixedAny = false;
            double room = proved - incumbent.Cutoff;
            for (int variable = 0; variable < Fixings.Length; variable++)
            {
                if (Math.Abs(Lp.ReducedProfits[variable]) > room && Fixings[variable] == Domain.Free)
                {
                    Fix(variable, Lp.ReducedProfits[variable] > 0);
                    fixedAny = true;
                }
            }

            if (!fixedAny || !Propagate())
            {
                return !fixedAny;
            }
        }
    }

    private bool CutFromPools()
    {
        for (int round = 0; round < poolRounds; round++)
        {
            int found = 0;
            for (int row = 0; row < pools.Length; row++)
            {
                if (pools[row].Deepest(Lp.Point, rows.FixingsOf(row), PoolDistance) is StoredCut known)
                {
                    Lp.Add(known);
                    found++;
                }
            }

            if (found == 0 || !Resolve())
            {
                return found == 0;
            }
        }

        return true;
    }

    /// <summary>One cut from each row. The LP is cheap beside a cut, so it is solved again after every few.</summary>
    private bool CutFromRows(bool atRoot, out int found)
    {
        found = 0;
        for (int turn = 0; turn < pools.Length; turn++)
        {
            int row = nextRow;
            nextRow = (row + 1) % pools.Length;
            if (rows.Separate(row, Fixings, Lp.Point, Lp.ReducedProfits, cut, atRoot))
            {
                Keep(row);
                if (++found % CutsBetweenSolves == 0 && !Resolve())
                {
                    return false;
                }
            }
        }

        return found % CutsBetweenSolves == 0 || Resolve();
    }

    private void Keep(int row)
    {
        var stored = new StoredCut(cut, row);
        Lp.Add(stored);
        pools[row].Add(stored, rows.FixingsOf(row));
    }

    /// <summary>Where the LP's point is integral, keeps it if it is feasible and cuts it off if not.</summary>
    private bool TryIntegralPoint(ref int found)
    {
        for (int variable = 0; variable < rounded.Length; variable++)
        {
            rounded[variable] = Lp.Point[variable] > 0.5 ? 1 : 0;
            if (!(Math.Abs(Lp.Point[variable] - rounded[variable]) <= 1e-6))
            {
                return true;
            }
        }

        int violated = rows.FirstViolated(rounded);
        if (violated < 0)
        {
            incumbent.Offer(rounded);
        }
        else if (found == 0)
        {
            rows.ExcludePoint(violated, Fixings, rounded, cut);
            Keep(violated);
            found++;
        }

        return Resolve();
    }

    private void JudgeOnlyPoint()
    {
        for (int variable = 0; variable < rounded.Length; variable++)
        {
            rounded[variable] = Fixings[variable];
        }

        if (rows.FirstViolated(rounded) < 0)
        {
            incumbent.Offer(rounded);
        }
    }
}
