using CutLift.Cli.Reports;
using CutLift.Solving;
using static CutLift.Cli.Output.Figures;

namespace CutLift.Cli.Output;

/// <summary>
/// The result for people: the answer, the proof, where the time went, and the solution if it is short.
/// </summary>
internal static class ResultSummary
{
    private const int MostVariablesShown = 40;

    public static string Of(SolveResult result, int threads)
    {
        SolveStatistics counts = result.Statistics;

        // The steps' times are summed over threads, so only with one do they leave a rest of the wall-clock time.
        TimeSpan rest = result.Elapsed - counts.BuildTime - counts.SeparateTime - counts.LiftTime
            - counts.PropagateTime - counts.HeuristicTime;
        List<string> lines =
        [
            $"Status     {Status(result.Status)}",
            $"Objective  {Value(result.Objective, 15)}",
            $"Bound      {Value(result.Bound, 15)} (gap {Percent(result.Gap)}; "
                + $"after the root {Value(result.RootBound)})",
            $"Search     {Table.Count(result.Nodes, "node")}, {Table.Count(counts.Cuts, "cut")} "
                + $"({Table.Whole(counts.LiftedCuts)} lifted), {Table.Count(counts.Diagrams, "diagram")}",
            $"Seconds    {Seconds(result.Elapsed)}: building {Seconds(counts.BuildTime)}, " +
            $"separating {Seconds(counts.SeparateTime)}, lifting {Seconds(counts.LiftTime)}, " +
            $"propagating {Seconds(counts.PropagateTime)}, heuristics {Seconds(counts.HeuristicTime)}" +
            (threads == 1 ? $", LP and tree {Seconds(rest)}" : " (summed over threads)"),
        ];
        if (result.Solution is not null)
        {
            lines.Add($"Solution   {NonZeros(result)}");
        }

        if (result.Status == SolveStatus.Infeasible)
        {
            lines.Add("Why        'cutlift explain MODEL' names rows and bounds that cannot hold together");
        }

        return string.Join(Environment.NewLine, lines);
    }

    private static string NonZeros(SolveResult result)
    {
        var chosen = result.Model.Variables.Where(variable => result[variable] != 0).ToList();
        return chosen.Count switch
        {
            0 => "every variable is 0",
            > MostVariablesShown => $"{chosen.Count} variables are not 0; --solution FILE or --json gives them",
            _ => string.Join(' ', chosen.Select(variable => $"{variable.Name}={Value(result[variable])}")),
        };
    }
}
