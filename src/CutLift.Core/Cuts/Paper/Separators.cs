using CutLift.Cuts.Paper;
using CutLift.Diagrams;
using CutLift.Modeling;

namespace CutLift.Cuts;

/// <summary>The separators of the paper. Each reports only cuts that are violated by more than 1e-6.</summary>
public static class Separators
{
    internal const double LeastViolation = 1e-6;

    /// <summary>
    /// Combinatorial flow cuts, from a minimum cut of the diagram. They are quick, and separate every 0-1 point that
    /// is no path, but not every fractional point outside the hull.
    /// </summary>
    public static ISeparator Flow(Diagram diagram) => new FlowSeparator(diagram);

    /// <summary>General flow cuts (BDD-CGLP), which separate every point outside the hull of the paths.</summary>
    public static ISeparator GeneralFlow(Diagram diagram) => new GeneralSeparator(diagram);

    /// <summary>Target cuts: the facet of the hull between its centre and the point, for any point outside.</summary>
    public static ISeparator Target(Diagram diagram) => new TargetSeparator(diagram);

    /// <summary>Projected cuts, from 50 subgradient steps. They miss points that lie close to the hull.</summary>
    public static ISeparator Projected(Diagram diagram) => new ProjectedSeparator(diagram);

    /// <summary>Cover cuts for a row <c>a·x + Ω·√(Σ d²·x) ≤ b</c> with <c>a ≥ 0</c>. They need no diagram.</summary>
    /// <exception cref="ArgumentException">The row is not of this form, over binary variables.</exception>
    public static ISeparator Cover(Row row) => new CoverSeparator(ConeKnapsack.Of(row));

    /// <summary>The cuts of <see cref="Cover"/>, lifted over the row's continuous relaxation.</summary>
    /// <exception cref="ArgumentException">The row is not of the form that <see cref="Cover"/> needs.</exception>
    public static ISeparator ContinuouslyLiftedCover(Row row) => new ContinuousCoverSeparator(ConeKnapsack.Of(row));

    /// <summary>Copies the values of some variables out of a caller's point.</summary>
    internal static void Gather(ReadOnlySpan<double> point, int[] variables, Span<double> values)
    {
        for (int i = 0; i < variables.Length; i++)
        {
            values[i] = variables[i] < point.Length && double.IsFinite(point[variables[i]])
                ? point[variables[i]]
                : throw new ArgumentException(
                    $"The point has no finite value for variable {variables[i]}.", nameof(point));
        }
    }
}
