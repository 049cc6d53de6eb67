using CutLift.Tests.Formats;
using CutLift.Tests.Solving;
using CutLift.Tests.Solving.Numerics;

namespace CutLift.Stress;

/// <summary>Solves the models of a run of seeds, and names each seed whose answer is wrong or missing.</summary>
internal sealed class RandomSolves(string kind, Func<Random, ITrial> draw, Func<ITrial, bool> judge)
{
    public static RandomSolves? Named(string kind) => kind switch
    {
        "small" => Of(kind, SolveTrial.Small, trial => trial.AssertAgreesWithEnumeration()),
        "mid" => Of(kind, SolveTrial.MidSized, trial => trial.AssertAgreesWithScip()),
        "mixed" => Of(kind, MixedTrial.Draw, trial => trial.AssertAgreesWithClosedForm()),
        "formulas" => Of(kind, random => new FormulaTrial(random), trial => trial.AssertAgreesWithEnumeration()),
        _ => null,
    };

    /// <summary>The number of failures. Giving up on the numerics is counted apart, since it claims nothing.</summary>
    public int Run(int count, int firstSeed, Watchdog watchdog)
    {
        SortedDictionary<string, int> searches = [], formats = [];
        (int failures, int givenUp) = (0, 0);
        foreach (int seed in Enumerable.Range(firstSeed, count))
        {
            watchdog.Begin(kind, seed);
            ITrial trial = draw(new Random(seed));
            string format = trial.Format ?? "no file";
            searches[trial.Search] = searches.GetValueOrDefault(trial.Search) + 1;
            formats[format] = formats.GetValueOrDefault(format) + 1;
            try
            {
                if (!judge(trial))
                {
                    givenUp++;
                    Console.WriteLine($"given up: seed {seed}, {trial.Search}, {format}");
                }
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

    private static RandomSolves Of<TTrial>(string kind, Func<Random, TTrial> draw, Func<TTrial, bool> judge)
        where TTrial : class, ITrial => new(kind, draw, trial => judge((TTrial)trial));
}
