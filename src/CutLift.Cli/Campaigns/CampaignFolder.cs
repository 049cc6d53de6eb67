using CutLift.Formats;

namespace CutLift.Cli.Campaigns;

/// <summary>Holds a campaign's folder for writing, and records results in it, wherever they were computed.</summary>
internal sealed class CampaignFolder : IDisposable
{
    private readonly FolderLock held;
    private readonly ResultsFile file;
    private readonly List<RunResult> results = [];

    private CampaignFolder(string folder, FolderLock held, IReadOnlyList<string> settings)
    {
        this.held = held;
        string resultsPath = Path.Combine(folder, ResultsFile.FileName);
        file = new ResultsFile(resultsPath);
        Campaign = new Campaign(folder, new Manifest(Manifest.ThisFormat, settings, [], [], []), results);
        if (File.Exists(Path.Combine(folder, Manifest.FileName)))
        {
            var earlier = Campaign.Read(folder, file);
            results.AddRange(earlier.Results);

            // Until there is a result there is nothing to mix, so a first try with wrong settings can be put right.
            if (results.Any(result => result.Status != RunResult.BadInput))
            {
                RequireSame(folder, earlier.Manifest.Settings, settings);
            }
            else if (!earlier.Manifest.Settings.SequenceEqual(settings))
            {
                results.Clear();
            }

            Campaign = Campaign with { Manifest = earlier.Manifest with { Settings = settings } };
        }
        else if (File.Exists(resultsPath))
        {
            throw new InputException(resultsPath, 0, $"has no {Manifest.FileName} beside it; choose another --out");
        }
    }

    /// <summary>The campaign, with all that has been recorded so far.</summary>
    public Campaign Campaign { get; private set; }

    /// <summary>What the log should say of the folder's lock, if anything.</summary>
    public string? LockNotice => held.Notice;

    /// <summary>Makes or reopens a campaign. Refuses one that is in use, or whose runs had other settings.</summary>
    public static CampaignFolder Open(string folder, IReadOnlyList<string> settings)
    {
        FolderLock held = FolderLock.Hold(folder, "campaign");
        try
        {
            return new CampaignFolder(folder, held, settings);
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    /// <summary>Adds the models and methods that are new, saves, and gives those of their runs that are left.</summary>
    /// <param name="files">The models' full paths.</param>
    /// <param name="methods">The methods' names.</param>
    /// <param name="reference">Replaces the reference that the campaign has, unless it is null.</param>
    /// <param name="tolerance">Replaces the tolerance that the campaign has, unless it is null.</param>
    /// <param name="sitting">Who will make the runs.</param>
    public List<Run> Plan(
        string[] files, string[] methods, ReferenceFile? reference, double? tolerance, Sitting sitting)
    {
        (string folder, Manifest before, _) = Campaign;
        List<Instance> instances = Enrolment.Add(folder, before.Instances, files);
        foreach (Instance old in before.Instances.Where((old, index) => old.Sha256 != instances[index].Sha256))
        {
            // A file that could never be read may be mended; one that gave results may not change.
            if (results.Any(result => result.Instance == old.Name && result.Status != RunResult.BadInput))
            {
                throw new InputException(
                    old.FullPath(folder), 0, $"has changed since its runs in '{folder}'; choose another --out");
            }

            results.RemoveAll(result => result.Instance == old.Name);
        }

        Dictionary<string, string> names = [];
        instances.ForEach(instance => names[instance.FullPath(folder)] = instance.Name);
        HashSet<(string, string)> done = [.. results.Select(result => (result.Instance, result.Method))];
        List<Run> left =
        [
            .. files.SelectMany(path => methods.Select(method => new Run(names[path], path, method)))
                .Where(run => !done.Contains((run.Instance, run.Method))),
        ];
        IReadOnlyList<Sitting> sittings = results.Count > 0 ? before.Sittings : [];
        Campaign = Campaign with
        {
            Manifest = before with
            {
                Instances = reference?.ApplyTo(instances, folder) ?? instances,
                Methods = [.. before.Methods.Union(methods)],
                Sittings = left.Count > 0 ? [.. sittings.Union([sitting])] : sittings,
                Tolerance = tolerance ?? before.Tolerance,
            },
        };

        // Whatever moment a kill picks: results never stand without a manifest, nor dropped ones beside a new one.
        string manifestPath = Path.Combine(folder, Manifest.FileName);
        if (!File.Exists(manifestPath))
        {
            Campaign.Manifest.Write(manifestPath);
        }

        Tidy();
        Campaign.Manifest.Write(manifestPath);
        return left;
    }

    /// <summary>Puts a result on the disk, and gives the contradictions that it brings.</summary>
    public List<Contradiction> Record(RunResult result)
    {
        Manifest manifest = Campaign.Manifest;
        List<Contradiction> found =
        [
            .. Contradiction.Among(
                    [.. results.Where(other => other.Instance == result.Instance), result],
                    manifest.Instances.First(instance => instance.Name == result.Instance).Reference,
                    manifest.Tolerance)
                .Where(contradiction => contradiction.Methods.Contains(result.Method)),
        ];
        file.Append(result, Describe(found, result));
        results.Add(result);
        return found;
    }

    /// <summary>Writes the results anew: no half-written line, and each contradiction on both its sides.</summary>
    public void Tidy()
    {
        ILookup<string, Contradiction> found = Campaign.Contradictions().ToLookup(each => each.Instance);
        file.Write(results, result => Describe(found[result.Instance], result));
    }

    public void Dispose() => held.Dispose();

    private static string Describe(IEnumerable<Contradiction> found, RunResult result) =>
        found.FirstOrDefault(contradiction => contradiction.Methods.Contains(result.Method))?.Text ?? "";

    private static void RequireSame(string folder, IReadOnlyList<string> before, IReadOnlyList<string> now)
    {
        if (!before.SequenceEqual(now))
        {
            string cause = $"holds runs with other settings ({Only(before, now)} then, {Only(now, before)} now)";
            throw new InputException(folder, 0, $"{cause}; repeat those, or choose another --out");
        }

        static string Only(IReadOnlyList<string> these, IReadOnlyList<string> others) =>
            string.Join(' ', Flags(these).Except(Flags(others)).DefaultIfEmpty("the default"));

        static IEnumerable<string> Flags(IReadOnlyList<string> words) =>
            words.Chunk(2).Select(two => string.Join(' ', two));
    }
}
