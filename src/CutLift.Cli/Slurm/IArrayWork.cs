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
