using CutLift.Cli.Campaigns;

namespace CutLift.Tests.Campaigns;

/// <summary>Campaigns whose results are given, so that no solver has to run.</summary>
internal static class Recorded
{
    public static readonly string[] Settings = ["--time-limit", "60"];

    public static RunResult Result(string instance, string method, string status, params (string, double?)[] figures) =>
        new(instance, method, status)
        {
            Sense = "maximize",
            Figures = figures.Where(pair => pair.Item2 is not null)
                .ToDictionary(pair => pair.Item1, pair => pair.Item2!.Value),
        };

    public static RunResult In(this RunResult result, string sense) => result with { Sense = sense };

    /// <summary>Writes a file, in any subfolder, whose text is its own name.</summary>
    public static string Model(this ScratchFolder scratch, string name)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(scratch.PathOf(name))!);
        return Path.GetFullPath(scratch.Write(name, name));
    }

    /// <summary>Opens the campaign in <c>out</c>, records the results, and gives the runs that were to do.</summary>
    public static List<Run> Bench(
        this ScratchFolder scratch, string[] files, string[] methods, params RunResult[] results)
    {
        using var folder = CampaignFolder.Open(scratch.PathOf("out"), Settings);
        List<Run> runs = folder.Plan(files, methods, reference: null, tolerance: null, Sitting.Here(jobs: 1));
        Array.ForEach(results, result => folder.Record(result));
        return runs;
    }
}
