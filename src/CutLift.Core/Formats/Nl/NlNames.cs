namespace CutLift.Formats;

/// <summary>The names in the <c>.col</c> and <c>.row</c> files beside an <c>.nl</c> file, one on each line.</summary>
internal static class NlNames
{
    /// <summary>Null if there is no such file.</summary>
    /// <param name="path">The file, which may also be gzipped.</param>
    /// <param name="needed">The names that it must have. They come back all different.</param>
    /// <param name="further">How many may follow those.</param>
    public static string[]? Read(string path, int needed, int further)
    {
        path = File.Exists(path) ? path : $"{path}.gz";
        if (!File.Exists(path) || (needed == 0 && new FileInfo(path).Length < 3))
        {
            return null;
        }

        using var source = TextSource.Open(path);
        var names = new List<string>();
        while (names.Count <= needed + further && source.NextLine())
        {
            names.Add(source.Name(Words.Trim(source.Line)));
        }

        return names.Count >= needed && names.Count <= needed + further
            ? new NameSet().ClaimAll(names, (name, _) => name)
            : throw source.Error($"the .nl file needs {needed} names, so this file belongs to another model", line: 0);
    }
}
