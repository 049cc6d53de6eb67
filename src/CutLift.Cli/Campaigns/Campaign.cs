using System.Globalization;
using CutLift.Formats;

namespace CutLift.Cli.Campaigns;

/// <summary>What a campaign's folder holds at one moment.</summary>
internal sealed record Campaign(string Folder, Manifest Manifest, IReadOnlyList<RunResult> Results)
{
    public double? TimeLimit =>
        double.TryParse(
            Manifest.Settings.SkipWhile(word => word != "--time-limit").ElementAtOrDefault(1),
            CultureInfo.InvariantCulture,
            out double seconds)
            ? seconds
            : null;

    /// <summary>Reads a folder without changing it, also while a campaign runs there.</summary>
    public static Campaign Read(string folder) =>
        Read(folder, new ResultsFile(Path.Combine(folder, ResultsFile.FileName)));

    public static Campaign Read(string folder, ResultsFile results)
    {
        string manifestPath = Path.Combine(folder, Manifest.FileName);
        if (!File.Exists(manifestPath))
        {
            string cause = Directory.Exists(folder) ? $"has no {Manifest.FileName}" : "no such folder";
            throw new InputException(folder, 0, $"{cause}; 'cutlift bench --out DIR' makes a campaign");
        }

        var manifest = Manifest.Read(manifestPath);
        HashSet<string> names = [.. manifest.Instances.Select(instance => instance.Name)];
        HashSet<(string, string)> seen = [];
        List<(int Line, RunResult Result)> lines = results.Read();
        foreach ((int line, (string instance, string method, _)) in lines)
        {
            bool belongs = names.Contains(instance) && manifest.Methods.Contains(method);
            if (!belongs || !seen.Add((instance, method)))
            {
                string fault = belongs ? "is recorded twice" : "is no run of this campaign";
                throw new InputException(
                    Path.Combine(folder, ResultsFile.FileName), line, $"'{instance}' under '{method}' {fault}");
            }
        }

        return new Campaign(folder, manifest, [.. lines.Select(line => line.Result)]);
    }

    /// <summary>Every result that cannot be right together with the reference and the other results.</summary>
    public List<Contradiction> Contradictions()
    {
        ILookup<string, RunResult> results = Results.ToLookup(result => result.Instance);
        return
        [
            .. Manifest.Instances.SelectMany(instance =>
                Contradiction.Among([.. results[instance.Name]], instance.Reference, Manifest.Tolerance)),
        ];
    }
}
