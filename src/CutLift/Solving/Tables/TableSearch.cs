using CutLift.Diagrams.Exact;
using CutLift.Solving.Relaxations;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Solving.Tables;

/// <summary>
/// Finishes a subtree whose gap is small, with no further LP. Each row gets a table of the feasible points whose
/// <see cref="Losses"/> fit the gap. Tables see that rows must agree on whole settings of their shared variables, where
/// an LP only makes them agree on average, one variable at a time. Where that does not close a node, it branches.
/// </summary>
internal sealed class TableSearch
{
    private readonly TableRows rows;
    private readonly RowSet handlers;
    private readonly Incumbent incumbent;
    private readonly SolveContext context;
    private readonly Losses losses;
    private readonly Exchange exchange;
    private readonly Joiner joiner;
    private readonly List<TableNode> path = [];
    private readonly double[] point, weights;
    private double lastWork;

    /// <param name="rows">The rows.</param>
    /// <param name="handlers">Their handlers, which judge each solution.</param>
    /// <param name="incumbent">The best solution.</param>
    /// <param name="context">The solve.</param>
    /// <param name="mostSteps">Rather than take longer over one table, the search branches first.</param>
    public TableSearch(
        TableRows rows, RowSet handlers, Incumbent incumbent, SolveContext context, int mostSteps = 200_000)
    {
        (this.rows, this.handlers, this.incumbent, this.context) = (rows, handlers, incumbent, context);
        losses = new Losses(rows, incumbent);
        exchange = new Exchange(rows, losses);
        joiner = new Joiner(rows, losses, exchange, mostSteps);
        (point, weights) = (new double[rows.Variables], new double[rows.Variables]);
    }

    /// <summary>All work so far, in the steps of <see cref="WorkBalance"/>.</summary>
    public double Work => exchange.Work + joiner.Work;

    private bool IsOverfull =>
        path.Sum(node => node.Bytes) > Math.Min(100 << 20, context.Memory.DiagramBytes / 2 / context.Options.Threads);

    /// <summary>
    /// Offers the incumbent the best solution in the box, if there is a better one. False if it gave up before that
    /// was certain.
    /// </summary>
    /// <param name="lp">An LP whose cuts hold in the box.</param>
    /// <param name="box">The box.</param>
    /// <param name="weightsByVariable">How much each variable matters to the rows.</param>
    /// <param name="mostWork">When to give up.</param>
    public bool Finish(NodeLp lp, Box box, ReadOnlySpan<double> weightsByVariable, double mostWork)
    {
        if (!incumbent.HasSolution || !losses.Read(lp, box))
        {
            return false;
        }

        weightsByVariable.CopyTo(weights);
        lastWork = Work + mostWork;
        joiner.Start();
        NodeAt(0).Start(box.Fixings);
        bool isFinished = Search(0, box);
        if (IsOverfull)
        {
            path.Clear();
        }

        return isFinished;
    }

    private TableNode NodeAt(int depth)
    {
        if (depth == path.Count)
        {
            path.Add(new TableNode(rows, losses));
        }

        return path[depth];
    }

    /// <summary>The first child of a node is a copy, and then the node itself becomes the second.</summary>
    private bool Search(int depth, Box box)
    {
        TableNode node = path[depth];
        while (Tighten(node, out int tooLarge))
        {
            if (node.Budget < 0)
            {
                return true;
            }

            if (Choose(node, tooLarge) is not (int variable, int value))
            {
                Offer(node, box);
                return true;
            }

            NodeAt(depth + 1).CopyFrom(node);
            exchange.Fix(path[depth + 1], variable, value);
            if (IsOverfull || !Search(depth + 1, box))
            {
                break;
            }

            exchange.Fix(node, variable, 1 - value);
        }

        return false;
    }

    /// <summary>Lists rows until one is too large, and lets all tables exchange. False once out of work.</summary>
    private bool Tighten(TableNode node, out int tooLarge)
    {
        tooLarge = -1;
        while (node.Budget >= 0)
        {
            if (Work > lastWork || context.Stop.IsCancellationRequested)
            {
                return false;
            }

            if (tooLarge < 0 && joiner.Next(node) is >= 0 and int next)
            {
                tooLarge = joiner.Join(node, next) ? -1 : next;
                continue;
            }

            (int budget, int points) = (node.Budget, node.Points);
            for (int row = 0; row < rows.Count && node.Budget >= 0; row++)
            {
                if (node.IsListed[row])
                {
                    exchange.Gather(node, row);
                    exchange.Settle(node, row);
                }
            }

            // Another round pays only after one that has halved the budget or the tables.
            if (node.Budget >= budget / 2 && node.Points >= points / 2)
            {
                break;
            }
        }

        return true;
    }

    /// <summary>A heavy variable in many rows, both of whose values cost much, and about the same.</summary>
    private (int Variable, int Value)? Choose(TableNode node, int tooLarge)
    {
        (int, int)? best = null;
        double bestScore = -1, little = 0.1 * (node.Budget + 2);
        for (int variable = 0; variable < rows.Variables; variable++)
        {
            if (node.Fixings[variable] == Domain.Free)
            {
                (double atZero, double atOne) = exchange.CostsOf(node, variable);
                int uses = rows.With(variable).Count + (rows.With(variable).Contains(tooLarge) ? 5 : 0);
                double score = weights[variable] * uses * (Math.Min(atZero, atOne) + little)
                    / (Math.Abs(atZero - atOne) + little);
                if (best is null || score > bestScore)
                {
                    (best, bestScore) = ((variable, atOne < atZero ? 1 : 0), score);
                }
            }
        }

        return best;
    }

    private void Offer(TableNode leaf, Box box)
    {
        for (int variable = 0; variable < point.Length; variable++)
        {
            point[variable] = box.IsOpen(variable) ? leaf.Fixings[variable] : box.Lower(variable);
        }

        if (handlers.FirstViolated(point) < 0)
        {
            incumbent.Offer(point);
        }
    }
}
