using System.Runtime.InteropServices;
using CutLift.Modeling;

namespace CutLift.Diagrams;

/// <summary>Builds the exact diagram of a recursion: its states layer by layer from the top, then reduced.</summary>
internal static class RecursionBuilder
{
    /// <summary>The diagram of a row over the positions left free, or null if it takes too many states.</summary>
    /// <param name="row">The row.</param>
    /// <param name="fixing">For each position 0, 1, or −1 where it is free. If it is empty, all are free.</param>
    /// <param name="maxStates">The most states of all layers together.</param>
    /// <param name="cancellationToken">Ends the work with an exception.</param>
    public static Diagram? Build(
        RecursionRow row, ReadOnlySpan<sbyte> fixing, long maxStates, CancellationToken cancellationToken)
    {
        return row.Support().Length == row.Variables.Length
            ? Build(row.Recursion, row.Variables, fixing, maxStates, cancellationToken)
            : throw new ArgumentException($"Row '{row.Name}' decides one variable twice.", nameof(row));
    }

    public static Diagram? Build<TState>(
        IRecursion<TState> recursion,
        int[] variables,
        ReadOnlySpan<sbyte> fixing,
        long maxStates,
        CancellationToken cancellationToken)
        where TState : notnull
    {
        // heads[position][2·state + value] is the number of the following state, from 1; 0 is a missing arc.
        int[][] heads = new int[variables.Length][];
        var free = new List<int>();
        var states = new Dictionary<TState, int> { [recursion.Start] = 1 };
        long total = 0;
        for (int position = 0; position < variables.Length; position++)
        {
            int held = fixing.IsEmpty ? -1 : fixing[position];
            var following = new Dictionary<TState, int>();
            heads[position] = new int[2 * (states.Count + 1)];
            total += states.Count;
            foreach ((TState state, int number) in states)
            {
                cancellationToken.ThrowIfCancellationRequested();
                for (int value = held == 1 ? 1 : 0; value <= (held == 0 ? 0 : 1); value++)
                {
                    if (recursion.TryDecide(state, position, value == 1, out TState? next))
                    {
                        ref int head = ref CollectionsMarshal.GetValueRefOrAddDefault(following, next, out bool known);
                        heads[position][(2 * number) + value] = head = known ? head : following.Count;
                    }
                }

                if (total + following.Count > maxStates)
                {
                    return null;
                }
            }

            states = following;
            if (held < 0)
            {
                free.Add(variables[position]);
            }
        }

        int[] nodes = new int[states.Count + 1];
        foreach ((TState state, int number) in states)
        {
            nodes[number] = recursion.Accepts(state) ? Diagram.Terminal : Diagram.Dead;
        }

        var table = new NodeTable();
        for (int position = variables.Length - 1; position >= 0; position--)
        {
            cancellationToken.ThrowIfCancellationRequested();
            int held = fixing.IsEmpty ? -1 : fixing[position];
            int[] arcs = heads[position], below = nodes;
            nodes = new int[arcs.Length / 2];
            for (int state = 1; state < nodes.Length; state++)
            {
                nodes[state] = held < 0
                    ? table.Node(below[arcs[2 * state]], below[arcs[(2 * state) + 1]])
                    : below[arcs[(2 * state) + held]];
            }
        }

        return new Diagram(table.LayOut(nodes[1], [.. free], isExact: true));
    }
}
