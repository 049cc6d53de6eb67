using System.Diagnostics;

namespace CutLift.Solving.Resuming;

/// <summary>Tells which files are worth reading again, by their times and lengths.</summary>
internal sealed class ChangeWatch
{
    /// <summary>Lustre keeps whole seconds, so a file can change once more without a change in its time.</summary>
    private static readonly TimeSpan ClockStep = TimeSpan.FromSeconds(2);

    private readonly Dictionary<string, Sighting> sightings = [];

    /// <summary>False if the file is missing, or is surely as it was when this was last true.</summary>
    public bool MayHaveChanged(string path)
    {
        var file = new FileInfo(path);
        if (!file.Exists)
        {
            return false;
        }

        var stamp = (file.LastWriteTimeUtc, file.Length);
        if (!sightings.TryGetValue(path, out Sighting last) || last.Stamp != stamp)
        {
            sightings[path] = new Sighting(stamp, Stopwatch.GetTimestamp(), IsFinal: false);
            return true;
        }

        sightings[path] = last with { IsFinal = Stopwatch.GetElapsedTime(last.Since) > ClockStep };
        return !last.IsFinal;
    }

    private readonly record struct Sighting((DateTime, long) Stamp, long Since, bool IsFinal);
}
