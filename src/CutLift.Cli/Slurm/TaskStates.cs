using System.Diagnostics;

namespace CutLift.Cli.Slurm;

/// <summary>The states of one array's tasks, also of those that Slurm has forgotten since their end.</summary>
/// <param name="count">The number of tasks.</param>
/// <param name="memory">How long Slurm shows a task that has ended.</param>
internal sealed class TaskStates(int count, TimeSpan memory)
{
    /// <summary>The state of a task that Slurm forgot before its end was seen. It may have ended in any way.</summary>
    public const string Forgotten = "gone from the queue";

    /// <summary>The state of one that went too soon to have been forgotten, as by a cancellation.</summary>
    public const string Withdrawn = "gone while pending";

    private const string Pending = "PENDING";

    /// <summary>Any other state is one of waiting or running. A task that is queued again is PENDING.</summary>
    private static readonly string[] Ended =
    [
        "BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL", "OUT_OF_MEMORY", "PREEMPTED",
        "TIMEOUT", Forgotten, Withdrawn,
    ];

    private readonly string[] states = [.. Enumerable.Repeat(Pending, count)];
    private readonly Stopwatch sinceUpdate = Stopwatch.StartNew();

    public IReadOnlyList<string> All => states;

    /// <summary>How long ago Slurm last answered.</summary>
    public TimeSpan Age => sinceUpdate.Elapsed;

    public static bool HasEnded(string state) => Ended.Contains(state);

    /// <summary>Takes in the states that <c>squeue</c> shows now.</summary>
    public void Update(Dictionary<int, string> shown)
    {
        for (int task = 0; task < states.Length; task++)
        {
            states[task] = shown.GetValueOrDefault(task) ?? AfterVanishing(states[task]);
        }

        sinceUpdate.Restart();
    }

    /// <summary>A task that is cancelled while it waits goes at once. One that ran would still show.</summary>
    private string AfterVanishing(string last) => HasEnded(last) ? last
        : last.StartsWith(Pending, StringComparison.Ordinal) && Age < memory ? Withdrawn
        : Forgotten;
}
