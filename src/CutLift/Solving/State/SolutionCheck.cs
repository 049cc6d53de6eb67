using CutLift.Modeling;

namespace CutLift.Solving.State;

/// <summary>The last check of a search's point, before it is stored or returned.</summary>
internal static class SolutionCheck
{
    /// <summary>
    /// Gives a reader's helpers their true values, so that the point is judged and priced on the formulas of the file.
    /// A helper may have room to spare, and near 0 a root magnifies what the rule forgives in its square.
    /// </summary>
    /// <exception cref="SolverException">A proof rests on a value that is better than the true one.</exception>
    public static void SettleHelpers(Model model, double[] solution, bool isProved)
    {
        if (model.Derived is null)
        {
            return;
        }

        double claimed = model.Objective.ValueAt(solution);
        double[] before = [.. solution];
        model.Derived.Fill(solution, (_, _) => true);
        if (Checker.Check(model, solution).Count > 0)
        {
            // The row and its helper's own may each have used up their allowance.
            foreach (int j in model.Derived.Indices.Where(
                j => IsNear(before[j], solution[j], 2 * Feasibility.Continuous)))
            {
                solution[j] = before[j];
            }
        }

        double value = model.Objective.ValueAt(solution);
        if (isProved && !IsNear(claimed, value, 1e-5) && value > claimed == (model.Sense == ObjectiveSense.Minimize))
        {
            throw new SolverException(FormattableString.Invariant(
                $"Numerical trouble: the best point found is worth {value:G9}, but its proof says {claimed:G9}."));
        }

        static bool IsNear(double first, double second, double share) =>
            Math.Abs(first - second) <= share * Math.Max(1, Math.Abs(second));
    }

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
