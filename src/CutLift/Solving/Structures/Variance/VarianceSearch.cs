using CutLift.Modeling;
using CutLift.Solving.Heuristics;
using CutLift.Solving.Rows;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Variance;

/// <summary>
/// Solves a model with <see cref="OneVariance"/> by branching on that variance. The best point of a range's linear
/// model is a solution, or else the range is cut at that point's variance, where both new chords are exact. All of it
/// counts as a root: it ends with a proof, or gives up.
/// </summary>
internal sealed class VarianceSearch(Model model, OneVariance variance, SolveContext context) : IPartSearch
{
    /// <summary>The tree ends a narrower row at once.</summary>
    private const int FewestVariables = 30;

    private const double MostWork = 5e9;

    /// <summary>Solutions of the ranges come late, so after this much work one is constructed.</summary>
    private const double WorkWithoutSolution = 1e8;

    private readonly Incumbent incumbent = new(model, context.Start);
    private readonly Completion completion = new(model, new Incumbent(model), withIntegers: false);
    private readonly PriorityQueue<(double Low, double High), double> ranges = new(); // by falling bound
    private double work;
    private bool hasConstructed;

    /// <summary>A search that ends within this much work starts no second thread.</summary>
    public double WorkBeforeThreads { get; init; } = 1e7;

    public double[]? Solution => incumbent.Solution;

    public int OwnersAtOnce => 1;

    public int UsualParts => 1;

    public bool HasGivenUp { get; private set; }

    public static Route? RouteFor(Model model, SolveOptions options) =>
        OneVariance.Of(model, FewestVariables) is OneVariance found
        && new Completion(model, new Incumbent(model), withIntegers: false).IsExact
            ? new Route(
                "branching on the variance, since the model is linear but for one root of independent risks",
                context => new VarianceSearch(model, found, context))
            : null;

    public void Offer(double[] solution) => incumbent.Offer(solution);

    public SearchOutcome Split(IReadOnlyList<Part> parts, int count) => Run(parts, null);

    public TimeSpan TimeBetweenPauses(TimeSpan elapsed) => TimeSpan.FromMinutes(1);

    public SearchOutcome Run(IReadOnlyList<Part> parts, Func<bool>? pauseWhen)
    {
        // Any other parts are those of a tree, to which an earlier sitting has left the model.
        HasGivenUp = parts is not [{ IsWhole: true }];
        ranges.Enqueue(
            (variance.Least, variance.Most), -Merit.Best(parts.Select(part => incumbent.Scale.FromModel(part.Bound))));
        SolveStatus? limit = null;
        double? bound = null;
        while (ranges.TryPeek(out _, out double key) && incumbent.MayBeBeaten(-key))
        {
            bound = incumbent.Scale.ToModel(-key);
            context.Report(context.NodesBefore, incumbent.Value, bound);
            limit = context.LimitReached(0, incumbent.Value, bound) ?? (HasGivenUp ? SolveStatus.Interrupted : null);
            if (limit is not null)
            {
                var merit = new Merit(model.Sense);
                IEnumerable<Part> open = parts.Select(part => merit.Cap(part, merit.OfBound(bound)));
                return new SearchOutcome(limit.Value, Solution, bound, Nodes: context.NodesBefore) { Open = open };
            }

            SearchBestRanges(work < WorkBeforeThreads || context.Memory.IsTight ? 1 : context.Options.Threads);
            if (!incumbent.HasSolution && work > WorkWithoutSolution && !hasConstructed)
            {
                Construct();
            }
        }

        SolveStatus status = incumbent.HasSolution ? SolveStatus.Optimal : SolveStatus.Infeasible;
        return new SearchOutcome(status, Solution, incumbent.Value, Nodes: context.NodesBefore + 1);
    }

    public void Dispose()
    {
    }

    private void SearchBestRanges(int most)
    {
        var tasks = new List<Task<Trial>>();
        while (tasks.Count < most && ranges.TryPeek(out _, out double key) && incumbent.MayBeBeaten(-key))
        {
            (double low, double high) = ranges.Dequeue();
            tasks.Add(new Task<Trial>(() => Solve(new Trial(low, high, -key)), TaskCreationOptions.LongRunning));
        }

        // The first runs on this thread. There is none if a solution from elsewhere has just closed every range.
        tasks.Skip(1).ToList().ForEach(task => task.Start(TaskScheduler.Default));
        tasks.FirstOrDefault()?.RunSynchronously(TaskScheduler.Default);

        // All are waited for, so that none outlives a failure of another.
        Array.ForEach(Task.WhenAll(tasks).GetAwaiter().GetResult(), Conclude);
    }

    /// <summary>Changes nothing of this search, so threads may call it side by side.</summary>
    private Trial Solve(Trial trial)
    {
        var problem = new ChordProblem(variance.Between(trial.Low, trial.High), incumbent, context);
        double bound = Math.Min(trial.Bound, problem.QuickBound);
        if (!incumbent.MayBeBeaten(bound))
        {
            return trial with { IsSolved = true };
        }

        bool isSolved = problem.TrySolve(MostWork - work, out double[]? point);
        return trial with { Bound = bound, IsSolved = isSolved, Point = point, Work = problem.Work };
    }

    private void Conclude(Trial trial)
    {
        (double low, double high, double bound, bool isSolved, double[]? point, _) = trial;
        work += trial.Work;
        if (isSolved && point is null)
        {
            return;
        }

        double middle = double.NaN;
        if (point is not null && isSolved)
        {
            bound = Math.Min(
                bound, incumbent.ProfitOf(point) + incumbent.Scale.LeastGainOver(incumbent.ProfitOf(point), point) / 2);
            middle = variance.At(point);
            Consider(point);
        }

        if (middle > low && middle < high && work < MostWork)
        {
            ranges.Enqueue((low, middle), -bound);
            ranges.Enqueue((middle, high), -bound);
        }
        else if (incumbent.MayBeBeaten(bound))
        {
            // The work has run out, or a point lies within rounding of the cone.
            ranges.Enqueue((low, high), -bound);
            HasGivenUp = true;
        }
    }

    private void Construct()
    {
        var rows = new RowSet(model, model.Rows, context, new SolveStatistics());
        var boxes = new SearchApart(model, rows, incumbent, context);
        var host = new HeuristicHost(model, rows, incumbent, boxes, new Random(context.Options.Seed), context.Stop);
        new Annealing(host).Run(new double[model.Variables.Count]);
        hasConstructed = true;
    }

    private void Consider(double[] point)
    {
        completion.Complete(point);
        if (model.Rows.All(row => Feasibility.Violation(model, row, point) == 0))
        {
            incumbent.Offer(point);
        }
    }

    /// <summary>A range, and what came of its linear model. Solved with no point, it holds nothing better.</summary>
    private sealed record Trial(
        double Low, double High, double Bound, bool IsSolved = false, double[]? Point = null, double Work = 0);
}
