using CutLift.Tests.Solving;

namespace CutLift.Stress;

/// <summary>Solves the models of a run of seeds, and names each seed whose answer is wrong or missing.</summary>
internal sealed class RandomSolves(string kind, Func<Random, SolveTrial> draw, Func<SolveTrial, bool> judge)
{
    public static RandomSolves Small { get; } = new("small", SolveTrial.Small, t => t.AssertAgreesWithEnumeration());

    public static RandomSolves MidSized { get; } = new("mid", SolveTrial.MidSized, t => t.AssertAgreesWithScip());

    /// <summary>The number of failures. Giving up on the numerics is counted apart, since it claims nothing.</summary>
    public int Run(int count, int firstSeed, Watchdog watchdog)
    {
        SortedDictionary<string, int> searches = [], formats = [];
        (int failures, int givenUp) = (0, 0);
        foreach (int seed in Enumerable.Range(firstSeed, count))
        {
            watchdog.Begin(kind, seed);
            SolveTrial trial = draw(new Random(seed));
            string format = trial.Format ?? "no file";
            searches[trial.Search] = searches.GetValueOrDefault(trial.Search) + 1;
            formats[format] = formats.GetValueOrDefault(format) + 1;
            try
            {
                givenUp += judge(trial) ? 0 : 1;
            }
            catch (Exception failure)
            {
                failures++;
                Console.WriteLine($"FAILED seed {seed}, {trial.Search}, {format}: {failure.Message}");
            }
        }

        Console.WriteLine(string.Join(", ", searches.Select(pair => $"{pair.Key}: {pair.Value:N0}")));
        Console.WriteLine(string.Join(", ", formats.Select(pair => $"{pair.Key}: {pair.Value:N0}")));
        Console.WriteLine(
            $"{kind}: {count:N0} models in {Environment.CpuUsage.TotalTime.TotalSeconds:F0} s of CPU, "
            + $"{failures:N0} failures, {givenUp:N0} given up as numerical trouble");
        return failures;
    }
}
