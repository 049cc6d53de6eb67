using System.Security.Cryptography;
using CutLift.Formats;

namespace CutLift.Cli.Campaigns;

/// <summary>Tells which model files a campaign already has, and names the new ones.</summary>
internal static class Enrolment
{
    /// <summary>The known models in their order, with their present paths and hashes, and then the new ones.</summary>
    public static List<Instance> Add(string folder, IReadOnlyList<Instance> known, string[] files)
    {
        List<Instance> instances = [.. known];
        List<string> paths = [.. known.Select(instance => instance.FullPath(folder))];
        foreach (string file in files)
        {
            string hash = Hash(file);
            int index = paths.IndexOf(file) is >= 0 and int same ? same : FindMoved(file, hash);
            string relative = WithSlashes(Path.GetRelativePath(folder, file));
            if (index < 0)
            {
                instances.Add(new Instance("", relative, hash));
                paths.Add(file);
            }
            else
            {
                instances[index] = instances[index] with { Path = relative, Sha256 = hash };
                paths[index] = file;
            }
        }

        var uses = paths.SelectMany(Names).CountBy(name => name).ToDictionary();
        HashSet<string> taken = [.. known.Select(instance => instance.Name)];
        for (int index = known.Count; index < instances.Count; index++)
        {
            string name = Names(paths[index]).FirstOrDefault(each => uses[each] == 1) ?? Names(paths[index]).Last();
            while (!taken.Add(name))
            {
                name += "'";
            }

            instances[index] = instances[index] with { Name = name };
        }

        return instances;

        // A file of the same name and bytes as one that has vanished is that one: it, or the campaign, was moved.
        int FindMoved(string file, string hash) => Enumerable.Range(0, known.Count).FirstOrDefault(
            old => known[old].Sha256 == hash
                && Path.GetFileName(paths[old]) == Path.GetFileName(file)
                && !File.Exists(paths[old]),
            -1);
    }

    /// <summary>What a file may be called, shortest first: m, m.lp, a/m, a/m.lp and so on.</summary>
    public static IEnumerable<string> Names(string fullPath)
    {
        string[] parts = string.Concat(WithSlashes(fullPath).Select(c => char.IsControl(c) ? '?' : c)).Split('/');
        return Enumerable.Range(1, parts.Length)
            .Select(count => string.Join('/', parts[^count..^1].Append("")))
            .SelectMany(folders => (string[])[folders + Stem(parts[^1]), folders + parts[^1]])
            .Distinct();
    }

    /// <summary>A file's name without its format's extension and <c>.gz</c>.</summary>
    public static string Stem(string path)
    {
        string name = Path.GetFileName(path);
        string unpacked = TextFile.IsPacked(name) ? name[..^3] : name;
        return Path.GetFileNameWithoutExtension(unpacked).Trim() is { Length: > 0 } stem ? stem : name;
    }

    private static string WithSlashes(string path) => path.Replace(Path.DirectorySeparatorChar, '/');

    private static string Hash(string file)
    {
        try
        {
            using FileStream stream = File.OpenRead(file);
            return Convert.ToHexStringLower(SHA256.HashData(stream));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Its runs will say why, and become lines of the results.
            return "";
        }
    }
}
