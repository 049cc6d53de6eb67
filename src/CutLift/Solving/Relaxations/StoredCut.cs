using CutLift.Cuts.Fast;

namespace CutLift.Solving.Relaxations;

/// <summary>An inequality <c>Coefficients·x ≤ RightSide</c> that nodes and pools share. It never changes.</summary>
internal sealed class StoredCut(CutBuffer cut, int row)
{
    /// <summary>The row that it came from.</summary>
    public int Row { get; } = row;

    public int[] Variables { get; } = cut.Variables.ToArray();

    public double[] Coefficients { get; } = cut.Coefficients.ToArray();

    public double RightSide { get; } = cut.RightSide;

    /// <summary>More than the rounding errors of finding the cut and of adding it to others.</summary>
    public double Rounding { get; } = 1e-13 * (1 + cut.Size);
}
