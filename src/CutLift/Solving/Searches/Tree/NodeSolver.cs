using CutLift.Modeling;
using CutLift.Solving.Heuristics;
using CutLift.Solving.Relaxations;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>Bounds one node: propagates, solves the LP, fixes by reduced costs, and cuts while that pays.</summary>
internal sealed class NodeSolver : IDisposable
{
    /// <summary>Cutting goes on while a round closes this share of the node's gap.</summary>
    private const double LeastGain = 0.1, RootGain = 0.005;

    private const int MostRounds = 10, MostRootRounds = 100, PoolRounds = 3, CutsBetweenSolves = 4;

    /// <summary>Rows can narrow wide integer ranges by one unit a pass, for ever.</summary>
    private const int MostPasses = 200;

    /// <summary>A cut with more slack than this leaves the LP.</summary>
    private const double Room = 0.02;

    private readonly SolveContext context;
    private readonly LinearRows linear;
    private readonly NodeCuts cuts;
    private readonly IntegralPoints candidates;
    private bool holdsKnownSolution;

    // How far the LP's bound is behind that of a node from a record, which comes without its parent's cuts.
    private double lag;
    private bool isCold;

    /// <param name="model">A model with finite bounds, all of whose rows have handlers.</param>
    /// <param name="incumbent">Its best solution.</param>
    /// <param name="context">The solve.</param>
    /// <param name="known">The debug solution.</param>
    public NodeSolver(Model model, Incumbent incumbent, SolveContext context, KnownSolution? known = null)
        : this(model, new RowSet(model, model.Rows, context, ownsLp: true, known: known), null, incumbent, context)
    {
    }

    private NodeSolver(Model model, RowSet rows, LinearRows? shared, Incumbent incumbent, SolveContext context)
    {
        (Model, Rows, Incumbent, this.context) = (model, rows, incumbent, context);
        linear = shared ?? new LinearRows(new LinearProgram(model, incumbent, rows));
        Box = linear.Program.Bounds.Copy();
        Lp = Relaxation.For(linear, rows, context);
        cuts = new NodeCuts(rows, Lp, Box, usesPools: !context.Options.Without.HasFlag(Ingredients.Pools));
        candidates = new IntegralPoints(model, rows, incumbent);
    }

    public Model Model { get; }

    public RowSet Rows { get; }

    public Incumbent Incumbent { get; }

    public NodeLp Lp { get; }

    /// <summary>The node's bounds, with all that have been deduced.</summary>
    public Box Box { get; }

    /// <summary>The bounds before any branching. Work on a copy.</summary>
    public Box Widest => linear.Program.Bounds;

    /// <summary>No solution of the node that beats the incumbent has more profit than this.</summary>
    public double Bound { get; private set; }

    /// <summary>The bound of the last LP, to which its reduced profits belong.</summary>
    public double LpBound { get; private set; }

    public Guide Guide => new(Box, Lp.Point, Lp.ReducedProfits, Bound);

    /// <summary>A solver for another thread, which starts with this one's diagrams and cuts.</summary>
    public NodeSolver Fork()
    {
        var other = new NodeSolver(Model, Rows.Fork(), linear, Incumbent, context);
        other.cuts.CopyPools(cuts);
        return other;
    }

    public OpenNode Save() => new(Box.Save(), Lp.Save(), Bound);

    public void Load(OpenNode node)
    {
        Descend(node);
        Lp.Load(Box, node.Basis);
    }

    /// <summary>Moves to a child of the current node, whose LP goes on from this one's.</summary>
    public void Descend(OpenNode child)
    {
        Box.Load(child.Box);
        Bound = child.Bound;
        isCold = child.Step is null;
        holdsKnownSolution = Rows.Known?.IsIn(Box) == true;
    }

    /// <summary>Propagates and solves the LP. False if the node is closed.</summary>
    public bool Settle() => Checked(Propagate() && Resolve());

    /// <summary>Adds rounds of cuts until they close too little of the gap. False if the node is closed.</summary>
    /// <param name="atRoot">Whether to cut with the patience that a root deserves.</param>
    /// <param name="afterRound">Called after each round; false if it has closed the node.</param>
    public bool Cut(bool atRoot, Func<bool>? afterRound = null) => Checked(CutInRounds(atRoot, afterRound));

    /// <summary>Takes note that the node has been searched to its end by other means.</summary>
    public void Close() => Checked(isOpen: false);

    public void Dispose() => Lp.Dispose();

    /// <summary>In debug mode, a node must keep the known solution for as long as that beats the incumbent.</summary>
    private bool Checked(bool isOpen)
    {
        if (holdsKnownSolution && Rows.Known is KnownSolution known
            && Incumbent.ProfitOf(known.Point) > Math.Max(Incumbent.Cutoff, Incumbent.Profit) + Leeway
            && !(isOpen && known.IsIn(Box)))
        {
            throw KnownSolution.Lost(isOpen ? "a fixing from the LP" : "closing a node");
        }

        return isOpen;
    }

    /// <summary>What a solution may gain from the tolerance of rows with continuous columns.</summary>
    private double Leeway => Incumbent.HasSolution && Box.Fixings.Contains(Box.Continuous)
        ? (100 * Math.Min(Incumbent.Cutoff - Incumbent.Profit, 1e-7 * Math.Abs(Incumbent.Profit))) + 1e-6
        : 0;

    private bool CutInRounds(bool atRoot, Func<bool>? afterRound)
    {
        double first = Bound;
        for (int round = 0; !context.Stop.IsCancellationRequested; round++)
        {
            double before = Bound + lag;
            if (!CutFromPools() || !CutFromRows(atRoot, out bool found) || !TryIntegralPoint(found, out bool enforced)
                || afterRound?.Invoke() == false)
            {
                return false;
            }

            Lp.DropSlackCuts(Room);
            double gap = Incumbent.HasSolution
                ? Bound - Incumbent.Cutoff
                : Math.Max(first - Bound, 0.05 * Math.Abs(Bound));
            bool stalled = before - (Bound + lag) <= (atRoot ? RootGain : LeastGain) * gap;
            if (!(found || enforced) || (stalled && !enforced)
                || round >= (atRoot || lag > 0 ? MostRootRounds : MostRounds))
            {
                break;
            }
        }

        return true;
    }

    private bool Propagate()
    {
        for (int pass = 0; pass == 0 || (Box.Narrowed.Count > 0 && pass < MostPasses); pass++)
        {
            Box.Narrowed.Clear();
            if (!Rows.Propagate(Box) || !linear.Program.PropagateProducts(Box))
            {
                Bound = double.NegativeInfinity;
                return false;
            }

            Rows.Balance.AddAside(3 * linear.NonZeros);
        }

        Lp.Follow(Box);
        return true;
    }

    /// <summary>Solves the LP, and goes on while its reduced profits narrow the box.</summary>
    private bool Resolve()
    {
        while (SolveLp())
        {
            if (!Box.HasChoice)
            {
                return SettleLeaf();
            }

            if (!ReducedCostFixing.Apply(Box, Lp.ReducedProfits, LpBound - Incumbent.Cutoff))
            {
                return true;
            }

            if (!Propagate())
            {
                break;
            }
        }

        return false;
    }

    private bool SolveLp()
    {
        LpBound = Lp.Solve(Incumbent.Cutoff);
        Bound = Math.Min(Bound, LpBound);
        lag = isCold && double.IsFinite(LpBound) ? LpBound - Bound : 0;
        return Incumbent.MayBeBeaten(Bound);
    }

    private bool CutFromPools()
    {
        for (int round = 0; round < PoolRounds && cuts.FromPools(); round++)
        {
            if (!Resolve())
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>One cut from each row. An LP that is cheap beside a cut is solved again after every few.</summary>
    private bool CutFromRows(bool atRoot, out bool found)
    {
        int waiting = 0, batch = Lp.IsQuick ? Math.Max(CutsBetweenSolves, cuts.Turns / 50) : int.MaxValue;
        found = false;
        for (int turn = 0; turn < cuts.Turns; turn++)
        {
            if (cuts.FromNextRow(atRoot))
            {
                found = true;
                waiting = (waiting + 1) % batch;
                if (waiting == 0 && !Resolve())
                {
                    return false;
                }
            }
        }

        return waiting == 0 || Resolve();
    }

    /// <summary>Where the LP's point is integral, keeps it if it is feasible and cuts it off if not.</summary>
    private bool TryIntegralPoint(bool isStillCut, out bool enforced)
    {
        enforced = false;
        if (!candidates.IsIntegral(Lp.Point, Box))
        {
            return true;
        }

        // A continuous value from the LP is believed only once no row has a cut against it.
        enforced = cuts.HoldContinuous();
        if ((candidates.NeedNoLp || !enforced) && candidates.Try(Lp.Point, Box) is >= 0 and int row && !isStillCut)
        {
            enforced |= cuts.Exclude(row, candidates.Point);
        }

        return Resolve();
    }

    /// <summary>Finds the best point of a node whose integers are all fixed. True if a stop leaves it open.</summary>
    private bool SettleLeaf()
    {
        if (candidates.NeedNoLp)
        {
            candidates.Try(Lp.Point, Box);
            return false;
        }

        for (int round = 0; round < MostRounds && Lp.IsOptimal && cuts.HoldContinuous(); round++)
        {
            if (!SolveLp())
            {
                return false;
            }
        }

        bool isSettled = Lp.IsOptimal && candidates.Try(Lp.Point, Box) < 0 && Bound <= Incumbent.Cutoff + Leeway;
        return !isSettled && (context.Stop.IsCancellationRequested ? true : throw new LeafTroubleException());
    }
}
