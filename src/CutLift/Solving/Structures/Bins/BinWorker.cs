using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Bins;

/// <summary>An open node: its fixings, a bound on its profits, and its parent's best patterns and prices.</summary>
internal sealed record BinNode(Fixing[] Fixings, double Bound, Pattern[]? Patterns = null, double[]? Prices = null);

/// <summary>One thread's work on nodes: bound, round, branch, and give the heuristics their share.</summary>
internal sealed class BinWorker
{
    /// <summary>The dense master grows too slow beyond this many rows.</summary>
    private const int MostRows = 2500;

    private const double WorkInNode = 2e10, WorkInDiveStep = 1e8;

    /// <summary>The work on dives that each unit of work on bounds pays for.</summary>
    private const double DiveShare = 0.15;

    private readonly BinModel model;
    private readonly Incumbent incumbent;
    private readonly SolveContext context;
    private readonly Effort onBounds, onDives, onAnnealing;
    private readonly Packings packings;
    private readonly PackingHeuristic heuristic;
    private readonly ColumnGeneration generation, diving;
    private readonly BinBrancher brancher;
    private readonly double annealingShare;
    private Pattern[] lastPatterns = [];
    private bool hasStarted;

    public BinWorker(BinModel model, Incumbent incumbent, SolveContext context, int number)
    {
        (this.model, this.incumbent, this.context) = (model, incumbent, context);
        onBounds = new Effort(context.Stop);
        onDives = new Effort(context.Stop);
        onAnnealing = new Effort(context.Stop);
        var random = new Random(unchecked(context.Options.Seed + (7919 * number)));
        packings = new Packings(model, incumbent, onAnnealing, random);
        heuristic = new PackingHeuristic(model, incumbent, packings, onAnnealing, random);
        generation = new ColumnGeneration(model, incumbent, onBounds);
        diving = new ColumnGeneration(model, incumbent, onDives);
        brancher = new BinBrancher(model);

        // Where only bins count, the bound is mostly right from the start, and a packing is what is missing.
        annealingShare = model.CountsOnlyBins ? Math.Max(0.5, model.Items / 100.0) : 0.15;
    }

    /// <summary>Whether the bounds of this search are no match for the model.</summary>
    public bool IsOutmatched { get; private set; }

    /// <summary>How many better packings the side rows have turned down.</summary>
    public int Refusals => packings.Refusals;

    public TimeSpan HeuristicTime { get; set; }

    private bool UsesHeuristics => !context.Options.Without.HasFlag(Ingredients.Heuristics);

    /// <summary>The nodes that take this one's place: none, its children, or itself if the search must end.</summary>
    /// <param name="node">The node.</param>
    /// <param name="goesOn">Hears of the node's bound now and then, and says whether the search goes on.</param>
    public BinNode[] Expand(BinNode node, Func<double, bool> goesOn)
    {
        if (Subproblem.Of(model, node.Fixings) is not Subproblem left)
        {
            return [];
        }

        double bound = Math.Min(node.Bound, generation.ProfitBound(left.Cost - (1e-12 * Math.Abs(left.Cost))));
        bool isTooLarge = left.Free.Count + left.Groups.Count > MostRows;
        if (!Anneal(bound, goesOn, headStart: isTooLarge ? WorkInNode : 0) || isTooLarge)
        {
            IsOutmatched |= isTooLarge;
            return Kept(node with { Bound = bound });
        }

        Master master = generation.Open(left, node.Patterns ?? [.. lastPatterns, .. PatternsOfBest()]);
        double[]? prices = node.Prices ?? generation.Center;
        bound = generation.Run(master, prices, bound, WorkInNode, known => Anneal(known, goesOn));
        if (!goesOn(bound) || !incumbent.MayBeBeaten(bound))
        {
            return Kept(node with { Bound = bound });
        }

        // Our own tree is better off with a few large bins, unless they are equal.
        IsOutmatched |= !generation.HasConverged && !model.HasEqualBins;
        List<Usage> solution = master.Solution();
        Pattern[] patterns = lastPatterns = master.BestPatterns();
        Round(left, solution);
        Fixing[][] children = brancher.Branch(left, solution);
        if (UsesHeuristics && onDives.Total <= DiveShare * onBounds.Total)
        {
            Dive(node.Fixings, master, bound, () => goesOn(bound));
        }

        var child = new BinNode([], bound, patterns, generation.Center);
        return [.. children.SelectMany(more => Kept(child with { Fixings = [.. node.Fixings, .. more] }))];
    }

    private BinNode[] Kept(BinNode node) => incumbent.MayBeBeaten(node.Bound) ? [node] : [];

    private IEnumerable<Pattern> PatternsOfBest() => incumbent.Solution is double[] best
        ? model.ContentsOf(model.PackingOf(best)).Select((items, k) => new Pattern(k, items))
        : [];

    /// <summary>Lets annealing catch up with its share. False if the node needs no more work.</summary>
    private bool Anneal(double bound, Func<double, bool> goesOn, double headStart = 0)
    {
        double due = headStart + (annealingShare * (onBounds.Total + (2e3 * model.Items * model.Items)));
        while (incumbent.MayBeBeaten(bound) && goesOn(bound))
        {
            if (!UsesHeuristics || onAnnealing.Total >= due)
            {
                return true;
            }

            TimeSpan began = context.Elapsed;
            (hasStarted ? heuristic.Improve : (Action)heuristic.FirstFit)();
            hasStarted = true;
            onAnnealing.Add(1e4 + (20.0 * model.Items * model.Bins.Length));
            HeuristicTime += context.Elapsed - began;
        }

        return false;
    }

    /// <summary>Offers the packing that the LP's solution is, if it is one.</summary>
    private void Round(Subproblem left, List<Usage> solution)
    {
        int[] packing = [.. left.Packing];
        foreach ((int k, int[] items) in Dealt(solution.Where(usage => usage.Share > 0.501)))
        {
            Array.ForEach(items, item => packing[item] = k);
        }

        packings.Offer(packing, left.Fixings);
    }

    /// <summary>Gives each pattern a bin of its group, and each item to the first pattern that has it.</summary>
    private static IEnumerable<Pattern> Dealt(IEnumerable<Usage> usages)
    {
        var seen = new HashSet<int>();
        return usages.GroupBy(usage => usage.Group).SelectMany(group => group.Zip(
            Enumerable.Reverse(group.Key.Members), (usage, k) => new Pattern(k, Array.FindAll(usage.Items, seen.Add))));
    }

    /// <summary>
    /// Fixes the patterns that the LP uses most and generates columns again, for as long as there is hope.
    /// </summary>
    private void Dive(Fixing[] fixings, Master master, double bound, Func<bool> goesOn)
    {
        double[]? prices = generation.Center;
        while (incumbent.MayBeBeaten(bound) && goesOn() && master.Solution() is [_, ..] solution)
        {
            Round(master.Left, solution);
            IEnumerable<Usage> firm = solution.OrderByDescending(usage => usage.Share)
                .Where((usage, at) => at == 0 || usage.Share > 0.99);
            fixings = [.. fixings, .. Dealt(firm).SelectMany(
                pattern => pattern.Items, (pattern, item) => new Fixing(model.Bins[pattern.Bin].Columns[item], true))];
            if (Subproblem.Of(model, fixings) is not Subproblem left)
            {
                return;
            }

            master = diving.Open(left, master.BestPatterns());
            bound = diving.Run(master, prices, bound, WorkInDiveStep, _ => !onDives.MustStop);
            prices = diving.Center;
        }

        Round(master.Left, master.Solution());
    }
}
