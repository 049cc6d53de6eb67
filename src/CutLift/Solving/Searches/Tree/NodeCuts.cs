using CutLift.Cuts.Local;
using CutLift.Solving.Relaxations;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>Finds cuts for a node's LP and adds them: from the pools of earlier ones, and from the handlers.</summary>
internal sealed class NodeCuts
{
    /// <summary>A pooled cut returns to the LP if the point lies this far beyond it.</summary>
    private const float PoolDistance = 0.01f;

    private readonly RowSet rows;
    private readonly NodeLp lp;
    private readonly Box box;
    private readonly int[] cutting, withContinuous;
    private readonly CutPool?[] pools;
    private readonly CutBuffer cut = new();
    private int turn;

    public NodeCuts(RowSet rows, NodeLp lp, Box box, bool usesPools)
    {
        (this.rows, this.lp, this.box) = (rows, lp, box);
        int[] all = [.. Enumerable.Range(0, rows.Handlers.Count)], scratch = new int[box.Length];
        cutting = Array.FindAll(all, row => rows.Handlers[row].HasCuts);
        withContinuous = Array.FindAll(all, row => !Array.TrueForAll(rows.Handlers[row].Variables, box.IsIntegral));
        pools = new CutPool?[all.Length];
        foreach (int row in cutting)
        {
            RowHandler handler = rows.Handlers[row];
            pools[row] = usesPools && handler.Scope is { } scope
                ? new CutPool(handler.Variables, scope, scratch)
                : null;
        }
    }

    /// <summary>The calls of <see cref="FromNextRow"/> that give each handler one turn.</summary>
    public int Turns => cutting.Length;

    public void CopyPools(NodeCuts other) => Array.ForEach(cutting, row => pools[row]?.CopyFrom(other.pools[row]!));

    /// <summary>Adds the deepest cut of each pool. False if there is none.</summary>
    public bool FromPools()
    {
        bool found = false;
        foreach (int row in cutting)
        {
            if (pools[row]?.Deepest(lp.Point, rows.Handlers[row].Scope!, PoolDistance) is StoredCut known)
            {
                lp.Add(known);
                found = true;
            }
        }

        return found;
    }

    public bool FromNextRow(bool atRoot)
    {
        int row = cutting[turn];
        turn = (turn + 1) % cutting.Length;
        if (!rows.Separate(row, box, lp.Point, lp.ReducedProfits, cut, atRoot))
        {
            return false;
        }

        StoredCut stored = Add(row);
        pools[row]?.Add(stored, rows.Handlers[row].Scope!);
        return true;
    }

    /// <summary>
    /// At an integral point, holds the continuous columns to their rows exactly. False if they do hold.
    /// </summary>
    public bool HoldContinuous()
    {
        bool found = false;
        foreach (int row in withContinuous)
        {
            if (rows.Enforce(row, box, lp.Point, lp.ReducedProfits, cut))
            {
                Add(row);
                found = true;
            }
        }

        return found;
    }

    /// <summary>Cuts off an integral point that a handler refuses. False if only branching can.</summary>
    public bool Exclude(int row, double[] point)
    {
        bool found = rows.ExcludePoint(row, box, point, cut)
            || rows.Enforce(row, box, lp.Point, lp.ReducedProfits, cut);
        if (found)
        {
            Add(row);
        }

        return found;
    }

    private StoredCut Add(int row)
    {
        var stored = new StoredCut(cut, row, box);
        lp.Add(stored);
        return stored;
    }
}
