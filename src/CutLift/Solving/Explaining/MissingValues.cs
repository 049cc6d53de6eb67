using CutLift.Modeling;

namespace CutLift.Solving.Explaining;

/// <summary>Works out the continuous variables that a solution file leaves out, where 0 will not do for them.</summary>
internal static class MissingValues
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(1);

    /// <summary>The point with their best values; null if it is feasible as it is, or no values make it so.</summary>
    public static double[]? WorkOut(Model model, double[] point, bool[] given)
    {
        if (model.Variables.All(IsHeld) || Checker.Check(model, point) is not [_, ..] faults
            || faults.Any(fault => fault.Kind == ViolationKind.Integrality))
        {
            return null;
        }

        // A given value may lie as far outside its bounds as the rule allows.
        double[] held = Checker.Round(model, point);
        foreach (Variable variable in model.Variables.Where(v => !v.IsIntegral && v.Lower <= v.Upper))
        {
            held[variable.Index] = Math.Clamp(held[variable.Index], variable.Lower, variable.Upper);
        }

        IReadOnlyList<double>? found = Solve(model.Objective) ?? Solve(new Objective(model.Sense, []));
        double[]? whole = found is null ? null : [.. model.Variables.Select(v => (IsHeld(v) ? point : found)[v.Index])];
        return whole is not null && Checker.Check(model, whole).Count == 0 ? whole : null;

        bool IsHeld(Variable variable) => variable.IsIntegral || given[variable.Index];

        IReadOnlyList<double>? Solve(Objective objective) =>
            ModelCopy.Holding(model, held, IsHeld, objective) is Model copy
                ? Solver.Solve(copy, new SolveOptions { TimeLimit = TimeLimit }).Solution
                : null;
    }
}
