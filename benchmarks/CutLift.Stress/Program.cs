using CutLift.Stress;
using CutLift.Tests.Formats;

const string Usage = """
    Usage: CutLift.Stress fuzz SECONDS [FORMAT...]   damaged files for each reader: cbf lp mps nl opb txt sol
           CutLift.Stress small COUNT [FIRST-SEED]   random small models against enumeration
           CutLift.Stress mid COUNT [FIRST-SEED]     mid-sized models against --method scip
           CutLift.Stress mixed COUNT [FIRST-SEED]   models with continuous variables, in random units
           CutLift.Stress formulas COUNT [FIRST-SEED]   random .nl expressions against enumeration
           CutLift.Stress repeat COUNT               the memory of one process over many solves
    Exit code: 1 if anything failed, 2 for bad usage.
    """;

using var watchdog = new Watchdog();
int? failures = args switch
{
    ["fuzz", string time, .. string[] formats] when Whole(time) is int seconds and > 0
        && formats.All(ReaderTrial.Formats.Contains) => (formats.Length > 0 ? formats : ReaderTrial.Formats)
            .Sum(format => Fuzzing.Run(format, TimeSpan.FromSeconds(seconds), watchdog)),
    [string kind, string models, .. { Length: <= 1 } seed] when RandomSolves.Named(kind) is RandomSolves solves
        && Whole(models) is int count and > 0 && Whole(seed.FirstOrDefault("0")) is int first =>
            solves.Run(count, first, watchdog),
    ["repeat", string solves] when Whole(solves) is int count and > 0 => Repetition.Run(count),
    _ => null,
};
if (failures is null)
{
    Console.Error.WriteLine(Usage);
}

return failures is null ? 2 : Math.Min(1, failures.Value);

static int? Whole(string text) => int.TryParse(text, out int value) && value is >= 0 and < 1 << 30 ? value : null;
