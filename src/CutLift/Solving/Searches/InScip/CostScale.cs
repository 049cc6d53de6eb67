using CutLift.Modeling;

namespace CutLift.Solving.Searches.InScip;

/// <summary>
/// SCIP's tolerances on the objective are absolute: it takes a cost under 1e-9 for 0, and a value of 1e20 for infinite.
/// </summary>
internal static class CostScale
{
    /// <summary>The binary exponents of the largest cost after magnifying, at most, and after shrinking.</summary>
    private const int Magnified = 20, Shrunk = 40;

    /// <summary>The binary exponent to which large costs fall, as far as the smallest allows.</summary>
    private const int Ordinary = 8;

    /// <summary>A power of two that brings costs of extreme size into SCIP's range; 1 for all others.</summary>
    public static double FactorOf(Objective objective, bool hasContinuous)
    {
        double[] sizes =
        [
            .. objective.Terms.Select(term => Math.Abs(term.Coefficient)),
            .. objective.Products.Select(product => Math.Abs(product.Coefficient)),
        ];
        if (sizes.Length == 0)
        {
            return 1;
        }

        // Products form a row, which must hold within an absolute tolerance, so its largest number stays near 1.
        double largest = sizes.Max(), smallest = objective.Products.Length > 0 ? largest : sizes.Min();
        int exponent = largest >= 1e15 ? Shrunk - Math.ILogB(largest)
            : largest < 1e-2 || smallest < 1e-6
                ? Math.Clamp(Math.Min(-Math.ILogB(smallest), Magnified - Math.ILogB(largest)), 0, 1000)
                : 0;

        // Beside continuous variables, SCIP's proofs from large duals lose more to rounding than they allow for.
        if (hasContinuous && largest > 1e5)
        {
            exponent = Math.Min(exponent, Math.Max(Ordinary - Math.ILogB(largest), -Math.ILogB(sizes.Min()) - 4));
        }

        return Math.ScaleB(1, exponent);
    }
}
