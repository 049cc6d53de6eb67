using System.Diagnostics;
using CutLift.Cli.Exits;
using static System.FormattableString;

namespace CutLift.Cli.Slurm;

/// <summary>Numbered items of work, which tasks do and record in a shared folder.</summary>
internal interface IArrayWork
{
    /// <summary>The words that do one item, once its number is added to them.</summary>
    IReadOnlyList<string> Command { get; }

    /// <summary>The items that the records show as not done.</summary>
    IEnumerable<int> Left { get; }

    /// <summary>Reads what the tasks have recorded. False once no more work is wanted.</summary>
    bool Refresh();

    /// <summary>A count that grows when a task saves some of an item.</summary>
    long ProgressOf(int item);

    string NameOf(int item);
}

/// <summary>
/// Has work done by job arrays, one after another. Only a record makes an item done, whatever Slurm says of its task,
/// and the others go into the next array.
/// </summary>
/// <param name="slurm">The cluster.</param>
/// <param name="folder">The shared folder.</param>
/// <param name="options">Options for <c>sbatch</c>.</param>
/// <param name="note">Takes the lines of the log.</param>
internal sealed class SlurmArray(SlurmClient slurm, string folder, IReadOnlyList<string> options, Action<string> note)
{
    public const string Subfolder = "slurm";

    private const int MostTries = 3, MostFailuresShown = 10;

    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(3), LongestSilence = TimeSpan.FromMinutes(30);

    /// <summary>Any other state is one of waiting or running. A task that is queued again is PENDING.</summary>
    private static readonly string[] Ended =
    [
        "BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED",
        "TIMEOUT",
    ];

    private readonly string logs = Path.GetFullPath(Path.Combine(folder, Subfolder));
    private readonly Dictionary<int, int> tries = [];
    private readonly Dictionary<int, string> failures = [];

    /// <summary>The most tasks that may run at a time.</summary>
    public int? AtOnce { get; init; }

    /// <summary>The first wait between looks at the queue. It grows thirtyfold, to spare the controller.</summary>
    public TimeSpan LookInterval { get; init; } = TimeSpan.FromSeconds(0.5);

    /// <summary>Tells the user of items that were given up, and gives the exit code.</summary>
    public static int Conclude(IReadOnlyList<string> failures, TextWriter error)
    {
        if (failures.Count == 0)
        {
            return ExitCode.Done;
        }

        error.WriteLine(string.Join(Environment.NewLine, failures.Take(MostFailuresShown)));
        error.WriteLine($"cutlift: Slurm tasks that kept failing: {failures.Count}. The same command tries again.");
        return ExitCode.Failure;
    }

    /// <summary>Works until all is done or no more is wanted. Gives a line for each item given up.</summary>
    public List<string> Run(IArrayWork work, CancellationToken cancellation)
    {
        if (!work.Refresh() || cancellation.IsCancellationRequested)
        {
            return [];
        }

        int size = slurm.LargestArray();
        Directory.CreateDirectory(logs);
        slurm.Cancel(); // what a killed process left behind
        while (!cancellation.IsCancellationRequested && work.Refresh()
            && work.Left.Except(failures.Keys).OrderBy(tries.GetValueOrDefault).Take(size).ToArray() is [_, ..] items)
        {
            RunArray(work, items, cancellation);
        }

        return [.. work.Left.Where(failures.ContainsKey).Select(item => failures[item])];
    }

    /// <summary>Within single quotes the shell reads every character as text, but for the quote itself.</summary>
    private static string Quote(string word) => $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>The script names its own log, since Slurm reads a % or a backslash in a path as a pattern.</summary>
    private string Script(IArrayWork work, int[] items) => string.Join(
        '\n',
        "#!/bin/sh",
        $"set -- {string.Join(' ', items)}",
        "shift \"$SLURM_ARRAY_TASK_ID\"",
        $"exec {string.Join(' ', work.Command.Select(Quote))} \"$1\" >>{Quote(logs)}/\"$1\".log 2>&1",
        "");

    private void RunArray(IArrayWork work, int[] items, CancellationToken cancellation)
    {
        long[] before = Array.ConvertAll(items, work.ProgressOf);
        (string? job, Dictionary<int, string>? states) = (null, null);
        try
        {
            job = slurm.Submit(Script(work, items), items.Length, AtOnce, ["--output=/dev/null", .. options]);
            note($"Slurm job {job}: tasks submitted: {items.Length}. Their logs are in {logs}.");
            states = Follow(work, job, cancellation);
        }
        catch (UsageException) when (cancellation.IsCancellationRequested)
        {
            // Ctrl-C reached sbatch too, perhaps after the job was taken.
        }
        finally
        {
            if (states is null)
            {
                Cancel(job);
            }
        }

        work.Refresh();
        HashSet<int> left = states is null ? [] : [.. work.Left];
        foreach ((int task, int item) in items.Index().Where(pair => left.Contains(pair.Item)))
        {
            // Running out of time is no fault in a task that saved some of its work.
            string state = states!.GetValueOrDefault(task, "gone from the queue");
            bool advanced = state is "TIMEOUT" or "PREEMPTED" && work.ProgressOf(item) > before[task];
            tries[item] = tries.GetValueOrDefault(item) + (advanced ? 0 : 1);
            string line = Invariant($"Task {job}_{task} ({state}) left {work.NameOf(item)} unfinished");
            note(tries[item] < MostTries ? $"{line}; it is tried again." : $"{line}; it is given up.");
            if (tries[item] >= MostTries)
            {
                string log = Path.Combine(logs, Invariant($"{item}.log"));
                string advice = File.Exists(log) ? $"see {log}" : $"it left no log, so do the nodes share {folder}?";
                failures[item] = $"{line}, at the last of {MostTries} tries; {advice}";
            }
        }
    }

    /// <summary>The tasks' states once all have ended, or null if the rest are not wanted.</summary>
    private Dictionary<int, string>? Follow(IArrayWork work, string job, CancellationToken cancellation)
    {
        (Stopwatch clock, Stopwatch silence, string shown) = (Stopwatch.StartNew(), Stopwatch.StartNew(), "");
        while (!cancellation.WaitHandle.WaitOne(LookInterval * Math.Clamp(clock.Elapsed.TotalSeconds / 5, 1, 30))
            && work.Refresh())
        {
            if (slurm.States(job) is not { } states)
            {
                Show(cancellation.IsCancellationRequested ? shown : $"Slurm job {job}: squeue does not answer.");
                if (silence.Elapsed > LongestSilence)
                {
                    throw new InvalidOperationException("Slurm has stopped answering. The same command resumes.");
                }

                continue;
            }

            if (states.Values.All(Ended.Contains))
            {
                return states;
            }

            silence.Restart();
            IEnumerable<string> counts = states.Values.CountBy(state => state).OrderBy(count => count.Key)
                .Select(count => $"{count.Value} {count.Key}");
            Show($"Slurm job {job}: {string.Join(", ", counts)}.");
        }

        return null;

        void Show(string line)
        {
            if (line != shown)
            {
                note(shown = line);
            }
        }
    }

    /// <summary>Cancels, and leaves the running tasks a moment in which to record what they have.</summary>
    private void Cancel(string? job)
    {
        if (slurm.Cancel() is string complaint)
        {
            note(complaint);
        }

        var clock = Stopwatch.StartNew();
        while (job is not null && clock.Elapsed < Farewell && slurm.States(job)?.Values.All(Ended.Contains) == false)
        {
            Thread.Sleep(LookInterval / 2);
        }
    }
}
