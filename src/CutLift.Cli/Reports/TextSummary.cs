using CutLift.Cli.Campaigns;

namespace CutLift.Cli.Reports;

/// <summary>A campaign's tables and faults as plain text.</summary>
internal static class TextSummary
{
    public static void Write(TextWriter output, Study study, IEnumerable<ModelClass> classes)
    {
        output.WriteLine(study.Extent);
        foreach (ModelClass models in classes)
        {
            output.WriteLine();
            output.WriteLine($"== {models.Title} ==");
            study.RootTable(models).WriteTo(output);
            output.WriteLine();
            study.SolveTable(models).WriteTo(output);
        }

        foreach ((string title, string[] lines) in Faults(study.Campaign))
        {
            output.WriteLine();
            output.WriteLine($"== {title} ==");
            Array.ForEach(lines, output.WriteLine);
        }
    }

    /// <summary>The lists of what went wrong, but for the empty ones.</summary>
    public static IEnumerable<(string Title, string[] Lines)> Faults(Campaign campaign)
    {
        string[] failures =
        [
            .. campaign.Results.Where(run => run.Failed)
                .Select(run => $"{run.Instance} {run.Method}: {run.Status}: {run.Message}"),
        ];

        // One wrong result contradicts every right one, so a model gets a single line.
        string[] contradictions =
        [
            .. campaign.Contradictions().GroupBy(contradiction => contradiction.Instance)
                .Select(model => model.First() + (model.Count() > 1 ? $" (and {model.Count() - 1} more)" : "")),
        ];
        (string Title, string[] Lines)[] lists =
        [
            (Table.Count(failures.Length, "failed run"), failures),
            ($"Contradictions on {Table.Count(contradictions.Length, "model")}", contradictions),
        ];
        return lists.Where(list => list.Lines.Length > 0);
    }
}
