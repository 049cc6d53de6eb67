using System.IO.Compression;

namespace CutLift.Formats;

/// <summary>Writes UTF-8 text with LF endings, whole or not at all, and gzipped where the name ends in .gz.</summary>
internal static class TextFile
{
    public static bool IsPacked(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    public static void Write(string path, Action<TextWriter> write) => AtomicFile.Write(path, file =>
    {
        using Stream? packed = IsPacked(path) ? new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true) : null;
        using var writer = new StreamWriter(packed ?? file, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });
}
