using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Dense;

/// <summary>A node of the dense search.</summary>
/// <param name="Fixings">The entry of each column, as in a <see cref="Box"/>.</param>
/// <param name="Bound">Its bound on profits.</param>
/// <param name="Multipliers">Those of a node above it, if any.</param>
internal sealed record DenseNode(sbyte[] Fixings, double Bound, Multipliers? Multipliers);

/// <summary>
/// One thread's work on a node: solve for the multipliers, look for solutions, and then enumerate the ellipsoid if that
/// is quicker than solving again in two children.
/// </summary>
internal sealed class DenseWorker
{
    // The first sharpness makes for the fewest points to enumerate, and the second for a bound near the least.
    private const double Blunt = 2, Sharp = 16;

    // The steps of a beam search and of an enumeration, for each multiplication in a step of Newton's method.
    private const double NarrowBeam = 0.006, WideBeam = 0.02, Enumeration = 0.2;

    /// <summary>A node is bounded again after a better solution, since the multipliers depend on the cutoff.</summary>
    private const int MostRounds = 6;

    private readonly LiftedModel lifted;
    private readonly Incumbent incumbent;
    private readonly SolveContext context;
    private readonly NodeForms forms;
    private readonly DualBound dual;
    private readonly Ellipsoid ellipsoid = new();
    private readonly Enumerator enumerator;
    private readonly Random random;

    public DenseWorker(LiftedModel lifted, Incumbent incumbent, SolveContext context)
    {
        this.lifted = lifted;
        this.incumbent = incumbent;
        this.context = context;
        forms = new NodeForms(lifted);
        dual = new DualBound(forms, context.Stop);
        enumerator = new Enumerator(ellipsoid, forms, Propose, context.Stop);
        random = new Random(context.Options.Seed);
    }

    /// <summary>The estimated steps of enumerating the node that was last bounded.</summary>
    public double Steps { get; private set; }

    /// <summary>The root with a better bound and its multipliers, after a look for better solutions.</summary>
    public DenseNode BoundRoot(DenseNode node) => Bound(node, Blunt, NarrowBeam, isRoot: true);

    /// <summary>
    /// The same at more cost, for a bound near the least. The node keeps the multipliers that it had.
    /// </summary>
    public DenseNode BoundSharply(DenseNode node) =>
        node with { Bound = Bound(node, Sharp, WideBeam, isRoot: true).Bound };

    /// <summary>Nodes that between them hold every better solution of this one.</summary>
    public DenseNode[] Process(DenseNode node)
    {
        DenseNode[] children = ChildrenOf(node);
        CheckKnownSolution(node, children);
        return children;
    }

    /// <exception cref="SolverException">The node holds the debug solution, and no child does.</exception>
    public void CheckKnownSolution(DenseNode node, DenseNode[] children)
    {
        if (context.KnownSolution is KnownSolution known && Holds(node, known.Point))
        {
            double[] point = [.. known.Point];
            lifted.Head?.Complete(lifted.Model, point);
            double profit = incumbent.ProfitOf(point);
            if (incumbent.MayBeBeaten(profit)
                && !children.Any(child => Holds(child, point) && child.Bound >= profit - 1e-9))
            {
                throw KnownSolution.Lost("the semidefinite bound");
            }
        }
    }

    private static DenseNode Closed(DenseNode node) => node with { Bound = double.NegativeInfinity };

    private static bool Holds(DenseNode node, double[] point) =>
        node.Fixings.Index().All(entry => entry.Item is not (0 or 1) || entry.Item == point[entry.Index]);

    private static DenseNode[] Branch(DenseNode node, int column) => [Fixed(node, column, 0), Fixed(node, column, 1)];

    private static DenseNode Fixed(DenseNode node, int column, sbyte value)
    {
        sbyte[] fixings = [.. node.Fixings];
        fixings[column] = value;
        return node with { Fixings = fixings };
    }

    private DenseNode Bound(DenseNode node, double sharpness, double effort, bool isRoot)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            Steps = double.PositiveInfinity;
            forms.Load(node.Fixings);
            if (!dual.Start(node.Multipliers))
            {
                break;
            }

            dual.Descend(sharpness, isFar: isRoot);
            if (dual.Top < forms.Threshold)
            {
                return Closed(node);
            }

            if (!ellipsoid.Build(dual))
            {
                break;
            }

            if (ellipsoid.Bound < forms.Threshold)
            {
                return Closed(node);
            }

            double before = incumbent.Profit;
            node = new DenseNode(
                node.Fixings, Math.Min(node.Bound, forms.Goal.ProfitBound(ellipsoid.Bound)), dual.Save(lifted.Size));
            if (!context.Options.Without.HasFlag(Ingredients.Heuristics))
            {
                enumerator.ProposeBest((int)Math.Clamp(effort * dual.StepWork / forms.Size, 32, 20_000));
            }

            Steps = enumerator.EstimateSteps(random);
            if (incumbent.Profit == before || context.Stop.IsCancellationRequested)
            {
                break;
            }
        }

        return node;
    }

    private DenseNode[] ChildrenOf(DenseNode node)
    {
        if (!node.Fixings.Contains(Domain.Free))
        {
            Propose(Array.ConvertAll(node.Fixings, entry => entry == 1 ? 1.0 : 0));
            return [];
        }

        node = Bound(node, Blunt, NarrowBeam, isRoot: false);
        if (!incumbent.MayBeBeaten(node.Bound))
        {
            return [];
        }

        double budget = context.Options.DenseSteps ?? Enumeration * dual.StepWork;
        if (Steps <= budget && enumerator.Exhaust(4 * budget))
        {
            return [];
        }

        return context.Stop.IsCancellationRequested ? [node]
            : double.IsPositiveInfinity(Steps) ? Branch(node, Array.IndexOf(node.Fixings, Domain.Free))
            : FixAndBranch(node);
    }

    private DenseNode[] FixAndBranch(DenseNode node)
    {
        List<bool> forced = enumerator.ForcedLevels();
        for (int i = 0; i < forced.Count; i++)
        {
            node = Fixed(node, forms.Places[ellipsoid.Order[i + 1]] - 1, (sbyte)(forced[i] ? 1 : 0));
        }

        int[] free = ellipsoid.Order[(forced.Count + 1)..];
        return free.Length == 0 ? [node] : Branch(node, forms.Places[free.MaxBy(PlayOf)] - 1);
    }

    /// <summary>
    /// How little the multipliers have decided a sign: its variance in S⁻¹, once the first sign is set.
    /// </summary>
    private double PlayOf(int sign) =>
        dual.Inverse[sign][sign] - (dual.Inverse[0][sign] * dual.Inverse[0][sign] / dual.Inverse[0][0]);

    private void Propose(double[] point)
    {
        lifted.Head?.Complete(lifted.Model, point);
        if (incumbent.ProfitOf(point) > incumbent.Profit
            && lifted.Model.Rows.All(row => Feasibility.Violation(lifted.Model, row, point) == 0))
        {
            incumbent.Offer(point);
        }
    }
}
