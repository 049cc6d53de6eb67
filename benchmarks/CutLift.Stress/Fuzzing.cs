using System.Diagnostics;
using CutLift.Tests.Formats;

namespace CutLift.Stress;

/// <summary>Feeds one reader damaged samples for a time, and keeps a file for each kind of failure.</summary>
internal static class Fuzzing
{
    /// <summary>The number of failures.</summary>
    public static int Run(string format, TimeSpan time, Watchdog watchdog)
    {
        var trial = new ReaderTrial(format);
        HashSet<string> kinds = [];
        (int seed, int accepted, int failures) = (0, 0, 0);
        TimeSpan cpuBefore = Environment.CpuUsage.TotalTime;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < time; seed++)
        {
            watchdog.Begin(format, seed);
            byte[] bytes = trial.Draw(new Random(seed));
            try
            {
                accepted += trial.Accepts(bytes) ? 1 : 0;
            }
            catch (Exception failure)
            {
                failures++;
                if (kinds.Add($"{failure.GetType()} {failure.StackTrace}"))
                {
                    File.WriteAllBytes($"finding-{seed}.{format}", bytes);
                    Console.WriteLine($"FAILED finding-{seed}.{format}: {failure}");
                }
            }
        }

        Console.WriteLine(
            $"{format}: {seed:N0} files in {time.TotalSeconds} s "
            + $"({(Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds:F0} s of CPU), "
            + $"{accepted:N0} read, {seed - accepted - failures:N0} refused, {failures:N0} failures");
        return failures;
    }
}
