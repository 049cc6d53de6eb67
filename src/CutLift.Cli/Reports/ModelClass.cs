using CutLift.Cli.Campaigns;

namespace CutLift.Cli.Reports;

/// <summary>Models that are summed up together.</summary>
internal sealed record ModelClass(string Name, IReadOnlyList<Instance> Instances)
{
    public string Title => $"{Name} ({Table.Count(Instances.Count, "model")})";

    public static ModelClass All(Campaign campaign) => new("All", campaign.Manifest.Instances);

    /// <summary>A class for each folder; none where there is only one.</summary>
    public static ModelClass[] ByFolder(Campaign campaign) =>
        Split(campaign, FolderNames(campaign)) is { Length: > 1 } classes ? classes : [];

    /// <summary>A class for each name less its trailing <c>_number</c>; none where that splits no folder.</summary>
    public static ModelClass[] ByName(Campaign campaign)
    {
        Func<Instance, string> folderOf = FolderNames(campaign);
        int folders = Split(campaign, folderOf).Length;
        ModelClass[] classes = Split(campaign, each => (folders > 1 ? folderOf(each) + "/" : "") + Family(each));
        return classes.Length > folders ? classes : [];
    }

    private static string Family(Instance instance)
    {
        string stem = Enrolment.Stem(instance.Path);
        int mark = stem.LastIndexOf('_');
        return mark > 0 && mark < stem.Length - 1 && stem[(mark + 1)..].All(char.IsAsciiDigit) ? stem[..mark] : stem;
    }

    /// <summary>Names a model's folder by as many of its last parts as tell all the folders apart.</summary>
    private static Func<Instance, string> FolderNames(Campaign campaign)
    {
        int parts = 1;
        int folders = Distinct(int.MaxValue);
        while (Distinct(parts) < folders)
        {
            parts++;
        }

        return instance => Tail(instance, parts);

        int Distinct(int count) => campaign.Manifest.Instances.DistinctBy(instance => Tail(instance, count)).Count();

        string Tail(Instance instance, int count) => string.Join(
            '/', instance.FullPath(campaign.Folder).Split(Path.DirectorySeparatorChar).SkipLast(1).TakeLast(count));
    }

    private static ModelClass[] Split(Campaign campaign, Func<Instance, string> nameOf) =>
        [.. campaign.Manifest.Instances.GroupBy(nameOf, (name, instances) => new ModelClass(name, [.. instances]))];
}
