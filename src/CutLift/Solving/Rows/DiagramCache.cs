using System.Diagnostics;
using CutLift.Diagrams;
using CutLift.Diagrams.Exact;
using CutLift.Solving.State;

namespace CutLift.Solving.Rows;

/// <summary>
/// The diagrams of one row. Each was built under some fixings and serves every subtree in which those stand.
/// Restrict, then build: a wide row gets a diagram only once the search has fixed enough of its variables.
/// </summary>
internal sealed class DiagramCache(BinaryRow row, ExactBuilder builder, SolveStatistics statistics, DiagramShare share)
{
    private const int MostDiagrams = 64;

    /// <summary>A diagonal row's diagram costs as much as a general one's with this many fewer variables.</summary>
    private const int DiagonalBonus = 2;

    /// <summary>With this few free variables, a diagram is cheap enough to build for propagation alone.</summary>
    private const int FewFree = 8;

    private readonly List<Entry> entries = []; // the most recently used last
    private Diagram? current;
    private ulong[] currentFixings = [];
    private long nodes;

    // This falls whenever a diagram proves too large.
    private int mostFree = row is BinaryRecursion ? 2000 : WorkBalance.Most + DiagonalBonus;

    public BinaryRow Row => row;

    public RowFixings Fixings { get; } = new(row.Variables);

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
        current ?? (Fixings.Free <= FewFree ? ForCuts(domain, FewFree) : null);

    /// <summary>A diagram for the current fixings, built now if few enough variables are free.</summary>
    /// <param name="domain">The fixings.</param>
    /// <param name="affordable">
    /// That number for a general cone. A recursion has no other cuts, and always tries.
    /// </param>
    public Diagram? ForCuts(ReadOnlySpan<sbyte> domain, int affordable)
    {
        affordable += row is BinaryCone { Norm.IsDiagonal: true } ? DiagonalBonus : 0;
        if (current is null && Fixings.Free <= mostFree && (Fixings.Free <= affordable || row is BinaryRecursion))
        {
            current = Build(domain);
        }

        return current;
    }

    /// <summary>The most recently used diagram that holds under the current fixings.</summary>
    private Diagram? Find()
    {
        for (int i = entries.Count - 1; i >= 0; i--)
        {
            if (Fixings.Include(entries[i].Fixings))
            {
                entries.Add(entries[i]);
                entries.RemoveAt(i);
                return entries[^1].Diagram;
            }
        }

        return null;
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

        entries.Add(new Entry(Fixings.Words.ToArray(), diagram));
        return diagram;
    }

    private readonly record struct Entry(ulong[] Fixings, Diagram Diagram);
}
