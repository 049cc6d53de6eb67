using System.Collections;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using CutLift.Cli.Campaigns;
using CutLift.Cli.Exits;

namespace CutLift.Cli.Slurm;

/// <summary>Slurm's commands, for one folder's jobs. Those share a name, by which a later process finds them.</summary>
internal class SlurmClient(string folder)
{
    private const int UsualArraySize = 1000;

    /// <summary>Every command reads the first. Only sbatch reads the second, which would hide its jobs.</summary>
    private const string ClustersOfAll = "SLURM_CLUSTERS", ClustersOfSbatch = "SBATCH_CLUSTERS";

    private readonly string jobName = "cutlift-" + Convert.ToHexStringLower(
        SHA256.HashData(Encoding.UTF8.GetBytes(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)))), 0, 6);

    /// <summary>The cluster that sbatch chose, where it names one.</summary>
    private string? chosenCluster;

    /// <summary>The user's environment variables.</summary>
    public IReadOnlyDictionary<string, string?> Variables { get; init; } = Environment.GetEnvironmentVariables()
        .Cast<DictionaryEntry>().ToDictionary(entry => (string)entry.Key, entry => (string?)entry.Value);

    /// <summary>Where the jobs go; null for this machine's own cluster.</summary>
    private string? Clusters =>
        Array.Find(
            [Variables.GetValueOrDefault(ClustersOfAll), Variables.GetValueOrDefault(ClustersOfSbatch), chosenCluster],
            names => !string.IsNullOrEmpty(names));

    /// <summary>The most tasks in one array, and how long Slurm shows a task that has ended (0 if unknown).</summary>
    public (int LargestArray, TimeSpan Memory) Limits()
    {
        string[] words = Call(["scontrol", "show", "config"]).Output
            .Split([' ', ',', '=', '\n'], StringSplitOptions.RemoveEmptyEntries);
        int size = Math.Min(Setting("MaxArraySize") ?? UsualArraySize, Setting("max_array_tasks") ?? int.MaxValue);
        int? age = Setting("MinJobAge");
        return size > 0
            ? (size, age == 0 ? TimeSpan.MaxValue : TimeSpan.FromSeconds(age ?? 0))
            : throw new UsageException("--slurm needs job arrays, which this cluster has turned off.");

        int? Setting(string name) => int.TryParse(
            words.SkipWhile(word => !word.Equals(name, StringComparison.OrdinalIgnoreCase)).ElementAtOrDefault(1),
            CultureInfo.InvariantCulture,
            out int value) ? value : null;
    }

    /// <summary>Submits a script as tasks 0 to <paramref name="tasks"/> − 1, and gives the job's id.</summary>
    public string Submit(string script, int tasks, int? atOnce, IEnumerable<string> options)
    {
        string array = FormattableString.Invariant($"--array=0-{tasks - 1}{(atOnce is null ? "" : "%")}{atOnce}");
        MeasuredProcess sbatch = Call(["sbatch", .. options, "--parsable", $"--job-name={jobName}", array], script);
        string[] answer = sbatch.Output.Trim().Split('\n')[^1].Split(';');
        if (sbatch.ExitCode != 0 || answer[0].Length == 0 || !answer[0].All(char.IsAsciiDigit))
        {
            throw new UsageException($"sbatch did not take the job: {(sbatch.Error + sbatch.Output).Trim()}");
        }

        chosenCluster = answer.ElementAtOrDefault(1);
        return answer[0];
    }

    /// <summary>The state of each task that Slurm still remembers, or null if Slurm does not answer.</summary>
    public Dictionary<int, string>? States(string job)
    {
        MeasuredProcess squeue = Call(
        [
            "squeue", $"--user={Environment.UserName}", $"--name={jobName}", "--all", "--states=all", "--array",
            "--noheader", "--format=%F %K %T %r",
        ]);
        var states = new Dictionary<int, string>();
        foreach (string line in squeue.Output.Split('\n'))
        {
            if (line.Split(' ', 4) is [string id, string task, string state, string reason] && id == job
                && int.TryParse(task, CultureInfo.InvariantCulture, out int index))
            {
                // The reason tells a busy cluster from a job that can never start.
                states[index] = state == "PENDING" && reason != "None" ? $"{state} ({reason})" : state;
            }
        }

        return squeue.ExitCode == 0 ? states : null;
    }

    /// <summary>Cancels all the folder's jobs, and gives Slurm's complaint if that fails.</summary>
    public string? Cancel() =>
        Call(["scancel", $"--user={Environment.UserName}", $"--name={jobName}"]) is { ExitCode: not 0 } failed
            ? $"The jobs named {jobName} could not be cancelled: {failed.Error.Trim()}"
            : null;

    /// <summary>Runs a command of Slurm, after <c>env</c> has made these changes to its environment.</summary>
    protected virtual MeasuredProcess Run(string[] changes, string[] command, string input) =>
        OperatingSystem.IsWindows()
            ? throw new UsageException("--slurm must be run on the cluster, not on Windows.")
            : MeasuredProcess.Run(["env", .. changes, .. command], TimeSpan.FromMinutes(2), input);

    private MeasuredProcess Call(string[] command, string input = "")
    {
        const int notFound = 127;

        // The user's defaults for squeue and scancel are filters, which could hide our jobs. sbatch must not wait.
        IEnumerable<string> unset = Variables.Keys
            .Where(name => name.Split('_')[0] is "SQUEUE" or "SCANCEL" || name is "SBATCH_WAIT" or ClustersOfSbatch)
            .SelectMany(name => new[] { "-u", name });
        string[] set = Clusters is string names ? [$"{ClustersOfAll}={names}"] : [];
        MeasuredProcess process = Run([.. unset, .. set], command, input);
        return process.ExitCode != notFound
            ? process
            : throw new UsageException($"--slurm needs Slurm's command '{command[0]}', which is not on the PATH.");
    }
}
