namespace CutLift.Cli.Slurm;

/// <summary>A task that has ended, and what its state means for an item that the records show as not done.</summary>
/// <param name="Name">Its id in Slurm.</param>
/// <param name="Item">What it was to do.</param>
/// <param name="State">How it ended.</param>
/// <param name="ProgressBefore">How far the item had come when the task was submitted.</param>
internal sealed record EndedTask(string Name, int Item, string State, long ProgressBefore)
{
    private bool MayBeOutOfTime => State is "TIMEOUT" or "PREEMPTED" or TaskStates.Forgotten;

    /// <summary>Running out of time is no fault in a task that saved some of its work.</summary>
    public bool IsExcused(IArrayWork work) =>
        (MayBeOutOfTime || State == TaskStates.Withdrawn) && work.ProgressOf(Item) > ProgressBefore;

    /// <summary>Whether a record that this machine does not see yet could change the verdict.</summary>
    public bool MayHaveUnseenRecord(IArrayWork work) => State == "COMPLETED" || (MayBeOutOfTime && !IsExcused(work));
}
