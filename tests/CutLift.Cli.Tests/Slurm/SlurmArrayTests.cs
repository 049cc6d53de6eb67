using CutLift.Cli.Campaigns;
using CutLift.Cli.Exits;
using CutLift.Cli.Slurm;

namespace CutLift.Tests.Slurm;

/// <summary>Against a stand-in for Slurm's commands, which runs the job script in a real shell.</summary>
public sealed class SlurmArrayTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly List<string> log = [];
    private readonly string folder;
    private readonly Dictionary<string, string?> variables = [];
    private readonly FakeSlurm slurm;
    private TimeSpan recordDelay;

    public SlurmArrayTests()
    {
        folder = Directory.CreateDirectory(scratch.PathOf("it's a $HOME `pwd` %j; folder")).FullName;
        slurm = new FakeSlurm(folder) { Variables = variables };
    }

    public void Dispose() => scratch.Dispose();

    [UnixFact]
    public void Work_goes_out_in_arrays_of_the_clusters_size_and_paths_stay_text()
    {
        slurm.Config = "MaxArraySize            = 1001\nSchedulerParameters     = bf_continue,max_array_tasks=2\n";
        Assert.Empty(Run(5));
        Assert.Equal(["--array=0-1", "--array=0-1", "--array=0-0"], slurm.Submitted.Select(words => words[^1]));
        Assert.All(slurm.Submitted, words => Assert.Contains("--comment=two words", words));
        Assert.Equal(5, Directory.GetFiles(folder).Length);
    }

    [UnixFact]
    public void A_task_without_a_record_is_tried_again_whatever_slurm_says_of_it()
    {
        foreach (string state in (string[])["COMPLETED", "CANCELLED", "PREEMPTED", "TIMEOUT", "NODE_FAIL"])
        {
            Array.ForEach(Directory.GetFiles(folder), File.Delete);
            slurm.Submitted.Clear();
            slurm.Mishap = task => task == 1 && slurm.Submitted.Count == 1 ? state : null;
            Assert.Empty(Run(3));
            Assert.Equal(["--array=0-2", "--array=0-0"], slurm.Submitted.Select(words => words[^1]));
            Assert.Contains($"Task 1_1 ({state}) left item 1 unfinished; it is tried again.", log);
            Assert.Equal(3, Directory.GetFiles(folder).Length);
        }
    }

    [UnixFact]
    public void A_task_that_keeps_failing_is_reported()
    {
        slurm.Mishap = task => task == 0 ? "FAILED" : null;
        string failure = Assert.Single(Run(2));
        Assert.StartsWith("Task 3_0 (FAILED) left item 0 unfinished, at the last", failure, StringComparison.Ordinal);
        Assert.Equal(ExitCode.Failure, SlurmArray.Conclude([failure], TextWriter.Null));
    }

    [UnixFact]
    public void Running_out_of_time_costs_no_try_while_the_work_advances()
    {
        slurm.Mishap = _ => slurm.Submitted.Count <= 5 ? "TIMEOUT" : null;
        Assert.Empty(Run(new Marks(folder, 1, () => slurm.Submitted.Count), CancellationToken.None));
        Assert.Equal(6, slurm.Submitted.Count);
    }

    [UnixFact]
    public void An_interruption_cancels_the_jobs()
    {
        using var interruption = new CancellationTokenSource();
        slurm.Mishap = _ =>
        {
            interruption.Cancel();
            return "PENDING";
        };
        Assert.Empty(Run(new Marks(folder, 2, () => 0), interruption.Token));
        Assert.Equal(["CANCELLED", "CANCELLED"], slurm.States("1")!.Values);
    }

    [UnixFact]
    public void What_the_cluster_refuses_is_passed_on()
    {
        slurm.Refusal = "sbatch: error: invalid partition specified: none";
        Assert.Contains(slurm.Refusal, Assert.Throws<UsageException>(() => Run(1)).Message, StringComparison.Ordinal);
        slurm.Config = "MaxArraySize            = 0\n";
        Assert.Contains("turned off", Assert.Throws<UsageException>(() => Run(1)).Message, StringComparison.Ordinal);
    }

    [UnixFact]
    public void A_record_that_shows_late_is_waited_for()
    {
        recordDelay = TimeSpan.FromMinutes(1);
        Assert.Empty(Run(new Marks(folder, 2, () => 0) { BlindLooks = 20 }, CancellationToken.None));
        Assert.Single(slurm.Submitted);
        Assert.Contains("Records still to show: 2. Waiting up to 60 s for them.", log);
    }

    [UnixFact]
    public void No_record_is_awaited_of_a_task_that_failed_or_never_started()
    {
        recordDelay = TimeSpan.FromMinutes(1);
        slurm.Config = "MinJobAge               = 300 sec\n";
        slurm.Mishap = task => slurm.Submitted.Count > 1 ? null : task == 0 ? "FAILED" : FakeSlurm.Purged;
        Assert.Empty(Run(2));
        Assert.Contains("Task 1_1 (gone while pending) left item 1 unfinished; it is tried again.", log);
        Assert.DoesNotContain(log, line => line.StartsWith("Records still", StringComparison.Ordinal));
    }

    [UnixFact]
    public void A_purged_task_costs_a_try_only_if_the_work_stood_still()
    {
        slurm.Mishap = _ => slurm.Submitted.Count <= 5 ? FakeSlurm.Purged : null;
        Assert.Contains("Task 3_0 (gone from the queue)", Assert.Single(Run(1)), StringComparison.Ordinal);
        slurm.Submitted.Clear();
        Assert.Empty(Run(new Marks(folder, 1, () => slurm.Submitted.Count), CancellationToken.None));
        Assert.Equal(6, slurm.Submitted.Count);
    }

    [Fact]
    public void A_tasks_end_is_remembered_after_slurm_has_purged_it()
    {
        var states = new TaskStates(3, TimeSpan.FromMinutes(5));
        states.Update(new() { [0] = "TIMEOUT", [1] = "RUNNING", [2] = "PREEMPTED" });
        states.Update(new() { [2] = "PENDING" });
        Assert.Equal(["TIMEOUT", TaskStates.Forgotten, "PENDING"], states.All);
    }

    [UnixFact]
    public void Every_command_goes_to_the_cluster_that_the_environment_gives_sbatch()
    {
        variables["SBATCH_CLUSTERS"] = "other";
        Assert.Empty(Run(2));
        Assert.Equal(["scontrol", "scancel", "sbatch"], slurm.Calls.Select(call => call.Command).Take(3));
        slurm.States("1");
        Assert.All(slurm.Calls, call => Assert.Equal("-u SBATCH_CLUSTERS SLURM_CLUSTERS=other", call.Changes));
    }

    [UnixFact]
    public void A_job_is_followed_to_the_cluster_that_sbatch_names()
    {
        slurm.Cancel();
        slurm.States(slurm.Submit("", 1, atOnce: null, []));
        slurm.Cancel();
        Assert.Equal(
            [("scancel", ""), ("sbatch", ""), ("squeue", "SLURM_CLUSTERS=far"), ("scancel", "SLURM_CLUSTERS=far")],
            slurm.Calls);
    }

    private List<string> Run(int items) => Run(new Marks(folder, items, () => 0), CancellationToken.None);

    private List<string> Run(Marks work, CancellationToken cancellation) =>
        new SlurmArray(slurm, folder, ["--comment=two words"], log.Add)
        {
            LookInterval = TimeSpan.Zero,
            RecordDelay = recordDelay,
        }.Run(work, cancellation);

    /// <summary>An item is done once there is a file with its number.</summary>
    private sealed class Marks(string folder, int count, Func<long> progress) : IArrayWork
    {
        public IReadOnlyList<string> Command => ["sh", "-c", ": > \"$0/$1\"", folder];

        /// <summary>For how many more looks the folder seems empty.</summary>
        public int BlindLooks { get; set; }

        public IEnumerable<int> Left =>
            Enumerable.Range(0, count).Where(item => BlindLooks > 0 || !File.Exists($"{folder}/{item}"));

        public bool Refresh()
        {
            BlindLooks--;
            return Left.Any();
        }

        public long ProgressOf(int item) => progress();

        public string NameOf(int item) => $"item {item}";
    }

    private sealed class FakeSlurm(string folder) : SlurmClient(folder)
    {
        /// <summary>In place of a state: squeue does not show the task.</summary>
        public const string Purged = "";

        private string[] states = [];

        public List<(string Command, string Changes)> Calls { get; } = [];

        public string Config { get; set; } = "";

        public string? Refusal { get; set; }

        /// <summary>The state of a task that is not to run; null for one that is.</summary>
        public Func<int, string?> Mishap { get; set; } = _ => null;

        public List<string[]> Submitted { get; } = [];

        protected override MeasuredProcess Run(string[] changes, string[] command, string input)
        {
            Calls.Add((command[0], string.Join(' ', changes)));
            switch (command[0])
            {
                case "sbatch" when Refusal is not null:
                    return new MeasuredProcess(1, "", Refusal, 0, null, false);
                case "sbatch":
                    Submitted.Add(command);
                    int last = int.Parse(command[^1].Split('-')[^1], System.Globalization.CultureInfo.InvariantCulture);
                    states = [.. Enumerable.Range(0, last + 1).Select(task => Mishap(task) ?? Execute(input, task))];
                    return Says($"{Submitted.Count};far\n");
                case "squeue":
                    int job = Submitted.Count;
                    return Says(string.Concat(
                        states.Select((state, task) => state == Purged ? "" : $"{job} {task} {state} None\n")));
                case "scancel":
                    states = Array.ConvertAll(states, state => state == "PENDING" ? "CANCELLED" : state);
                    return Says("");
                default:
                    return Says(Config);
            }
        }

        private static MeasuredProcess Says(string output) => new(0, output, "", 0, null, false);

        private static string Execute(string script, int task) =>
            MeasuredProcess.Run(["env", $"SLURM_ARRAY_TASK_ID={task}", "sh"], null, script).ExitCode == 0
                ? "COMPLETED"
                : "FAILED";
    }
}
