using CutLift.Formats;

namespace CutLift.Cli.Campaigns;

/// <summary>Turns files, folders and lists of them into model files.</summary>
internal static class ModelList
{
    private static readonly string[] Extensions = [".cbf", ".lp", ".mps", ".nl", ".opb", ".txt"];

    /// <summary>Full paths, each once, in the order given. A folder's models are sorted by path.</summary>
    public static string[] Find(IEnumerable<string> paths, IEnumerable<string> lists) =>
    [
        .. paths.SelectMany(path => Expand(path, cause => new InputException(path, 0, cause)))
            .Concat(lists.SelectMany(Read))
            .Select(Path.GetFullPath)
            .Distinct(),
    ];

    private static List<string> Read(string list)
    {
        string folder = Path.GetDirectoryName(list) ?? "";
        List<string> files = [];
        foreach ((int index, string line) in SavedText.Read(list).Split('\n').Index())
        {
            string entry = line.Trim() is ['"', .. string quoted, '"'] ? quoted : line.Trim();
            if (entry.Length > 0 && !line.TrimStart().StartsWith('#'))
            {
                // A list written on Windows may have backslashes.
                string path = Path.Combine(folder, entry);
                path = Path.Exists(path) ? path : Path.Combine(folder, entry.Replace('\\', '/'));
                files.AddRange(Expand(path, cause => new InputException(list, index + 1, $"{path}: {cause}")));
            }
        }

        return files.Count > 0 ? files : throw new InputException(list, 0, "lists no model");
    }

    private static string[] Expand(string path, Func<string, InputException> refusal)
    {
        if (!Directory.Exists(path))
        {
            return File.Exists(path) ? [path] : throw refusal("no such file or folder");
        }

        string[] files =
        [
            .. Directory.EnumerateFiles(path, "*", new EnumerationOptions { RecurseSubdirectories = true })
                .Where(IsModel)
                .Order(StringComparer.Ordinal),
        ];
        return files.Length > 0 ? files : throw refusal($"holds no model file ({string.Join(", ", Extensions)})");
    }

    private static bool IsModel(string path) => Extensions.Contains(
        Path.GetExtension(TextFile.IsPacked(path) ? path[..^3] : path), StringComparer.OrdinalIgnoreCase);
}
