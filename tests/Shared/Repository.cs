namespace CutLift.Tests;

/// <summary>Finds the files of the checkout that the tests were built in.</summary>
internal static class Repository
{
    public static string PathOf(params string[] parts)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "CutLift.slnx")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return Path.Combine([folder.FullName, .. parts]);
    }
}
