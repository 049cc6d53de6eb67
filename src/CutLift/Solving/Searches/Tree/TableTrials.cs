using System.Diagnostics;
using CutLift.Solving.State;
using CutLift.Solving.Tables;

namespace CutLift.Solving.Searches.Tree;

/// <summary>
/// Decides at which nodes the <see cref="TableSearch"/> is quicker than branching. Its work grows with about the fourth
/// power of the gap. The <em>reach</em> is the gap at which that equals what a few more levels of the tree would take,
/// and each trial corrects it.
/// </summary>
internal sealed class TableTrials(NodeSolver solver, PseudoCosts history, SolveContext context)
{
    /// <summary>The nodes before the first trial, which show what a node costs and gains.</summary>
    private const int FirstAt = 20;

    /// <summary>A trial may expect the work of this many nodes at most, and gives up at some times that.</summary>
    private const double MostNodes = 25, Patience = 8;

    /// <summary>The first reach, in the falls of one branching, and how quickly trials move it.</summary>
    private const double FirstReach = 4, Learning = 0.2;

    /// <summary>Each node out of reach extends it so, or it could never recover from bad luck.</summary>
    private const double Recovery = 1.0005;

    /// <summary>The share of the rows that must be narrow enough for a table.</summary>
    private const double LeastListable = 0.75;

    private readonly WorkBalance balance = solver.Rows.Balance;
    private TableRows? rows;
    private TableSearch? search;
    private double reach, nodeWork, workSeen;
    private long nodes;

    /// <summary>True if the solver's node has been searched to its end.</summary>
    public bool Finish(VariableWeights weights)
    {
        CountNode();
        if (rows is null || !solver.Incumbent.HasSolution || !solver.Lp.IsOptimal || !IsListable(rows))
        {
            return false;
        }

        double gap = solver.LpBound - solver.Incumbent.Cutoff;
        reach = reach > 0 ? reach : FirstReach * history.MeanFall;
        if (gap > reach)
        {
            reach *= Recovery;
            return false;
        }

        long started = Stopwatch.GetTimestamp();
        search ??= new TableSearch(rows, solver.Rows, solver.Incumbent, context);
        double fair = nodeWork * Math.Min(MostNodes, Math.Pow(2, gap / history.MeanFall)), before = search.Work;
        weights.Update(solver.Lp);
        bool isFinished = search.Finish(solver.Lp, solver.Box, weights.All, Patience * fair);
        double work = search.Work - before;
        balance.AddAside(work);
        Learn(gap, isFinished ? work / fair : 2 * Patience);
        solver.Rows.Statistics.PropagateTime += Stopwatch.GetElapsedTime(started);
        return isFinished;
    }

    private void CountNode()
    {
        // The first node may be a root, which is no measure of the others.
        nodeWork += nodes == 0 ? 0 : (balance.OnNodes - workSeen - nodeWork) / Math.Min(nodes, 100);
        workSeen = balance.OnNodes;
        if (++nodes == FirstAt && solver.Lp.IsQuick && !context.Options.Without.HasFlag(Ingredients.Tables))
        {
            rows = TableRows.Of(solver.Model, solver.Rows, solver.Widest);
        }
    }

    private bool IsListable(TableRows all)
    {
        int narrow = 0;
        for (int row = 0; row < all.Count; row++)
        {
            narrow += all.CountFree(row, solver.Box.Fixings) <= Table.MostBits ? 1 : 0;
        }

        return narrow >= LeastListable * all.Count;
    }

    /// <summary>A cheap trial far within reach says little about where the reach ends.</summary>
    private void Learn(double gap, double overrun)
    {
        double nearness = Math.Max(gap / reach, 0.1), suggested = nearness / Math.Pow(Math.Max(overrun, 0.01), 0.25);
        reach *= Math.Pow(suggested, Learning * (overrun > 1 ? 1 : Math.Pow(nearness, 4)));
    }
}
