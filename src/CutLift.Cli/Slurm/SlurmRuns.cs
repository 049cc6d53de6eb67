using System.Text.Json;
using CutLift.Cli.Campaigns;
using CutLift.Cli.Commands;
using CutLift.Formats;
using CutLift.Solving;

namespace CutLift.Cli.Slurm;

/// <summary>
/// <c>bench --slurm</c>: each task makes one run and leaves its result in a file, which the process that holds the
/// campaign moves into the results. Each sitting has a tray of its own for them, so that no late result is taken for
/// another run's.
/// </summary>
internal sealed class SlurmRuns(Campaign campaign, List<Run> runs, SolveOptions options, string[] sbatch, int? atOnce)
{
    public const string TaskFlag = "--only-run";

    private const string ListName = "runs.json";

    /// <summary>A line for each run that was given up.</summary>
    public IReadOnlyList<string> Failures { get; private set; } = [];

    /// <summary>What a task does. A run that is interrupted leaves no result, and so is still to do.</summary>
    public static int RunTask(string tray, int number, SolveOptions options)
    {
        Run run = JsonSerializer.Deserialize<Run[]>(SavedText.Read(Path.Combine(tray, ListName)))![number];
        using var signals = new StopSignals();
        if (new Runner(options).Execute(run, signals.Token) is not RunResult result)
        {
            return ExitCode.Failure;
        }

        new ResultsFile(ResultPath(tray, number)).Write([result], _ => "");
        return ExitCode.Done;
    }

    public void RunAll(Action<RunResult> record, Action<string> note, CancellationToken cancellation)
    {
        string tray = Path.GetFullPath(Path.Combine(campaign.Folder, SlurmArray.Subfolder, Guid.NewGuid().ToString("N")));
        Directory.CreateDirectory(tray);
        AtomicFile.Write(Path.Combine(tray, ListName), stream => JsonSerializer.Serialize(stream, runs));
        string[] command = [.. Runner.ThisProgram(), "bench", .. SolveFlags.ToArguments(options), "--out", tray, TaskFlag];
        string[] wishes = [$"--cpus-per-task={options.Threads}", .. sbatch];
        Failures = new SlurmArray(new SlurmClient(campaign.Folder), campaign.Folder, wishes, note) { AtOnce = atOnce }
            .Run(new Work(runs, tray, record, command), cancellation);
    }

    private static string ResultPath(string tray, int number) => Path.Combine(tray, $"{number}.csv");

    private sealed record Work(List<Run> Runs, string Tray, Action<RunResult> Record, IReadOnlyList<string> Command) : IArrayWork
    {
        private readonly SortedSet<int> left = [.. Enumerable.Range(0, Runs.Count)];

        public IEnumerable<int> Left => left;

        public bool Refresh()
        {
            HashSet<string> present = [.. Directory.GetFiles(Tray)];
            foreach (int number in left.Where(number => present.Contains(ResultPath(Tray, number))).ToList())
            {
                if (new ResultsFile(ResultPath(Tray, number)).Read() is [(_, RunResult result)])
                {
                    Record(result);
                    left.Remove(number);
                }
            }

            return left.Count > 0;
        }

        public long ProgressOf(int item) => 0;

        public string NameOf(int item) => $"{Runs[item].Instance} under {Runs[item].Method}";
    }
}
