using CutLift.Diagrams.Exact;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>
/// Frees a few variables of the best solution, and searches that small model for a few nodes with the tree's own cuts
/// and branching. It frees those on which a recent LP point disagrees with the solution, or is nearly indifferent.
/// </summary>
internal sealed class NeighbourhoodSearch(NodeSolver solver, Brancher brancher, Incumbent incumbent, Random random)
{
    private const int MostNodes = 30;

    /// <summary>
    /// The work, in the units of <see cref="WorkBalance"/>, before which the tree is left to itself.
    /// </summary>
    private const double FirstAt = 4e8;

    private readonly double[] keys = new double[solver.Fixings.Length];
    private readonly double[] guide = new double[solver.Fixings.Length], costs = new double[solver.Fixings.Length];
    private readonly int[] order = new int[solver.Fixings.Length];
    private readonly Stack<OpenNode> open = new();
    private double size = 40, dueAt = FirstAt;
    private int failures;

    public bool IsDue => solver.Rows.Balance.Total >= dueAt && incumbent.Solution is not null;

    /// <summary>Takes the LP that the solver is at as the guide.</summary>
    public void Observe()
    {
        solver.Lp.Point.CopyTo(guide, 0);
        solver.Lp.ReducedProfits.CopyTo(costs, 0);
    }

    /// <summary>Searches one neighbourhood inside a node, and leaves the solver anywhere.</summary>
    public void Run(OpenNode within, CancellationToken stop)
    {
        (double started, double before) = (solver.Rows.Balance.Total, incumbent.Profit);
        open.Push(Neighbourhood(within, incumbent.Solution!));
        for (int nodes = 0; nodes < MostNodes && open.Count > 0 && !stop.IsCancellationRequested; nodes++)
        {
            solver.Load(open.Pop());
            if (solver.Settle() && solver.Cut(atRoot: false))
            {
                Array.ForEach(brancher.Branch(), open.Push);
            }
        }

        // The size hovers where half the searches finish, and each failure in a row lengthens the wait.
        size = Math.Clamp(size * (open.Count == 0 ? 1.05 : 0.95), 1, keys.Length);
        failures = incumbent.Profit > before ? failures / 4 : failures + 1;
        double now = solver.Rows.Balance.Total;
        dueAt = now + ((now - started) * (0.3 + failures));
        open.Clear();
    }

    private OpenNode Neighbourhood(OpenNode within, double[] solution)
    {
        sbyte[] fixings = [.. within.Fixings];
        int count = 0;
        for (int j = 0; j < fixings.Length; j++)
        {
            if (fixings[j] == Domain.Free)
            {
                double disagreement = Math.Abs(guide[j] - solution[j]);
                keys[count] = random.NextDouble() * (0.05 + Math.Abs(costs[j])) / (0.1 + disagreement);
                order[count++] = j;
            }
        }

        keys.AsSpan(0, count).Sort(order.AsSpan(0, count));
        for (int i = (int)size; i < count; i++)
        {
            fixings[order[i]] = (sbyte)solution[order[i]];
        }

        return within with { Fixings = fixings };
    }
}
