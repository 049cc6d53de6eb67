using CutLift.Modeling;

namespace CutLift.Solving.Presolve;

/// <summary>Holds a proved bound against a solution. One that the solution beats shows a wrong cut or proof.</summary>
internal static class BoundCheck
{
    /// <summary>The shares of the objective's size by which a bound may miss: by rounding, and in an LP.</summary>
    public const double Rounding = 1e-8, LpTolerance = 1e-5;

    /// <summary>Forgives rounding alone, unless the solution's value itself comes from an LP.</summary>
    public static double? Settle(Model model, double[]? solution, double? bound) =>
        Settle(model, solution, bound, model.Variables.All(variable => variable.IsIntegral) ? Rounding : LpTolerance);

    /// <summary>The bound, or the solution's value where the bound misses it by no more than the share.</summary>
    /// <param name="model">A model in which 1 is an ordinary size for each variable.</param>
    /// <param name="solution">A feasible point of it, if there is one.</param>
    /// <param name="bound">The bound.</param>
    /// <param name="share">What is forgiven, as a share of the sum of the objective's terms.</param>
    /// <exception cref="SolverException">The bound misses by more.</exception>
    public static double? Settle(Model model, double[]? solution, double? bound, double share)
    {
        if (solution is null || bound is not double proved)
        {
            return bound;
        }

        Objective objective = model.Objective;
        double value = objective.ValueAt(solution);
        double miss = model.Sense == ObjectiveSense.Maximize ? value - proved : proved - value;
        double size = objective.Terms.Sum(term => Math.Abs(term.Coefficient) * Size(term.Variable))
            + objective.Products.Sum(pair => Math.Abs(pair.Coefficient) * Size(pair.First) * Size(pair.Second));
        return miss <= 0 ? proved
            : miss <= (share * size) + (1e-14 * Math.Abs(objective.Constant)) ? value
            : throw new SolverException(FormattableString.Invariant(
                $"Numerical trouble: the search proved the bound {proved:G12}, but a solution has {value:G12}."));

        double Size(int j) => Math.Max(1, Math.Abs(solution[j]));
    }
}
