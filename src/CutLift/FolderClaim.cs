using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using CutLift.Formats;

namespace CutLift;

/// <summary>
/// Holds a folder without the system's locks, by an empty file whose name tells the process and its machine. A process
/// makes its own file before it looks for others, so of two that start together at most one goes on.
/// </summary>
internal sealed class FolderClaim : IDisposable
{
    private const string Prefix = ".claim+";

    /// <summary>Other machines can tell only by the file's time that its process lives.</summary>
    private static readonly TimeSpan Renewal = TimeSpan.FromSeconds(30), Expiry = TimeSpan.FromMinutes(5);

    private readonly Timer renewals;

    private FolderClaim(string path)
    {
        Path = path;
        File.WriteAllBytes(path, []);
        Renew();
        renewals = new Timer(_ => Renew(), null, Renewal, Renewal);
    }

    public string Path { get; }

    /// <summary>Claims the folder, unless another <paramref name="user"/> has it. Clears away dead claims.</summary>
    public static FolderClaim Make(string folder, string user)
    {
        string name = NameFor(Environment.MachineName, Environment.ProcessId);
        var claim = new FolderClaim(System.IO.Path.Combine(folder, name));
        try
        {
            foreach (FileInfo other in new DirectoryInfo(folder).GetFiles(Prefix + "*").Where(f => f.Name != name))
            {
                if (HolderOf(other) is string holder)
                {
                    string advice = $"if that has ended, delete {other.Name} there";
                    throw new InputException(folder, 0, $"is in use by another {user} ({holder}); {advice}");
                }

                other.Delete();
            }

            return claim;
        }
        catch
        {
            claim.Dispose();
            throw;
        }
    }

    public static string NameFor(string machine, int process) => $"{Prefix}{process}+{Guid.NewGuid():N}+{machine}";

    public void Dispose()
    {
        renewals.Dispose();
        Try(() => File.Delete(Path));
    }

    /// <summary>Who made the claim; null if that process is no more.</summary>
    private static string? HolderOf(FileInfo claim)
    {
        if (claim.Name.Split('+', 4) is not [_, string number, _, string machine]
            || !int.TryParse(number, CultureInfo.InvariantCulture, out int process))
        {
            return null;
        }

        bool lives = machine == Environment.MachineName
            ? RanAt(process, claim.LastWriteTimeUtc)
            : DateTime.UtcNow - claim.LastWriteTimeUtc < Expiry;
        return lives ? $"process {process} on {machine}" : null;
    }

    /// <summary>A process that started well after the claim's last renewal has only inherited the number.</summary>
    private static bool RanAt(int id, DateTime time)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return process.StartTime.ToUniversalTime() < time + Renewal;
        }
        catch (Exception failure) when (failure is ArgumentException or InvalidOperationException or Win32Exception)
        {
            return failure is Win32Exception; // it is there, but may not be looked at
        }
    }

    private static void Try(Action action)
    {
        try
        {
            action();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // No reason to end the work: a renewal comes again, and a claim that stays behind expires.
        }
    }

    private void Renew() => Try(() => File.SetLastWriteTimeUtc(Path, DateTime.UtcNow));
}
