using CutLift.Cli.Campaigns;

namespace CutLift.Cli.Reports;

/// <summary>The figures of a campaign: the paper's two kinds of table, for any class of models.</summary>
internal sealed class Study
{
    private readonly ILookup<string, RunResult> byInstance;
    private readonly Dictionary<string, double?> bestKnown;

    public Study(Campaign campaign)
    {
        Campaign = campaign;
        byInstance = campaign.Results.ToLookup(result => result.Instance);
        bestKnown = campaign.Manifest.Instances.ToDictionary(instance => instance.Name, BestKnown);
    }

    public Campaign Campaign { get; }

    public IReadOnlyList<string> Methods => Campaign.Manifest.Methods;

    /// <summary>The size of the campaign, and how much of it is done.</summary>
    public string Extent
    {
        get
        {
            int models = Campaign.Manifest.Instances.Count;
            string runs = $"{Table.Whole(Campaign.Results.Count)} of {Table.Count(models * Methods.Count, "run")}";
            return $"{Table.Count(models, "model")}, {Table.Count(Methods.Count, "method")}, {runs} recorded";
        }
    }

    /// <summary>The fraction <c>|root bound − best known value| / |root bound|</c>, as in the paper.</summary>
    public double? RootGap(RunResult run) => (run.RootBound, bestKnown[run.Instance]) switch
    {
        (double bound, double best) when bound == best => 0,
        (double bound, double best) when bound != 0 => Math.Abs((bound - best) / bound),
        _ => null,
    };

    public Table RootTable(ModelClass models)
    {
        ILookup<string, RunResult> runs = ByMethod(models.Instances);
        return Table.Of(
            "Root node",
            Methods,
            new("Root gap", method => runs[method].Average(RootGap), Table.Percent, Better: -1),
            new("With gap", method => runs[method].Count(run => RootGap(run) is not null), Table.Whole),
            new("Unfinished", method => runs[method].Count(run => run.StoppedInRoot || run.Failed), Table.Whole),
            new("Root s", method => runs[method].Average(run => run.RootSeconds), Table.Hundredths, Better: -1),
            new("Cuts", method => runs[method].Average(run => run["rootCuts"]), Table.Tenths),
            new("Lifted", method => Ratio(runs[method], "liftedCuts", "cuts"), Table.Percent),
            new("Separation ms", method => 1000 * SeparationSeconds(runs[method]), Table.Thousandths));
    }

    public Table SolveTable(ModelClass models)
    {
        ILookup<string, RunResult> runs = ByMethod(models.Instances);

        // A method with no result at all in this class would leave nothing to compare the others on.
        int contenders = Math.Max(1, runs.Count(method => method.Any(run => !run.Failed)));
        Instance[] solvedByAll =
            [.. models.Instances.Where(model => byInstance[model.Name].Count(run => run.IsSolved) == contenders)];
        ILookup<string, RunResult> common = ByMethod(solvedByAll);
        return Table.Of(
            $"Whole solve (* over the {Table.Count(solvedByAll.Length, "model")} that all methods solved)",
            Methods,
            new("Runs", method => runs[method].Count(), Table.Whole),
            new("Solved", method => runs[method].Count(run => run.IsSolved), Table.Whole, Better: 1),
            new("Final gap", method => runs[method].Average(run => run.FinalGap), Table.Percent, Better: -1),
            new("No gap", method => runs[method].Count(run => run.FinalGap is null), Table.Whole),
            new("Time s*", method => common[method].Average(run => run.Seconds), Table.Hundredths, Better: -1),
            new("Nodes*", method => common[method].Average(run => run.Nodes), Table.Whole, Better: -1),
            new("Wall s", method => ShiftedMean(runs[method]), Table.Hundredths, Better: -1),
            new("Peak MB", method => runs[method].Max(run => run["peakMegabytes"]), Table.Whole));
    }

    private static double? SeparationSeconds(IEnumerable<RunResult> runs) =>
        Ratio(runs, "separateSeconds", "separations");

    private static double? Ratio(IEnumerable<RunResult> runs, string part, string whole) =>
        runs.Sum(run => run[whole]) is > 0 and double total ? runs.Sum(run => run[part]) / total : null;

    /// <summary>The geometric mean of whole-process times, shifted by 1 s. Failing early earns nothing.</summary>
    private double? ShiftedMean(IEnumerable<RunResult> runs)
    {
        double? mean = runs
            .Select(run => run.Failed || run.Status == "memoryLimit" ? Campaign.TimeLimit : run.WallSeconds)
            .Average(seconds => seconds is double known ? Math.Log(1 + known) : null);
        return mean is double logarithm ? Math.Exp(logarithm) - 1 : null;
    }

    private ILookup<string, RunResult> ByMethod(IEnumerable<Instance> instances) =>
        instances.SelectMany(instance => byInstance[instance.Name]).ToLookup(result => result.Method);

    private double? BestKnown(Instance instance)
    {
        IEnumerable<RunResult> runs = byInstance[instance.Name];
        double?[] values = [instance.Reference?.Objective, .. runs.Select(run => run.Objective)];
        return runs.Any(run => run.Maximizes) ? values.Max() : values.Min();
    }
}
