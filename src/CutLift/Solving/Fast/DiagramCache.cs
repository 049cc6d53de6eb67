using System.Diagnostics;
using CutLift.Diagrams;
using CutLift.Diagrams.Exact;

namespace CutLift.Solving.Fast;

/// <summary>
/// The diagrams of one row. Each was built under some fixings and serves every subtree in which those stand.
/// Restrict, then build: a wide row gets a diagram only once the search has fixed enough of its variables.
/// </summary>
internal sealed class DiagramCache(BinaryRow row, ExactBuilder builder, SolveStatistics statistics, DiagramShare share)
{
    private static readonly int MostDiagrams = Tune.Int("CACHE", 64);
    private static readonly int Lazy = Tune.Int("LAZY", 20), Shrink = Tune.Int("SHRINK", 99), Cheaper = Tune.Int("CHEAPER", 2);

    /// <summary>With this few free variables, a diagram is cheap enough to build for propagation alone.</summary>
    private static readonly int FewFree = Tune.Int("FEW", 8);

    private readonly List<Entry> entries = []; // the most recently used last
    private Diagram? current;
    private ulong[] currentFixings = [];
    private long nodes;
    private int mostFree = row is BinaryCone { Norm.IsDiagonal: true } ? Lazy + Cheaper : row is BinaryRecursion ? 2000 : Lazy;

    public BinaryRow Row => row;

    public RowFixings Fixings { get; } = new(row);

    /// <summary>Whether propagation has nothing to add to the current fixings.</summary>
    public bool IsPropagated { get; set; }

    /// <summary>Shares the diagrams of another cache of the same row.</summary>
    public void CopyFrom(DiagramCache other)
    {
        entries.AddRange(other.entries);
        (nodes, mostFree) = (other.nodes, other.mostFree);
    }

    /// <summary>Turns to the fixings of a domain.</summary>
    public void Read(ReadOnlySpan<sbyte> domain)
    {
        Fixings.Read(domain);
        if (!Fixings.Words.SequenceEqual(currentFixings))
        {
            currentFixings = currentFixings.Length == 0 ? new ulong[Fixings.Words.Length] : currentFixings;
            Fixings.Words.CopyTo(currentFixings);
            if (nodes > share.MostNodes)
            {
                (mostFree, nodes) = (Math.Max(FewFree, mostFree - 1), 0); // memory has run short
                entries.Clear();
            }

            (current, IsPropagated) = (Find(), false);
        }
    }

    /// <summary>A diagram for the current fixings if there is one, or if it costs next to nothing.</summary>
    public Diagram? ForPropagation(ReadOnlySpan<sbyte> domain) =>
        current ?? (Fixings.Free <= FewFree ? ForCuts(domain) : null);

    /// <summary>A diagram for the current fixings, built now where that is worth its cost.</summary>
    public Diagram? ForCuts(ReadOnlySpan<sbyte> domain)
    {
        if (Fixings.Free <= mostFree && !(current?.Depth < Fixings.Free + Shrink))
        {
            current = Build(domain) ?? current;
        }

        return current;
    }

    /// <summary>The latest diagram that holds under the current fixings and is small enough, or else the smallest.</summary>
    private Diagram? Find()
    {
        (int best, int depth) = (-1, int.MaxValue);
        for (int i = entries.Count - 1; i >= 0 && depth >= Fixings.Free + Shrink; i--)
        {
            if (entries[i].Depth < depth && Fixings.Include(entries[i].Fixings))
            {
                (best, depth) = (i, entries[i].Depth);
            }
        }

        if (best >= 0 && best < entries.Count - 1)
        {
            entries.Add(entries[best]);
            entries.RemoveAt(best);
        }

        return best < 0 ? null : entries[^1].Diagram;
    }

    private Diagram? Build(ReadOnlySpan<sbyte> domain)
    {
        long started = Stopwatch.GetTimestamp();
        builder.Steps = share.Steps;
        Diagram? diagram = row.Build(domain, builder);
        statistics.BuildTime += Stopwatch.GetElapsedTime(started);
        if (diagram is null || diagram.NodeCount > share.MostNodes)
        {
            mostFree = Fixings.Free - 1 - (Fixings.Free / 10);
            return null;
        }

        statistics.Count(diagram);
        nodes += diagram.NodeCount;
        while (entries.Count > 0 && (entries.Count >= MostDiagrams || nodes > share.KeptNodes))
        {
            nodes -= entries[0].Diagram.NodeCount;
            entries.RemoveAt(0);
        }

        entries.Add(new Entry(Fixings.Words.ToArray(), diagram, diagram.Depth));
        return diagram;
    }

    private readonly record struct Entry(ulong[] Fixings, Diagram Diagram, int Depth);
}
