using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using CutLift.Cli.Campaigns;
using CutLift.Cli.Exits;
using CutLift.Cli.Flags;
using CutLift.Cli.Processes;
using CutLift.Formats;
using CutLift.Solving;

namespace CutLift.Cli.Slurm;

/// <summary>
/// <c>bench --slurm</c>: each task makes one run and leaves its result in a file, which the process that holds the
/// campaign moves into the results, in this sitting or a later one.
/// </summary>
internal sealed partial class SlurmRuns(
    Campaign campaign, List<Run> runs, SolveOptions options, string[] sbatch, int? atOnce)
{
    public const string TaskFlag = "--only-run";

    /// <summary>A line for each run that was given up.</summary>
    public IReadOnlyList<string> Failures { get; private set; } = [];

    /// <summary>What a task does. A run that is interrupted leaves no result, and so is still to do.</summary>
    public static int RunTask(string list, int number, SolveOptions options)
    {
        Order order = JsonSerializer.Deserialize(SavedText.Read(list), OrderJson.Default.OrderArray)![number];
        using var signals = new StopSignals();
        if (new Runner(options).Execute(order.Run, signals.Token) is not RunResult result)
        {
            return ExitCode.Failure;
        }

        new ResultsFile(order.ResultPath).Write([result], _ => "");
        return ExitCode.Done;
    }

    public void RunAll(Action<RunResult> record, Action<string> note, CancellationToken cancellation)
    {
        string tray = Path.GetFullPath(Path.Combine(campaign.Folder, SlurmArray.Subfolder));
        var hashes = campaign.Manifest.Instances.ToDictionary(instance => instance.Name, instance => instance.Sha256);
        Order[] orders = [.. runs.Select(run => new Order(run, Path.Combine(tray, NameOf(run, hashes[run.Instance]))))];

        // A list to each sitting, since the tasks of one that was killed may still read theirs.
        string list = Path.Combine(Directory.CreateDirectory(tray).FullName, $"{Guid.NewGuid():N}.json");
        AtomicFile.Write(list, stream => JsonSerializer.Serialize(stream, orders, OrderJson.Default.OrderArray));
        string[] command =
            [.. ThisProgram.Command(), "bench", .. SolveFlags.ToArguments(options), "--out", list, TaskFlag];
        string[] wishes = [$"--cpus-per-task={options.Threads}", .. sbatch];
        try
        {
            var slurm = new SlurmClient(campaign.Folder);
            Failures = new SlurmArray(slurm, campaign.Folder, wishes, note) { AtOnce = atOnce }
                .Run(new Work(orders, tray, record, command), cancellation);
        }
        finally
        {
            File.Delete(list);
        }
    }

    /// <summary>No late result can be taken for that of another run, or of a model that has changed since.</summary>
    private static string NameOf(Run run, string modelHash) => Convert.ToHexStringLower(
        SHA256.HashData(Encoding.UTF8.GetBytes($"{modelHash} {run.Method} {run.Instance}")), 0, 16) + ".csv";

    private sealed record Order(Run Run, string ResultPath);

    [JsonSerializable(typeof(Order[]))]
    private sealed partial class OrderJson : JsonSerializerContext;

    private sealed class Work(Order[] orders, string tray, Action<RunResult> record, string[] command) : IArrayWork
    {
        private readonly SortedSet<int> left = [.. Enumerable.Range(0, orders.Length)];

        public IReadOnlyList<string> Command => command;

        public IEnumerable<int> Left => left;

        public bool Refresh()
        {
            HashSet<string> present = [.. StaleHandles.Retry(() => Directory.GetFiles(tray, "*.csv"))];
            foreach (int number in left.Where(number => present.Contains(orders[number].ResultPath)).ToList())
            {
                if (new ResultsFile(orders[number].ResultPath).Read() is [(_, RunResult result)])
                {
                    record(result);
                    left.Remove(number);
                    File.Delete(orders[number].ResultPath);
                }
            }

            return left.Count > 0;
        }

        public long ProgressOf(int item) => 0;

        public string NameOf(int item) => $"{orders[item].Run.Instance} under {orders[item].Run.Method}";
    }
}
