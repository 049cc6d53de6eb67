using CutLift.Formats;

namespace CutLift;

/// <summary>
/// Keeps a folder to one process. The lock is the system's, so it ends however the process ends. Where that lock does
/// not reach every machine, a <see cref="FolderClaim"/> stands in.
/// </summary>
internal sealed class FolderLock(FileStream file, FolderClaim? claim) : IDisposable
{
    private const string MountTable = "/proc/self/mounts";

    /// <summary>With these, Lustre and NFS grant a lock that other machines do not see.</summary>
    private static readonly string[] LocalOptions = ["localflock", "nolock", "local_lock=flock", "local_lock=all"];

    /// <summary>A line for the log, if the system's lock does not serve.</summary>
    public string? Notice => claim is null
        ? null
        : $"This file system has no locks across machines, so the folder is held by the file {claim.Path}.";

    /// <summary>Makes the folder if need be. <paramref name="user"/> says what else would be holding it.</summary>
    public static FolderLock Hold(string folder, string user)
    {
        FileStream? file = null;
        try
        {
            Directory.CreateDirectory(folder);
            file = Open(Path.Combine(folder, ".lock"));
            var held = new FolderLock(file, ShutsOthersOut(file) ? null : FolderClaim.Make(folder, user));
            file = null;
            return held;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = IsConflict(failure) ? $"is in use by another {user}"
                : File.Exists(folder) ? "is a file, not a folder"
                : $"cannot be written: {failure.Message}";
            throw new InputException(folder, 0, cause, failure);
        }
        finally
        {
            file?.Dispose();
        }
    }

    /// <summary>Whether Linux's table of mounts says that a lock on this real path stays on its machine.</summary>
    public static bool LocksLocally(string path, IEnumerable<string> mounts) => mounts
        .Select(line => line.Split(' ')).Where(fields => fields.Length > 3)
        .Select(fields => (Point: fields[1].Replace(@"\040", " ").TrimEnd('/') + '/', Options: fields[3].Split(',')))
        .LastOrDefault(mount => path.StartsWith(mount.Point, StringComparison.Ordinal))
        .Options?.Any(LocalOptions.Contains) == true;

    public void Dispose()
    {
        claim?.Dispose();
        file.Dispose();
    }

    private static FileStream Open(string path) => new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);

    /// <summary>EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.</summary>
    private static bool IsConflict(Exception failure) => failure.HResult is 11 or 35 or unchecked((int)0x80070020);

    /// <summary>.NET does not say when <c>flock</c> is unsupported. Then a second lock succeeds as well.</summary>
    private static bool ShutsOthersOut(FileStream file)
    {
        try
        {
            Open(file.Name).Dispose();
            return false;
        }
        catch (IOException failure) when (IsConflict(failure))
        {
            return !File.Exists(MountTable) || !LocksLocally(RealPath(file), File.ReadLines(MountTable));
        }
    }

    private static string RealPath(FileStream file) =>
        new FileInfo($"/proc/self/fd/{file.SafeFileHandle.DangerousGetHandle()}").LinkTarget ?? file.Name;
}
