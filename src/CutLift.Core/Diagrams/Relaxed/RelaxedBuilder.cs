using CutLift.Modeling;

namespace CutLift.Diagrams.Relaxed;

/// <summary>The paper's Algorithm 2: a diagram of bounded width that holds every feasible point of a row.</summary>
internal sealed class RelaxedBuilder(RowStates row, int width, CancellationToken cancellationToken)
{
    private const int Missing = -1;

    private readonly int depth = row.Variables.Length;
    private readonly NodeSplitter splitter = new(row.Weights, width, cancellationToken);

    // heads[layer][2·node + value] is a node of the next layer. The terminal's layer has arcs that lead nowhere.
    private readonly int[][] heads = [.. row.Sizes.Select(_ => new int[2])];

    // The arc into a node that just one path from the root reaches; Missing for other nodes.
    private readonly int[][] onlyArcInto = [.. row.Sizes.Select(_ => new int[1])];

    // Bottom-up states are kept for all layers; top-down states and verdicts for one layer's nodes and their arcs.
    private readonly StateArray[] up = [.. row.Sizes.Select(_ => new StateArray())];
    private readonly StateArray down = new(), arcDown = new();
    private bool[] isFeasible = [];
    private Verdict[] verdicts = [];

    private double[]? point;

    public Layout Build()
    {
        if (depth == 0)
        {
            return new NodeTable().LayOut(HoldsAtPoint() ? NodeTable.Terminal : NodeTable.Dead, [], isExact: true);
        }

        bool modified = true, exact = false;
        for (int pass = 0; modified && !exact; pass++)
        {
            splitter.PartsEqualStates = pass > 0 && !splitter.RanOutOfWidth;
            long changes = 0;
            UpdateBottomUp();
            StartTopDown();
            for (int layer = 0; layer < depth; layer++)
            {
                cancellationToken.ThrowIfCancellationRequested();
                changes += Filter(layer);
                changes += layer + 1 < depth ? Split(layer + 1) : 0;
            }

            // At full width, many more passes would each change a few arcs and no bound.
            modified = pass == 0 || changes > (splitter.RanOutOfWidth ? heads.Sum(arcs => (long)arcs.Length) / 100 : 0);
            exact = !verdicts.AsSpan(0, heads[depth - 1].Length).Contains(Verdict.Undecided);
        }

        return Reduce(exact);
    }

    /// <summary>Also removes the arcs into nodes that no longer reach the terminal.</summary>
    private void UpdateBottomUp()
    {
        up[depth].Reset(1, row.Sizes[depth]);
        up[depth][0].Fill(Interval.Of(0));
        for (int layer = depth - 1; layer >= 0; layer--)
        {
            cancellationToken.ThrowIfCancellationRequested();
            int[] arcs = heads[layer], below = heads[layer + 1];
            up[layer].Reset(arcs.Length / 2, row.Sizes[layer]);
            for (int arc = 0; arc < arcs.Length; arc++)
            {
                Span<Interval> source = up[layer][arc / 2];
                if (arc % 2 == 0)
                {
                    source.Fill(Interval.Empty);
                }

                int head = arcs[arc];
                if (head == Missing || (below[2 * head] == Missing && below[(2 * head) + 1] == Missing))
                {
                    arcs[arc] = Missing;
                    continue;
                }

                row.Ascend(layer, arc % 2, up[layer + 1][head], source);
            }
        }
    }

    private void StartTopDown()
    {
        down.Reset(1, row.Sizes[0]);
        row.Start.CopyTo(down[0]);
        isFeasible = [false];
    }

    /// <summary>Removes the arcs out of a layer that lie on infeasible paths only, and counts them.</summary>
    private int Filter(int layer)
    {
        int[] arcs = heads[layer];
        arcDown.Reset(arcs.Length, row.Sizes[layer]);
        verdicts = verdicts.Length < arcs.Length ? new Verdict[arcs.Length] : verdicts;
        int removed = 0;
        for (int arc = 0; arc < arcs.Length; arc++)
        {
            verdicts[arc] = Verdict.Infeasible;
            if (arcs[arc] == Missing)
            {
                continue;
            }

            row.Descend(layer, arc % 2, down[arc / 2], arcDown[arc]);
            Verdict verdict = isFeasible[arc / 2]
                ? Verdict.Feasible
                : row.Judge(row.Range(arcDown[arc], up[layer + 1][arcs[arc]]));
            if (verdict == Verdict.Undecided && layer == depth - 1 && onlyArcInto[layer][arc / 2] != Missing)
            {
                verdict = JudgeOnlyPath(arc);
            }

            verdicts[arc] = verdict;
            if (verdict == Verdict.Infeasible)
            {
                arcs[arc] = Missing;
                removed++;
            }
        }

        return removed;
    }

    /// <summary>Splits a layer's nodes up to the width, updates their top-down states and counts the splits.</summary>
    private int Split(int layer)
    {
        int[] incoming = heads[layer - 1], outgoing = heads[layer];
        int splits = splitter.Split(incoming, outgoing.Length / 2, arcDown, row.Sizes[layer], verdicts);
        int nodes = splitter.NodeCount;
        heads[layer] = new int[2 * nodes];
        onlyArcInto[layer] = new int[nodes];
        isFeasible = new bool[nodes];
        down.Reset(nodes, row.Sizes[layer]);
        for (int node = 0; node < nodes; node++)
        {
            ReadOnlySpan<int> arcs = splitter.ArcsInto(node);
            int original = incoming[arcs[0]];
            heads[layer][2 * node] = outgoing[2 * original];
            heads[layer][(2 * node) + 1] = outgoing[(2 * original) + 1];
            bool onePath = arcs.Length == 1 && onlyArcInto[layer - 1][arcs[0] / 2] != Missing;
            onlyArcInto[layer][node] = onePath ? arcs[0] : Missing;
            isFeasible[node] = true;
            Span<Interval> state = down[node];
            state.Fill(Interval.Empty);
            foreach (int arc in arcs)
            {
                incoming[arc] = node;
                isFeasible[node] &= verdicts[arc] == Verdict.Feasible;
                ReadOnlySpan<Interval> arrival = arcDown[arc];
                for (int k = 0; k < state.Length; k++)
                {
                    state[k] = state[k].Union(arrival[k]);
                }
            }
        }

        return splits;
    }

    /// <summary>A tie that rounding leaves open goes to the feasibility rule itself.</summary>
    private Verdict JudgeOnlyPath(int lastArc)
    {
        point ??= new double[row.Variables.Max() + 1];
        for (int layer = depth - 1, arc = lastArc; layer >= 0; arc = onlyArcInto[layer--][arc / 2])
        {
            point[row.Variables[layer]] = arc % 2;
        }

        return HoldsAtPoint() ? Verdict.Feasible : Verdict.Infeasible;
    }

    private bool HoldsAtPoint() => Feasibility.Violation(row.Row.Model!, row.Row, point) == 0;

    private Layout Reduce(bool exact)
    {
        var table = new NodeTable();
        int[] nodes = [NodeTable.Terminal];
        for (int layer = depth - 1; layer >= 0; layer--)
        {
            int[] arcs = heads[layer], below = nodes;
            nodes = new int[arcs.Length / 2];
            for (int node = 0; node < nodes.Length; node++)
            {
                (int zero, int one) = (arcs[2 * node], arcs[(2 * node) + 1]);
                nodes[node] = table.Node(
                    zero == Missing ? NodeTable.Dead : below[zero], one == Missing ? NodeTable.Dead : below[one]);
            }
        }

        return table.LayOut(nodes[0], row.Variables, exact);
    }
}
