using CutLift.Cli.Flags;
using CutLift.Cli.Processes;
using CutLift.Solving;
using CutLift.Solving.State;

namespace CutLift.Cli.Slurm;

/// <summary><c>solve --slurm</c>: each task is a solve of one part in the same work folder.</summary>
internal sealed class SlurmParts(string modelFile, SolveOptions options, string[] sbatch)
{
    public const string TaskFlag = "--only-part";

    /// <summary>A line for each part that was given up.</summary>
    public IReadOnlyList<string> Failures { get; private set; } = [];

    public void Search(IRecordedParts solve)
    {
        // The time limit is this process's to keep: a task cannot know how long it has waited in the queue.
        string folder = Path.GetFullPath(options.Work!.Folder);
        string[] command =
        [
            .. ThisProgram.Command(), "solve", Path.GetFullPath(modelFile), "--method", options.Method,
            .. SolveFlags.ToArguments(options with { TimeLimit = null }), "--work-dir", folder, TaskFlag,
        ];
        string[] wishes = [$"--cpus-per-task={options.Threads}", .. sbatch];
        Failures = new SlurmArray(new SlurmClient(folder), folder, wishes, solve.Context.Note)
            .Run(new Work(solve, command), solve.Context.Stop);
    }

    private sealed record Work(IRecordedParts Solve, IReadOnlyList<string> Command) : IArrayWork
    {
        public IEnumerable<int> Left => Solve.Unsettled;

        public bool Refresh() => Solve.Refresh();

        public long ProgressOf(int item) => Solve.NodesOf(item);

        public string NameOf(int item) => $"part {item}";
    }
}
