using CutLift.Modeling;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Heuristics;

/// <summary>When a search asks its heuristics.</summary>
internal enum Moment
{
    /// <summary>Before any LP. The guide's point is all zeros, or the user's start.</summary>
    Start,
    FirstLp,

    /// <summary>Between the rounds of cuts at a root that takes long.</summary>
    RootRound,
    RootCut,
    Node,

    /// <summary>The search has no node loaded that it needs, and the guide is that of the root.</summary>
    BetweenNodes,
}

/// <summary>What a search knows of where good solutions lie. It is valid only during the call.</summary>
/// <param name="Box">The node's bounds.</param>
/// <param name="Point">The LP's point.</param>
/// <param name="ReducedProfits">The LP's reduced profits.</param>
/// <param name="Bound">The node's bound.</param>
internal readonly record struct Guide(Box Box, double[] Point, double[] ReducedProfits, double Bound);

/// <summary>A search for good solutions. It decides for itself, by the count of work, when it is due.</summary>
internal interface IHeuristic
{
    void At(Moment moment, Guide guide);
}

/// <summary>Searches a small box for a few nodes, and offers what it finds.</summary>
internal interface IBoxSearch
{
    /// <summary>Whether it leaves the caller's node alone, and so may run at any moment.</summary>
    bool IsApart { get; }

    /// <summary>True if it searched the box to the end.</summary>
    bool Search(Box box, int mostNodes);
}

/// <summary>All that a heuristic works on, whichever search runs it. The model's bounds are finite.</summary>
internal sealed record HeuristicHost(
    Model Model, RowSet Rows, Incumbent Incumbent, IBoxSearch Boxes, Random Random, CancellationToken Stop)
{
    /// <summary>The work of the search and its heuristics so far.</summary>
    public double Clock => Rows.Balance.Total;

    /// <summary>Keeps a point with whole integers if it is feasible and the best so far.</summary>
    public void Propose(ReadOnlySpan<double> point)
    {
        if (Incumbent.ProfitOf(point) > Incumbent.Profit && Rows.FirstViolated(point) < 0)
        {
            Incumbent.Offer(point);
        }
    }
}
