using CutLift.Modeling;
using CutLift.Solving.Presolve;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>
/// Our own search: branch and cut, which starts again on what is left whenever the root has fixed most columns. Its
/// open nodes are parts already.
/// </summary>
internal sealed class TreeSearch : IPartSearch
{
    /// <summary>Subtrees differ much in size, which more in a part even out, at the price of a longer split.</summary>
    private const int NodesInPart = 2;

    /// <summary>A smaller model gains too little from a restart to pay for a new root.</summary>
    private const int FewestToRestart = 200;

    // A young tree is given up if no more than half the columns are left, and an older one at a fifth.
    private const int YoungNodes = 500;
    private const double LeftWhenYoung = 0.5, LeftWhenOld = 0.2;

    /// <summary>
    /// More parts than this are the open nodes of a tree of ours, which SCIP would take far too long over.
    /// </summary>
    private const int MostPartsToGiveUp = 32;

    private readonly Model model;
    private readonly SolveContext context;
    private readonly Incumbent incumbent;
    private BranchAndCut tree;
    private Restriction? restriction;
    private double? rootBound;
    private bool? isHeldByLinearRows;
    private long nodesAtRestart;

    // The cutoff at which a restart was last considered, and the box if it was found worthwhile.
    private double judged = double.NaN;
    private Box? left;

    public TreeSearch(Model model, SolveContext context)
    {
        (this.model, this.context) = (model, context);
        incumbent = new Incumbent(model, context.Start);
        tree = new BranchAndCut(model, incumbent, context, context.KnownSolution, nodesAtRestart = context.NodesBefore);
    }

    public double[]? Solution => incumbent.Solution;

    /// <summary>The threads share out the nodes of a single part.</summary>
    public int OwnersAtOnce => 1;

    /// <summary>A pause saves the open nodes, so no split is needed.</summary>
    public int UsualParts => 1;

    /// <summary>It gives up on a model that is hard for its linear rows, or too uneven for its proofs.</summary>
    public bool HasGivenUp { get; private set; }

    /// <summary>The work of the first thread since the last restart, in steps of about a nanosecond.</summary>
    public double Work => tree.Work;

    private Model Searched => restriction?.Model ?? model;

    /// <summary>Why this search cannot take a model, or null if it can.</summary>
    public static string? Obstacle(Model model)
    {
        // A proof needs a finite box, and the error of a reduced profit grows with its width.
        const double Widest = 1e7;
        return model.Variables.FirstOrDefault(v => !(Math.Max(-v.Lower, v.Upper) <= Widest)) is Variable wide
                ? $"variable '{wide.Name}' has no bounds of ordinary size"
            : !QuadraticHandler.AreOfBinaries(model, model.Objective.Products)
                ? "the objective multiplies variables that are not binary"
            : model.Rows.FirstOrDefault(row => !RowKinds.Cover(model, row)) is Row row
                ? $"row '{row.Name}' has a continuous variable under its root, or a product that is not of binaries"
            : null;
    }

    public void Offer(double[] solution) => incumbent.Offer(solution);

    public SearchOutcome Split(IReadOnlyList<Part> parts, int count) =>
        Run(parts, open => open >= NodesInPart * count, spread: true);

    public SearchOutcome Run(IReadOnlyList<Part> parts, Func<bool>? pauseWhen) =>
        Run(parts, _ => pauseWhen?.Invoke() == true, spread: false);

    /// <summary>A pause costs only the writing of the open nodes.</summary>
    public TimeSpan TimeBetweenPauses(TimeSpan elapsed) =>
        TimeSpan.FromSeconds(Math.Clamp(elapsed.TotalSeconds / 2, 2, 60));

    public void Dispose() => tree.Dispose();

    private SearchOutcome Run(IReadOnlyList<Part> parts, Func<int, bool> pauseWhen, bool spread)
    {
        try
        {
            return RunWithRestarts(parts, pauseWhen, spread);
        }
        catch (LeafTroubleException trouble)
        {
            // A big M and generous bounds leave more room for rounding in a proof than a leaf can spare.
            context.Note(trouble.Message);
            HasGivenUp = true;
            double? bound = incumbent.Scale.ToModel(Math.Max(tree.Bound, incumbent.Profit));
            SolveStatus status = context.Stop.IsCancellationRequested ? context.StopReason : SolveStatus.Interrupted;
            return new SearchOutcome(status, Solution, bound, rootBound, tree.Nodes) { Open = parts };
        }
    }

    private SearchOutcome RunWithRestarts(IReadOnlyList<Part> parts, Func<int, bool> pauseWhen, bool spread)
    {
        // Only a root of the whole model speaks for all of it.
        bool mayRestart = parts is [{ IsWhole: true }] && tree.Nodes == context.NodesBefore;
        isHeldByLinearRows ??= parts.Count > MostPartsToGiveUp ? false : null;
        while (true)
        {
            IEnumerable<Part> inner = restriction is null ? parts : parts.Select(restriction.Project).OfType<Part>();
            SearchOutcome outcome =
                tree.Run(inner, open => GivesUp() || (mayRestart && WantsRestart()) || pauseWhen(open), spread);
            rootBound ??= tree.Root is CutRoot root ? incumbent.Scale.ToModelAsIs(root.Node.Bound) : null;
            if (left is null || outcome.Status != SolveStatus.Interrupted || context.Stop.IsCancellationRequested)
            {
                left = null;
                IEnumerable<Part>? open = restriction is null
                    ? outcome.Open
                    : outcome.Open?.Select(restriction.Restore);
                return outcome with { Solution = Solution, RootBound = rootBound, Open = open };
            }

            Restart(left);
            parts = [Part.Whole with { Bound = outcome.Bound }];
        }
    }

    private bool GivesUp() =>
        HasGivenUp = (isHeldByLinearRows ??= restriction is null ? tree.IsHeldByLinearRows : false) == true;

    private bool WantsRestart()
    {
        int columns = Searched.Variables.Count;
        if (tree.Root is CutRoot root && judged != incumbent.Cutoff && columns >= FewestToRestart)
        {
            judged = incumbent.Cutoff;
            Box box = root.BoxAbove(judged);
            int open = Enumerable.Range(0, columns).Count(j => box.IsOpen(j) || !box.IsIntegral(j));
            double share = tree.Nodes - nodesAtRestart <= YoungNodes ? LeftWhenYoung : LeftWhenOld;
            left = open <= share * columns && Restriction.Suits(model) ? box : null;
        }

        return left is not null;
    }

    private void Restart(Box inner)
    {
        Part fixings = inner.ToPart(Searched, null);
        var box = new Box(model);
        box.Narrow(restriction?.Restore(fixings) ?? fixings);
        restriction = new Restriction(model, box);
        context.Note(
            $"Starting again on the {restriction.Model.Variables.Count - 1} variables that the root has left.");
        KnownSolution? known = context.KnownSolution;
        known = known?.IsIn(box) == true ? new KnownSolution(restriction.Project(known.Point)) : null;
        nodesAtRestart = tree.Nodes;
        tree.Dispose();
        tree = new BranchAndCut(restriction.Model, incumbent.Within(restriction), context, known, nodesAtRestart);
        judged = double.NaN;
        left = null;
    }
}
