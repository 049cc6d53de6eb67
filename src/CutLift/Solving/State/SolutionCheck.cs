using CutLift.Modeling;

namespace CutLift.Solving.State;

/// <summary>The last check of a search's point, before it is stored or returned.</summary>
internal static class SolutionCheck
{
    /// <exception cref="SolverException">The point violates the model.</exception>
    public static void RequireFeasible(Model model, double[] solution)
    {
        if (Checker.Check(model, solution) is [Violation first, ..])
        {
            throw new SolverException(FormattableString.Invariant(
                $"Numerical trouble: the best point found violates '{first.Name}' by {first.Amount:G6}."));
        }
    }
}
