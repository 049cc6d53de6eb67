using CutLift.Modeling;
using CutLift.Solving.Presolve;
using CutLift.Solving.Presolve.Reductions;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Variance;

/// <summary>
/// The linear model of one range of the variance, for the dynamic program if it is a knapsack, or else the tree.
/// </summary>
internal sealed class ChordProblem
{
    /// <summary>A linear model that needs more nodes than this is better searched once than for every range.</summary>
    private const int MostNodes = 300;

    private readonly ModelChain reduced;
    private readonly Incumbent incumbent;
    private readonly SolveContext context;
    private readonly Knapsack? knapsack;

    public ChordProblem(Model linear, Incumbent incumbent, SolveContext context)
    {
        (this.incumbent, this.context) = (incumbent, context);

        // A head that the objective pays for becomes part of the costs.
        reduced = new ModelChain(linear);
        reduced.Add(ReducedModel.Of(linear, context.Stop));
        Work = 2e4 + (400.0 * (linear.Variables.Count + linear.Rows.Count));
        if (Knapsack.Suits(reduced.Model))
        {
            double[] profits = new double[reduced.Model.Variables.Count];
            double unit = incumbent.Scale.Unit, moved = reduced.Model.Objective.Constant - linear.Objective.Constant;
            Array.ForEach(reduced.Model.Objective.Terms, term => profits[term.Variable] = term.Coefficient / unit);
            knapsack = new Knapsack(reduced.Model, profits, moved / unit);
        }
    }

    public double Work { get; private set; }

    /// <summary>A bound that costs next to nothing; infinite if there is none.</summary>
    public double QuickBound => knapsack?.Bound ?? double.PositiveInfinity;

    /// <summary>
    /// Gives the best point, or null if none can beat the incumbent. False if that was too much work.
    /// </summary>
    public bool TrySolve(double mostWork, out double[]? best)
    {
        bool solved = knapsack is not null
            ? knapsack.TrySolve(incumbent.Cutoff, 0.99 * incumbent.Scale.Step, mostWork, out best, context.Stop)
            : TrySearch(out best);
        Work += knapsack?.Work ?? 0;
        best = best is null ? null : reduced.Restore(best);
        return solved;
    }

    private bool TrySearch(out double[]? best)
    {
        best = null;
        if (TreeSearch.Obstacle(reduced.Model) is not null)
        {
            return false;
        }

        var options =
            new SolveOptions { NodeLimit = MostNodes, Memory = context.Memory, Without = Ingredients.Heuristics };
        using var own = new SolveContext(options, null, context.Stop);
        using var tree = new TreeSearch(reduced.Model, own);
        SearchOutcome outcome = tree.Run([Part.Whole], null);
        Work += tree.Work;
        best = outcome.Solution;
        return outcome.Status is SolveStatus.Optimal or SolveStatus.Infeasible;
    }
}
