using System.Diagnostics;
using CutLift.Cli.Exits;
using static System.FormattableString;

namespace CutLift.Cli.Slurm;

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

    private readonly string logs = Path.GetFullPath(Path.Combine(folder, Subfolder));
    private readonly Dictionary<int, int> tries = [];
    private readonly Dictionary<int, string> failures = [];

    /// <summary>The most tasks that may run at a time.</summary>
    public int? AtOnce { get; init; }

    /// <summary>The first wait between looks at the queue. It grows thirtyfold, to spare the controller.</summary>
    public TimeSpan LookInterval { get; init; } = TimeSpan.FromSeconds(0.5);

    /// <summary>How long a task's record may take to show here. NFS caches a folder for up to a minute.</summary>
    public TimeSpan RecordDelay { get; init; } = TimeSpan.FromSeconds(65);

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

        (int size, TimeSpan memory) = slurm.Limits();
        Directory.CreateDirectory(logs);
        Cancel(job: null); // what a killed process left behind
        while (!cancellation.IsCancellationRequested && work.Refresh()
            && work.Left.Except(failures.Keys).OrderBy(tries.GetValueOrDefault).Take(size).ToArray() is [_, ..] items)
        {
            RunArray(work, items, memory, cancellation);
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

    private void RunArray(IArrayWork work, int[] items, TimeSpan memory, CancellationToken cancellation)
    {
        long[] before = Array.ConvertAll(items, work.ProgressOf);
        string? job = null;
        IReadOnlyList<string>? states = null;
        try
        {
            job = slurm.Submit(Script(work, items), items.Length, AtOnce, ["--output=/dev/null", .. options]);
            note($"Slurm job {job}: tasks submitted: {items.Length}. Their logs are in {logs}.");
            states = Follow(work, job, new TaskStates(items.Length, memory), cancellation);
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

        if (states is null)
        {
            work.Refresh();
            return;
        }

        EndedTask[] ended =
            [.. items.Select((item, task) => new EndedTask($"{job}_{task}", item, states[task], before[task]))];
        foreach (EndedTask task in AwaitRecords(work, ended, cancellation))
        {
            CountTry(work, task);
        }
    }

    /// <summary>Gives late records time to show, and then the tasks whose items are still wanted.</summary>
    private EndedTask[] AwaitRecords(IArrayWork work, EndedTask[] tasks, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        for (int looks = 0; work.Refresh() && !cancellation.IsCancellationRequested; looks++)
        {
            HashSet<int> left = [.. work.Left];
            tasks = Array.FindAll(tasks, task => left.Contains(task.Item));
            int due = tasks.Count(task => task.MayHaveUnseenRecord(work));
            if (due == 0 || clock.Elapsed >= RecordDelay)
            {
                return tasks;
            }

            if (looks == 0)
            {
                note(Invariant($"Records still to show: {due}. Waiting up to {RecordDelay.TotalSeconds} s for them."));
            }

            cancellation.WaitHandle.WaitOne(2 * LookInterval);
        }

        return [];
    }

    private void CountTry(IArrayWork work, EndedTask task)
    {
        int item = task.Item;
        tries[item] = tries.GetValueOrDefault(item) + (task.IsExcused(work) ? 0 : 1);
        string line = $"Task {task.Name} ({task.State}) left {work.NameOf(item)} unfinished";
        note(tries[item] < MostTries ? $"{line}; it is tried again." : $"{line}; it is given up.");
        if (tries[item] >= MostTries)
        {
            string log = Path.Combine(logs, Invariant($"{item}.log"));
            string advice = File.Exists(log) ? $"see {log}" : $"it left no log, so do the nodes share {folder}?";
            failures[item] = $"{line}, at the last of {MostTries} tries; {advice}";
        }
    }

    /// <summary>The tasks' states once all have ended, or null if the rest are not wanted.</summary>
    private IReadOnlyList<string>? Follow(
        IArrayWork work, string job, TaskStates states, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        string shown = "";
        while (!cancellation.WaitHandle.WaitOne(LookInterval * Math.Clamp(clock.Elapsed.TotalSeconds / 5, 1, 30))
            && work.Refresh())
        {
            if (slurm.States(job) is not { } queue)
            {
                Show(cancellation.IsCancellationRequested ? shown : $"Slurm job {job}: squeue does not answer.");
                if (states.Age > LongestSilence)
                {
                    throw new InvalidOperationException("Slurm has stopped answering. The same command resumes.");
                }

                continue;
            }

            states.Update(queue);
            if (states.All.All(TaskStates.HasEnded))
            {
                return states.All;
            }

            IEnumerable<string> counts = states.All.CountBy(state => state).OrderBy(count => count.Key)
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
        while (job is not null && clock.Elapsed < Farewell
            && slurm.States(job)?.Values.All(TaskStates.HasEnded) == false)
        {
            Thread.Sleep(LookInterval / 2);
        }
    }
}
