using System.Diagnostics;
using System.Runtime.CompilerServices;
using CutLift.Diagrams;
using CutLift.Diagrams.Exact;

namespace CutLift.Solving.Fast;

/// <summary>
/// The diagrams of one row. Each was built under some fixings and serves every subtree in which those stand.
/// Restrict, then build: a wide row gets a diagram only once the search has fixed enough of its variables.
/// </summary>
internal sealed class DiagramCache(BinaryRow row, ExactBuilder builder, SolveStatistics statistics, long mostNodes)
{
    private static readonly int MostDiagrams = Tune.Int("CACHE", 64);
    private static readonly int Lazy = Tune.Int("LAZY", 22), Eager = Tune.Int("EAGER", 26), Shrink = Tune.Int("SHRINK", 99);

    private readonly List<Entry> entries = []; // the most recently used last

    // The row's current fixings, 64 positions a word: first whether each is fixed, then whether it is fixed at 1.
    private readonly ulong[] fixings = new ulong[2 * ((row.Variables.Length + 63) / 64)];
    private ulong[] propagated = [];
    private long nodes;
    private int mostFree = row is BinaryCone or BinaryQuadratic ? (row.Variables.Length <= Eager ? Eager : Lazy) : 2000;

    public BinaryRow Row => row;

    /// <summary>The number of free variables at the last <see cref="Read"/>.</summary>
    public int Free { get; private set; }

    /// <summary>Whether propagation has nothing to add to the fixings last read.</summary>
    public bool IsPropagated => fixings.AsSpan().SequenceEqual(propagated) && propagated.Length > 0;

    public void MarkPropagated()
    {
        if (propagated.Length == 0)
        {
            propagated = new ulong[fixings.Length];
        }

        fixings.CopyTo(propagated, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<sbyte> domain)
    {
        int[] variables = row.Variables;
        int free = 0;
        Array.Clear(fixings);
        for (int i = 0; i < variables.Length; i++)
        {
            int state = domain[variables[i]];
            fixings[2 * (i >> 6)] |= (state == Domain.Free ? 0UL : 1UL) << i;
            fixings[(2 * (i >> 6)) + 1] |= (state == 1 ? 1UL : 0UL) << i;
            free += state == Domain.Free ? 1 : 0;
        }

        Free = free;
    }

    /// <summary>The smallest diagram that holds under the fixings last read, or null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Diagram? Find()
    {
        int best = -1;
        for (int i = entries.Count - 1; i >= 0; i--)
        {
            if ((best < 0 || entries[i].Depth < entries[best].Depth) && Stand(entries[i].Fixings))
            {
                best = i;
                if (entries[i].Depth < Free + Shrink)
                {
                    break;
                }
            }
        }

        if (best >= 0 && best < entries.Count - 1)
        {
            entries.Add(entries[best]);
            entries.RemoveAt(best);
        }

        return best < 0 ? null : entries[^1].Diagram;
    }

    /// <summary>As <see cref="Find"/>, but builds a diagram where that is worth its cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Diagram? FindOrBuild(ReadOnlySpan<sbyte> domain)
    {
        Diagram? known = Find();
        return Free > mostFree || known?.Depth < Free + Shrink ? known : Build(domain) ?? known;
    }

    private Diagram? Build(ReadOnlySpan<sbyte> domain)
    {
        long started = Stopwatch.GetTimestamp();
        Diagram? diagram = row.Build(domain, builder);
        statistics.BuildTime += Stopwatch.GetElapsedTime(started);
        if (diagram is null)
        {
            mostFree = Free - 1 - (Free / 10);
            return null;
        }

        statistics.Count(diagram);
        nodes += diagram.NodeCount;
        while (entries.Count > 0 && (entries.Count >= MostDiagrams || nodes > mostNodes))
        {
            nodes -= entries[0].Diagram.NodeCount;
            entries.RemoveAt(0);
        }

        entries.Add(new Entry([.. fixings], diagram, diagram.Depth));
        return diagram;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Stand(ulong[] earlier)
    {
        for (int word = 0; word < earlier.Length; word += 2)
        {
            if ((earlier[word] & ~fixings[word]) != 0 || (earlier[word] & fixings[word + 1]) != earlier[word + 1])
            {
                return false;
            }
        }

        return true;
    }

    private readonly record struct Entry(ulong[] Fixings, Diagram Diagram, int Depth);
}
