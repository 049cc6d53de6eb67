using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Resuming;

/// <summary>
/// The split and its parts' bounds, as a work folder has them. No record says "done". What a search has closed is
/// recorded with a bound, the best solution's value at that time, and counts only while one as good is on the disk.
/// </summary>
internal sealed class Ledger
{
    private const string SplitName = "split.json", PartsSubfolder = "parts";

    private readonly RecordFiles files;
    private readonly SolutionShelf shelf;
    private readonly Model model;
    private readonly Merit merit;
    private Entry[] entries = [];

    /// <param name="files">The folder.</param>
    /// <param name="shelf">Its solutions.</param>
    /// <param name="model">The model being searched.</param>
    /// <param name="onlyPart">The one part to read, where another process holds the folder.</param>
    public Ledger(RecordFiles files, SolutionShelf shelf, Model model, int? onlyPart)
    {
        (this.files, this.shelf, this.model, merit) = (files, shelf, model, new Merit(model.Sense));
        SplitRecord? split = files.Read<SplitRecord>(
            SplitName, record => Array.TrueForAll(record.Parts, part => part?.IsWellFormed == true));
        shelf.Refresh();
        if (onlyPart is int only)
        {
            Adopt(only < split?.Parts.Length
                ? split
                : throw new OptionException($"{files.PathOf(SplitName)} has no part {only}."));
            Parts = [only];
        }
        else
        {
            files.RemoveLitter("", PartsSubfolder, SolutionShelf.Subfolder);
            if (split is not null && merit.OfValue(split.ClosedBound) <= shelf.Best)
            {
                Adopt(split);
            }
            else
            {
                Replace([[Part.Whole]], asked: 0, rootBound: null, seconds: 0);
            }
        }

        Refresh();
    }

    public SplitRecord Split { get; private set; } = new("", 0, null, null, 0, []);

    /// <summary>The numbers of the parts that this process looks after.</summary>
    public int[] Parts { get; private set; } = [];

    public bool IsUnbounded => Array.Exists(entries, entry => entry.Unbounded);

    /// <summary>No solution in the part has more merit than this or the best solution.</summary>
    public double BoundOf(int part) => entries[part].Bound;

    public long NodesOf(int part) => entries[part].Nodes;

    /// <summary>Reads the parts' records that have changed.</summary>
    public void Refresh()
    {
        foreach (int part in Parts)
        {
            var file = new FileInfo(files.PathOf(NameOf(part)));
            if (file.Exists && (file.LastWriteTimeUtc, file.Length) is var version && version != entries[part].Version)
            {
                Entry entry = Read(part) is PartRecord record ? Summarise(record) : entries[part];
                entries[part] = entry with { Version = version };
            }
        }

        // Last, so as to have every solution that those records lean on.
        shelf.Refresh();
    }

    /// <summary>What is left of a part. All of it is, if its record leans on a solution that has been lost.</summary>
    public List<Part> OpenNodesOf(int part)
    {
        NodeList open = Read(part) is PartRecord record && merit.OfValue(record.ClosedBound) <= shelf.Best
            ? record.Open
            : Split.Parts[part];
        return BoundOf(part) <= shelf.Best
            ? []
            : [.. open.ToParts(model).Select(node => merit.Cap(node, BoundOf(part)))];
    }

    /// <summary>Records what is left of a part after more search, whose best solution must be on the shelf.</summary>
    public void Record(int part, IReadOnlyList<Part> open, bool unbounded, long nodes, double seconds)
    {
        (nodes, seconds) = (entries[part].Nodes + nodes, Math.Round(entries[part].Seconds + seconds, 4));
        var record = new PartRecord(Split.Id, shelf.Value, unbounded, nodes, seconds, NodeList.Of(open, model));
        files.Write(NameOf(part), record);
        entries[part] = Summarise(record);
    }

    /// <summary>Replaces the split, at one stroke, by parts that hold all that beats the best solution.</summary>
    public void Replace(IEnumerable<IReadOnlyList<Part>> parts, int asked, double? rootBound, double seconds)
    {
        double total = Math.Round(Split.Seconds + entries.Sum(entry => entry.Seconds) + seconds, 4);
        NodeList[] lists = [.. parts.Select(part => NodeList.Of(part, model))];
        var split = new SplitRecord(Guid.NewGuid().ToString("N"), asked, shelf.Value, rootBound, total, lists);
        files.Write(SplitName, split);
        Adopt(split);
    }

    private static string NameOf(int part) => Path.Combine(PartsSubfolder, FormattableString.Invariant($"{part}.json"));

    private void Adopt(SplitRecord split)
    {
        (Split, Parts) = (split, [.. Enumerable.Range(0, split.Parts.Length)]);
        entries = Array.ConvertAll(split.Parts, part => new Entry(BestBound(part)));
    }

    private PartRecord? Read(int part) =>
        files.Read<PartRecord>(NameOf(part), record => record.Open.IsWellFormed) is { } read
        && read.Split == Split.Id ? read : null;

    private double BestBound(NodeList list) => Merit.Best(list.Nodes.Select(node => merit.OfBound(node.Bound)));

    private Entry Summarise(PartRecord record) => new(
        Math.Max(BestBound(record.Open), merit.OfValue(record.ClosedBound)),
        record.Unbounded,
        record.Nodes,
        record.Seconds);

    /// <summary>A part's record without its nodes, which may be many.</summary>
    private readonly record struct Entry(
        double Bound, bool Unbounded = false, long Nodes = 0, double Seconds = 0, (DateTime, long) Version = default);
}
