using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Resuming;

/// <summary>
/// The split and its parts' bounds, as a work folder has them. No record says "done". What a search has closed is
/// recorded with a bound, the best solution's value at that time, and counts only while one as good is on the disk.
/// </summary>
/// <param name="files">The folder.</param>
/// <param name="shelf">Its solutions.</param>
/// <param name="original">The model as the user gave it.</param>
/// <param name="model">The model being searched.</param>
internal sealed class Ledger(RecordFiles files, SolutionShelf shelf, Model original, Model model)
{
    private const string SplitName = "split.json", PartsSubfolder = "parts";

    private readonly Merit merit = new(model.Sense);
    private readonly ChangeWatch watch = new();
    private Entry[] entries = [];

    public SplitRecord Split { get; private set; } = new("", 0, null, null, 0, []);

    /// <summary>The numbers of the parts that this process looks after.</summary>
    public int[] Parts { get; private set; } = [];

    public bool IsUnbounded => Array.Exists(entries, entry => entry.Unbounded);

    /// <summary>No solution in the part has more merit than this or the best solution.</summary>
    public double BoundOf(int part) => entries[part].Bound;

    public long NodesOf(int part) => entries[part].Nodes;

    /// <summary>Reads the whole folder, which this process holds. A split that does not stand is replaced.</summary>
    public void Open(Action<string> note)
    {
        SplitRecord? split = ReadSplit();
        shelf.Refresh();
        files.RemoveLitter("", PartsSubfolder, SolutionShelf.Subfolder);
        if (split?.IsDoubtful(original) == true)
        {
            note("The work folder has format 1, whose bounds may be wrong for a model with continuous variables. "
                + "Its solutions are kept, and its bounds are proved again.");

            // One rename is the whole migration: the old parts' records do not carry the new split's id.
            double seconds = Enumerable.Range(0, split.Parts.Length).Sum(part => Read(split, part)?.Seconds ?? 0);
            Replace([[Part.Whole]], asked: 0, rootBound: null, split.Seconds + seconds);
        }
        else if (split is not null && merit.OfValue(split.ClosedBound) <= shelf.Best)
        {
            Adopt(split);
        }
        else
        {
            Replace([[Part.Whole]], asked: 0, rootBound: null, seconds: 0);
        }

        Refresh();
    }

    /// <summary>Reads one part of a folder that another process holds.</summary>
    public void OpenPart(int part)
    {
        SplitRecord? split = ReadSplit();
        if (split is null || part >= split.Parts.Length)
        {
            throw new OptionException($"{files.PathOf(SplitName)} has no part {part}.");
        }

        if (split.IsDoubtful(original))
        {
            string cause = "has format 1, whose bounds must be proved again; start the solve anew with this release";
            throw new InputException(files.PathOf(SplitName), 0, cause);
        }

        Adopt(split);
        Parts = [part];
        Refresh();
    }

    /// <summary>Reads the parts' records that have changed.</summary>
    public void Refresh()
    {
        HashSet<string> present = [.. files.List(PartsSubfolder)];
        foreach (int part in Parts.Where(part => present.Contains(NameOf(part))))
        {
            if (watch.MayHaveChanged(files.PathOf(NameOf(part))) && Read(part) is PartRecord record)
            {
                entries[part] = Summarise(record);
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
        nodes += entries[part].Nodes;
        seconds = Math.Round(entries[part].Seconds + seconds, 4);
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

        // Made here, since NFS would remember their absence for a while after a task had made them.
        Directory.CreateDirectory(files.PathOf(PartsSubfolder));
        Directory.CreateDirectory(files.PathOf(SolutionShelf.Subfolder));
        Adopt(split);
    }

    private static string NameOf(int part) => Path.Combine(PartsSubfolder, FormattableString.Invariant($"{part}.json"));

    private void Adopt(SplitRecord split)
    {
        Split = split;
        Parts = [.. Enumerable.Range(0, split.Parts.Length)];
        entries = Array.ConvertAll(split.Parts, part => new Entry(BestBound(part)));
    }

    private SplitRecord? ReadSplit()
    {
        _ = files.List(""); // or a node that has seen the folder before may get the split of that time
        return files.Read<SplitRecord>(
            SplitName, record => Array.TrueForAll(record.Parts, part => part?.IsWellFormed == true));
    }

    private PartRecord? Read(int part) => Read(Split, part) is { } read && !read.IsDoubtful(original) ? read : null;

    private PartRecord? Read(SplitRecord split, int part) =>
        files.Read<PartRecord>(NameOf(part), record => record.Open.IsWellFormed) is { } read
        && read.Split == split.Id ? read : null;

    private double BestBound(NodeList list) => Merit.Best(list.Nodes.Select(node => merit.OfBound(node.Bound)));

    private Entry Summarise(PartRecord record) => new(
        Math.Max(BestBound(record.Open), merit.OfValue(record.ClosedBound)),
        record.Unbounded,
        record.Nodes,
        record.Seconds);

    /// <summary>A part's record without its nodes, which may be many.</summary>
    private readonly record struct Entry(double Bound, bool Unbounded = false, long Nodes = 0, double Seconds = 0);
}
