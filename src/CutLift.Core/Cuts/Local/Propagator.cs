using CutLift.Diagrams;
using CutLift.Diagrams.Exact;

namespace CutLift.Cuts.Local;

/// <summary>Finds every value that no path of a diagram takes under the current fixings.</summary>
internal sealed class Propagator(DiagramWalk walk)
{
    private const int Both = 3;

    private int[] seen = []; // for each level, bit v is set once a path with the value v is known
    private int deepestOpen; // no level below this one is still waiting for a value

    /// <summary>
    /// Fixes in the domain each variable that has only one value left, and lists it. False if no path is left.
    /// </summary>
    public bool Propagate(Diagram diagram, Span<sbyte> domain, List<int> newlyFixed)
    {
        walk.Enter(diagram, domain);
        walk.Forget();
        Buffers.Reserve(ref seen, diagram.Depth);
        for (int level = 0; level < diagram.Depth; level++)
        {
            seen[level] = walk.Held[level] == Domain.Free ? 0 : Both;
        }

        deepestOpen = diagram.Depth - 1;
        if (!Alive(diagram.Root, 0))
        {
            return false;
        }

        for (int level = 0; level < diagram.Depth; level++)
        {
            if (seen[level] != Both)
            {
                domain[diagram.VariableAt[level]] = (sbyte)(seen[level] >> 1);
                newlyFixed.Add(diagram.VariableAt[level]);
            }
        }

        return true;
    }

    private bool Alive(int node, int level)
    {
        (int[] children, sbyte[] held) = (walk.Diagram.Children, walk.Held);
        while (node > Diagram.Terminal && held[level] != Domain.Free)
        {
            node = children[(2 * node) + held[level++]];
        }

        if (node <= Diagram.Terminal)
        {
            return node == Diagram.Terminal;
        }

        if (walk.TryRecall(node, out int known))
        {
            return known != 0;
        }

        int alive = 0, first = seen[level] == 1 ? 1 : 0; // a value that is still wanted goes first
        for (int turn = 0; turn < 2; turn++)
        {
            int value = first ^ turn;
            while (deepestOpen >= 0 && seen[deepestOpen] == Both)
            {
                deepestOpen--;
            }

            bool nothingToLearn = alive != 0 && deepestOpen <= level && (seen[level] & (1 << value)) != 0;
            if (!nothingToLearn && Alive(children[(2 * node) + value], level + 1))
            {
                (alive, seen[level]) = (1, seen[level] | (1 << value));
            }
        }

        return walk.Note(node, alive) != 0;
    }
}
