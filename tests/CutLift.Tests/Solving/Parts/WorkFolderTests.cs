using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving.Parts;

public sealed class WorkFolderTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private int folders, partRecords;

    /// <summary>Our own search, and SCIP.</summary>
    public static TheoryData<string> Hosts => ["auto", "flow+lift"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Hosts))]
    public void Any_number_of_parts_and_threads_gives_the_enumerated_optimum(string method) => ForAll(method, 10, job =>
    {
        SolveOptions options = job.Options with { Threads = job.Random.Next(1, 4) };
        job.Truth.AssertProved(job.Solve(options));

        // A finished folder answers with no search, and is left as it is.
        SolveResult again = job.Solve(options with { TimeLimit = TimeSpan.Zero }, put: (_, _) => Assert.Fail("Wrote."));
        job.Truth.AssertProved(again);
        Assert.Equal(0, again.Nodes);
    });

    [Theory]
    [MemberData(nameof(Hosts))]
    public void Short_sittings_with_other_options_add_up_to_a_proof(string method) => ForAll(method, 6, job =>
    {
        SolveResult result;
        int sittings = 0;
        do
        {
            result = job.Solve(job.Options with
            {
                NodeLimit = job.Random.Next(1, 12),
                GapLimit = job.Random.Next(4) == 0 ? 0.5 : 0,
                Method = job.Random.Next(5) == 0 ? "auto" : method,
                Work = job.Options.Work! with { Parts = job.Random.Next(4) == 0 ? job.Random.Next(1, 5) : null },
            });
            job.Truth.AssertHonest(result);
        }
        while (result.Status is SolveStatus.NodeLimit or SolveStatus.GapLimit && ++sittings < 500);

        job.Truth.AssertProved(result);
    });

    [Theory]
    [MemberData(nameof(Hosts))]
    public void An_interruption_leaves_each_part_its_own_nodes(string method) => ForAll(method, 6, job =>
    {
        using var interruption = new CancellationTokenSource();
        SolveOptions options = job.Options with { Threads = 3, Work = job.Options.Work! with { Parts = 5 } };
        var progress = new Relay(report =>
        {
            if (report.Note?.StartsWith("Open parts", StringComparison.Ordinal) == true)
            {
                interruption.CancelAfter(job.Random.Next(40));
            }
        });
        job.Truth.AssertHonest(Solver.Solve(job.Truth.Model, options, progress, interruption.Token));

        // With every second record gone, a node that was filed under another part would be lost.
        job.Records().Where(IsPartRecord).Where((_, at) => at % 2 == 0).ToList().ForEach(File.Delete);
        job.Truth.AssertHonest(job.Look());
        job.Truth.AssertProved(job.Solve(options));
    });

    [Theory]
    [MemberData(nameof(Hosts))]
    public void A_full_disk_gives_a_clear_error_and_loses_no_record(string method) => ForAll(method, 6, job =>
    {
        for (int room = 0; ; room += job.Random.Next(1, 3))
        {
            int left = room;
            Dictionary<string, string> before = [];
            try
            {
                job.Truth.AssertProved(job.Solve(job.Options, Put));
                return;
            }
            catch (IOException full)
            {
                Assert.StartsWith(job.Folder, full.Message, StringComparison.Ordinal);
                Assert.Matches(@"\.json:0: cannot be written: No space left on device$", full.Message);
                Assert.Equal(before, job.Records().ToDictionary(path => path, File.ReadAllText));
                Assert.Empty(Directory.GetFiles(job.Folder, "*.tmp", SearchOption.AllDirectories));
                job.Truth.AssertHonest(job.Look());
            }

            void Put(Stream stream, byte[] bytes)
            {
                before = job.Records().ToDictionary(path => path, File.ReadAllText);
                stream.Write(bytes, 0, left > 0 ? bytes.Length : bytes.Length / 2);
                left = left > 0 ? left - 1 : throw new IOException("No space left on device");
            }
        }
    });

    /// <summary>After a power cut, any record may be missing, cut short, zeroed, or older than the others.</summary>
    [Theory]
    [MemberData(nameof(Hosts))]
    public void Damaged_records_cost_work_but_not_the_truth(string method) => ForAll(method, 8, job =>
    {
        Dictionary<string, byte[]> older = [];
        job.Solve(job.Options, (stream, bytes) =>
        {
            job.Records().Where(_ => job.Random.Next(2) == 0).ToList()
                .ForEach(path => older[path] = File.ReadAllBytes(path));
            stream.Write(bytes);
        });
        foreach (string path in job.Records())
        {
            byte[] bytes = File.ReadAllBytes(path);
            File.WriteAllBytes(path, job.Random.Next(8) switch
            {
                0 or 1 => bytes[..job.Random.Next(bytes.Length - 1)],
                2 => new byte[bytes.Length],
                3 => older.GetValueOrDefault(path, []),
                _ => bytes,
            });
        }

        job.Truth.AssertHonest(job.Look());
        job.Truth.AssertProved(job.Solve(job.Options));
    });

    [Theory]
    [MemberData(nameof(Hosts))]
    public void What_was_pruned_against_a_lost_solution_is_open_again(string method) => ForAll(method, 6, job =>
    {
        if (job.Solve(job.Options).Solution is not null)
        {
            Directory.Delete(Path.Combine(job.Folder, "solutions"), recursive: true);
            Assert.Equal(SolveStatus.TimeLimit, job.Look().Status);
            job.Truth.AssertProved(job.Solve(job.Options));
        }
    });

    [Theory]
    [MemberData(nameof(Hosts))]
    public void Tasks_that_each_search_one_part_add_up_to_a_proof(string method) => ForAll(method, 6, job =>
    {
        WorkOptions work = job.Options.Work!;
        job.Truth.AssertHonest(Sitting(lost: 1));
        job.Truth.AssertProved(Sitting(lost: 0));

        SolveResult Sitting(int lost) =>
            job.Solve(job.Options with { Work = work with { SearchElsewhere = solve => Tasks(solve, lost) } });

        void Tasks(IRecordedParts solve, int lost)
        {
            foreach (int part in solve.Unsettled.Skip(lost).ToList())
            {
                job.Solve(job.Options with { Work = new WorkOptions(job.Folder) { OnlyPart = part } });
            }

            solve.Refresh();
        }
    });

    [Fact]
    public void A_gap_limit_closes_nothing()
    {
        var truth = Truth.OfBlocks(new Random(1), 6);
        Model model = truth.Model;
        var options = new SolveOptions { Work = new WorkOptions(scratch.Root) { Parts = 2 } };
        SolveResult rough = Solver.Solve(model, options with { GapLimit = 0.1 });
        Assert.Equal(SolveStatus.GapLimit, rough.Status);
        Assert.InRange(rough.Gap!.Value, 1e-9, 0.1);

        SolveResult look = Solver.Solve(model, options with { TimeLimit = TimeSpan.Zero });
        Assert.Equal((SolveStatus.TimeLimit, rough.Objective, rough.Bound), (look.Status, look.Objective, look.Bound));
        truth.AssertProved(Solver.Solve(model, options));
    }

    [Fact]
    public void Methods_that_search_other_helper_variables_can_share_a_folder() => Seeded.ForAll(6, random =>
    {
        var hidden = new HiddenCone(random, Role.None, Numbers.SmallIntegers);
        SolveOptions options = NewOptions("scip", parts: 4);
        var truth = new Truth(hidden.Model, hidden.Optimum());
        truth.AssertHonest(Solver.Solve(hidden.Model, options with { NodeLimit = 1 }));
        truth.AssertProved(Solver.Solve(hidden.Model, options with { Method = "auto" }));
    });

    [Fact]
    public void An_unbounded_model_stays_unbounded_in_its_folder()
    {
        Model model = RandomModels.Binaries(2);
        model.AddContinuous(0, double.PositiveInfinity);
        model.Objective = new Objective(ObjectiveSense.Maximize, [new(2, 1)]);
        SolveOptions options = NewOptions("auto", parts: 3);
        Assert.Equal(SolveStatus.Unbounded, Solver.Solve(model, options).Status);
        Assert.Equal(SolveStatus.Unbounded, Solver.Solve(model, options with { TimeLimit = TimeSpan.Zero }).Status);
    }

    private static bool IsPartRecord(string path) => Directory.GetParent(path)!.Name == "parts";

    /// <summary>With no patience, even a small model is split before SCIP sees it.</summary>
    private SolveOptions NewOptions(string method, int parts) => new()
    {
        Method = method,
        Patience = TimeSpan.Zero,
        Work = new WorkOptions(scratch.PathOf($"work{folders++}")) { Parts = parts },
    };

    private void ForAll(string method, int cases, Action<Job> property)
    {
        Seeded.ForAll(cases, random =>
        {
            var truth = Truth.OfBlocks(random, method == "auto" ? 4 : 2);
            var job = new Job(random, truth, NewOptions(method, random.Next(1, 5)));
            property(job);
            partRecords += job.Records().Count(IsPartRecord);
        });
        Assert.True(partRecords >= 3, $"The models were too easy: {partRecords} parts were searched.");
    }

    private sealed record Job(Random Random, Truth Truth, SolveOptions Options)
    {
        public string Folder => Options.Work!.Folder;

        public SolveResult Solve(SolveOptions options, Action<Stream, byte[]>? put = null) =>
            Solver.Solve(Truth.Model, put is null ? options : options with { Work = options.Work! with { Put = put } });

        /// <summary>What the folder says, with no search.</summary>
        public SolveResult Look() => Solve(Options with { TimeLimit = TimeSpan.Zero });

        public string[] Records() =>
            [.. Directory.GetFiles(Folder, "*.json", SearchOption.AllDirectories).Order(StringComparer.Ordinal)];
    }
}
