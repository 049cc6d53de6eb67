using CutLift.Cuts.Local;
using CutLift.Modeling;

namespace CutLift.Solving.State;

/// <summary>The debug mode: fails at the first cut or fixing that loses a solution known to be feasible.</summary>
internal sealed class KnownSolution(double[] point)
{
    public double[] Point => point;

    public static SolverException Lost(string by) => new($"The debug solution was lost by {by}.");

    public bool IsIn(Box box, IEnumerable<int> variables) => box.Holds(point, variables.Where(j => j < point.Length));

    public bool IsIn(Box box) => box.Holds(point, Enumerable.Range(0, point.Length));

    /// <summary>A cut must hold wherever its own row's fixings do, as far as the rule holds that row.</summary>
    public void CheckCut(Row row, int[] variables, Box box, CutBuffer cut)
    {
        double allowed = 1e-9;
        for (int i = 0; i < cut.Variables.Length; i++)
        {
            double term = cut.Coefficients[i] * point[cut.Variables[i]];
            allowed += box.IsIntegral(cut.Variables[i]) ? 0 : 2 * Feasibility.Continuous * (cut.Size + Math.Abs(term));
        }

        if (IsIn(box, variables) && cut.Violation(point) > allowed)
        {
            throw Lost($"a cut from row '{row.Name}'");
        }
    }
}
