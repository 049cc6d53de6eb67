using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Recovery;
using CutLift.Solving.Resuming;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving.Parts;

/// <summary>A work folder's records with no search: their round trip, and how they are read over a network.</summary>
public sealed class LedgerTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly List<string> log = [];
    private readonly Model model = RandomModels.Binaries(3);

    public LedgerTests()
    {
        model.AddInteger(-1e15, 1e15, "wide");
        model.AddInteger(double.NegativeInfinity, double.PositiveInfinity, "free \"²\"");
        model.Objective = new Objective(ObjectiveSense.Maximize, [new(0, 1)]);
    }

    private static IOException Stale => new("Stale file handle", StaleHandles.ErrorNumber);

    private string PartPath => scratch.PathOf(Path.Combine("parts", "0.json"));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Fixings_and_ranges_come_back_from_the_split_and_from_a_part() => Seeded.ForAll(20, random =>
    {
        Part[] first = RandomNodes(random), second = RandomNodes(random);
        Ledger ledger = Open();
        ledger.Replace([first, [Part.Whole]], asked: 2, rootBound: null, seconds: 0);
        ledger.Record(1, second, unbounded: false, 1, 0);

        Ledger again = Open();
        Assert.Equal(first.Select(Describe), again.OpenNodesOf(0).Select(Describe));
        Assert.Equal(second.Select(Describe), again.OpenNodesOf(1).Select(Describe));
    });

    [Fact]
    public void Ranges_follow_their_names_and_are_left_out_where_a_model_lacks_the_integer()
    {
        var list = NodeList.Of([Part.Whole with { Ranges = [new(3, 2, 5), new(4, -1, 0)] }], model);
        var other = new Model();
        other.AddInteger(0, 9, "wide");
        Assert.Equal([new IntegerRange(0, 2, 5)], Assert.Single(list.ToParts(other)).Ranges);
        other.AddContinuous(-9, 9, model.Variables[4].Name);
        Assert.Equal([new IntegerRange(0, 2, 5)], Assert.Single(list.ToParts(other)).Ranges);
    }

    [Theory]
    [InlineData("[5,2]")]
    [InlineData("[2.5,5]")]
    [InlineData("[2]")]
    [InlineData("null")]
    public void A_record_with_a_malformed_range_is_set_aside(string range)
    {
        Open().Record(0, [Part.Whole with { Ranges = [new(3, 2, 5)] }], unbounded: false, 1, 0);
        File.WriteAllText(PartPath, File.ReadAllText(PartPath).Replace("[2,5]", range, StringComparison.Ordinal));
        Assert.True(Assert.Single(Open().OpenNodesOf(0)).IsWhole);
        Assert.Contains("damaged", Assert.Single(log), StringComparison.Ordinal);
    }

    [Fact]
    public void A_stale_handle_is_opened_anew()
    {
        Open().Record(0, [new Part([], 7)], unbounded: false, 1, 0);
        int reads = 0;
        Assert.Equal(7, Open(path => ++reads % 3 == 0 ? File.ReadAllBytes(path) : throw Stale).BoundOf(0));
    }

    [Fact]
    public void A_record_that_stays_unreadable_is_named_and_not_replaced()
    {
        string id = Open().Split.Id;
        string message = Assert.Throws<InputException>(() => Open(_ => throw Stale)).Message;
        Assert.Equal($"{scratch.PathOf("split.json")}:0: cannot be read: Stale file handle", message);
        Assert.Equal(id, Open().Split.Id);
    }

    [Fact]
    public void A_record_that_changes_within_one_step_of_the_files_clock_is_read_again()
    {
        Ledger task = Open();
        task.Record(0, [new Part([], 7)], unbounded: false, 1, 0);
        DateTime time = File.GetLastWriteTimeUtc(PartPath);
        Ledger watcher = Open();
        task.Record(0, [new Part([], 6)], unbounded: false, 1, 0);
        File.SetLastWriteTimeUtc(PartPath, time);
        watcher.Refresh();
        Assert.Equal(6, watcher.BoundOf(0));
    }

    [Fact]
    public void A_solution_that_is_listed_before_it_can_be_read_is_not_forgotten()
    {
        Shelf(Files(File.ReadAllBytes)).Add([1, 0, 0, 0, 0]);
        int reads = 0;
        SolutionShelf shelf =
            Shelf(Files(path => reads++ > 0 ? File.ReadAllBytes(path) : throw new FileNotFoundException()));
        shelf.Refresh();
        Assert.Null(shelf.Value);
        shelf.Refresh();
        Assert.Equal(1, shelf.Value);
    }

    [Fact]
    public void What_a_task_may_still_be_writing_is_no_litter()
    {
        string fresh = scratch.Write(".cutlift-fresh.tmp", "");
        File.SetLastWriteTimeUtc(scratch.Write(".cutlift-old.tmp", ""), DateTime.UtcNow.AddDays(-1));
        Open();
        Assert.Equal([fresh], Directory.GetFiles(scratch.Root, "*.tmp"));
    }

    private static string Describe(Part part) =>
        $"{string.Join(' ', part.Fixings)} {string.Join(' ', part.Ranges)} {part.Bound}";

    private static Part[] RandomNodes(Random random)
    {
        return [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => Node())];

        Part Node() => new([.. Some(0, 3).Select(j => new Fixing(j, random.Next(2) == 0))], random.NextDouble())
        {
            Ranges = [.. Some(3, 2).Select(j => new IntegerRange(j, -random.NextInt64(1L << 49), random.Next(9)))],
        };

        IEnumerable<int> Some(int first, int count) => Enumerable.Range(first, count).Where(_ => random.Next(2) == 0);
    }

    private RecordFiles Files(Func<string, byte[]> get) =>
        new(new WorkOptions(scratch.Root) { Get = get }, ModelHash.Of(model), log.Add);

    private SolutionShelf Shelf(RecordFiles files) => new(files, model, new RecoveredModel(model, []), log.Add);

    private Ledger Open(Func<string, byte[]>? get = null)
    {
        RecordFiles files = Files(get ?? File.ReadAllBytes);
        var ledger = new Ledger(files, Shelf(files), model, model);
        ledger.Open(log.Add);
        return ledger;
    }
}
