using System.Text;
using System.Text.Unicode;
using CutLift.Formats;

namespace CutLift.Cli.Campaigns;

/// <summary>Reads a small text file as editors and spreadsheets save it.</summary>
internal static class SavedText
{
    /// <summary>The file's text, with <c>\n</c> for every line ending.</summary>
    public static string Read(string path)
    {
        byte[] bytes = ReadBytes(path);
        Encoding unmarked = bytes switch
        {
            [not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd().TrimEnd('\x1A').Replace("\r\n", "\n").Replace('\r', '\n');
    }

    /// <summary>Null only if there is no such file. <see cref="File.Exists"/> takes any error for that.</summary>
    public static string? ReadIfPresent(string path)
    {
        try
        {
            return Read(path);
        }
        catch (InputException failure)
            when (failure.InnerException is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    private static byte[] ReadBytes(string path)
    {
        try
        {
            return StaleHandles.Retry(() =>
            {
                // A campaign may be appending to the file, and a list may come through a pipe.
                using var file = new FileStream(
                    path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
                using var bytes = new MemoryStream();
                file.CopyTo(bytes);
                return bytes.ToArray();
            });
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "is a folder"
                : File.Exists(path) ? "cannot be read"
                : "no such file";
            throw new InputException(path, 0, cause, failure);
        }
    }
}
