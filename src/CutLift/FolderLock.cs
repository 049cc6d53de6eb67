using CutLift.Formats;

namespace CutLift;

/// <summary>Keeps a folder to one process. The lock is the system's, so it ends however the process ends.</summary>
internal static class FolderLock
{
    /// <summary>Makes the folder if need be. <paramref name="user"/> says what else would be holding it.</summary>
    public static FileStream Hold(string folder, string user)
    {
        try
        {
            Directory.CreateDirectory(folder);
            string path = Path.Combine(folder, ".lock");
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
            bool inUse = failure.HResult is 11 or 35 or unchecked((int)0x80070020);
            string cause = inUse ? $"is in use by another {user}"
                : File.Exists(folder) ? "is a file, not a folder"
                : $"cannot be written: {failure.Message}";
            throw new InputException(folder, 0, cause, failure);
        }
    }
}
