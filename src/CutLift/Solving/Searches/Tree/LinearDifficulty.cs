using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.Tree;

/// <summary>
/// Tells a model that is hard for its linear rows, which our search has no cuts across. Its first LP, which has only
/// those rows, is fractional in many places, and all our cuts close little of that LP's gap.
/// </summary>
internal sealed class LinearDifficulty(NodeSolver firstLp)
{
    /// <summary>The work that our search gets before it is judged, in which it ends many models.</summary>
    private const double Patience = 5e8;

    private const int FewestRows = 50, FewestFractional = 20;
    private const double LeastClosed = 0.25;

    private readonly double firstBound = firstLp.Bound;
    private readonly int fractional = Enumerable.Range(0, firstLp.Model.Variables.Count)
        .Count(j => firstLp.Box.IsIntegral(j) && IsFractional(firstLp.Lp.Point[j]));

    /// <summary>Whether a model has enough linear rows for it, with those of the objective's products.</summary>
    public static bool IsPossible(Model model) =>
        model.Objective.Products.Length + model.Rows.Count(row => row is LinearRow) >= FewestRows;

    /// <summary>The verdict, or null while it is too early.</summary>
    public bool? Judge(double rootBound)
    {
        if (fractional < FewestFractional || !IsPossible(firstLp.Model))
        {
            return false;
        }

        Incumbent incumbent = firstLp.Incumbent;
        double gap = incumbent.HasSolution ? firstBound - incumbent.Profit : 0.2 * Math.Abs(firstBound);
        return firstBound - rootBound > LeastClosed * gap ? false
            : firstLp.Rows.Balance.Total >= Patience ? true
            : null;
    }

    /// <summary>Under a big M, a binary that carries a whole flow is still close to 0.</summary>
    private static bool IsFractional(double value) => Math.Abs(value - Math.Round(value)) > 1e-6;
}
