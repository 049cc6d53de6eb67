namespace CutLift.Formats;

/// <summary>Writes a file whole or not at all, through a temporary file beside it.</summary>
internal static class AtomicFile
{
    /// <summary>Throws the error that writing would, so that it can be reported before long work.</summary>
    public static void EnsureWritable(string path) => Write(path, write: null);

    /// <summary>Replaces the file with what <paramref name="write"/> produces, if that returns.</summary>
    public static void Write(string path, Action<Stream>? write) => Write(path, write, DiskCalls.OfSystem);

    /// <summary>The same, on a disk that tests can make fail. Without one, .NET does the flushing.</summary>
    public static void Write(string path, Action<Stream>? write, DiskCalls? disk)
    {
        string? temporary = null;
        try
        {
            var file = new FileInfo(path);
            string target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(true)!.FullName;
            string folder = Path.GetDirectoryName(target) ?? target;
            if (Directory.Exists(target) || !Directory.Exists(folder))
            {
                throw new IOException(Directory.Exists(target) ? "it is a folder" : "its folder does not exist");
            }

            temporary = Path.Combine(folder, $".cutlift-{Guid.NewGuid():N}.tmp");
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write))
            {
                write?.Invoke(stream);
                if (disk is null)
                {
                    stream.Flush(flushToDisk: true);
                }
                else
                {
                    disk.Finish(stream);
                }
            }

            if (write is not null)
            {
                File.Move(temporary, target, overwrite: true);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = error is IOException ? error.Message.Split(" : '")[0] : "permission denied";
            throw new IOException($"{path}:0: cannot be written: {cause}", error);
        }
        finally
        {
            Discard(temporary);
        }
    }

    private static void Discard(string? temporary)
    {
        try
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // This must not hide the error that left the file behind.
        }
    }
}
