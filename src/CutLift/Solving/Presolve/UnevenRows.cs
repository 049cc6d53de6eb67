using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Presolve;

/// <summary>
/// Rows with a continuous variable, so that no diagram takes them, and numbers on which SCIP's proofs can fail.
/// </summary>
internal static class UnevenRows
{
    /// <summary>The square of this is what SCIP takes for infinity.</summary>
    private const double TooLargeToSquare = 1e10;

    public static bool Include(Row row) =>
        (RowScale.Of(row).IsBad || (IsEquality(row) && Math.Abs(((LinearRow)row).Upper) > 1e7))
        && Array.Exists(row.Support(), j => !row.Model!.Variables[j].IsIntegral);

    /// <summary>Refuses a model on which SCIP is known to go wrong, and names one that it must prove twice.</summary>
    public static void Judge(Model model, SolveContext context)
    {
        Row[] uneven = [.. model.Rows.Where(Include)];
        if (uneven.Length == 0)
        {
            return;
        }

        HashSet<int> squared =
        [
            .. model.Rows.Where(row => row is ConeRow or QuadraticRow).SelectMany(row => row.Support())
                .Where(j => !model.Variables[j].IsIntegral),
        ];
        foreach (LinearRow row in uneven.Where(IsEquality).Cast<LinearRow>())
        {
            double largest = Math.Max(Math.Abs(row.Upper), RowScale.Of(row).Largest);
            if (row.Terms.Any(term =>
                squared.Contains(term.Variable) && largest >= TooLargeToSquare * Math.Abs(term.Coefficient)))
            {
                throw new SolverException($"Numerical trouble: row '{row.Name}' lets a continuous variable of a "
                    + "nonlinear row reach 1e10, whose square SCIP takes for infinite. Rescale it.");
            }
        }

        context.Note($"Row '{uneven[0].Name}' has a continuous variable and numbers of very different sizes. "
            + "A proof takes two searches that agree.");
    }

    private static bool IsEquality(Row row) => row is LinearRow linear && linear.Lower == linear.Upper;
}
