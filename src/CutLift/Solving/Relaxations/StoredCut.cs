using CutLift.Cuts.Local;
using CutLift.Solving.State;

namespace CutLift.Solving.Relaxations;

/// <summary>An inequality <c>Coefficients·x ≤ RightSide</c> that nodes and pools share. It never changes.</summary>
internal sealed class StoredCut
{
    /// <param name="cut">The inequality.</param>
    /// <param name="row">The handler that it came from.</param>
    /// <param name="box">Bounds that hold wherever it is used.</param>
    public StoredCut(CutBuffer cut, int row, Box box)
    {
        Row = row;
        Variables = cut.Variables.ToArray();
        Coefficients = cut.Coefficients.ToArray();
        RightSide = cut.RightSide;
        double size = 1 + Math.Abs(RightSide);
        for (int i = 0; i < Variables.Length; i++)
        {
            size += Math.Abs(Coefficients[i]) * box.Magnitude(Variables[i]);
        }

        Rounding = 1e-13 * size;
    }

    /// <summary>The handler that it came from; negative if none.</summary>
    public int Row { get; }

    public int[] Variables { get; }

    public double[] Coefficients { get; }

    public double RightSide { get; }

    /// <summary>More than the rounding errors of finding the cut and of adding it to others.</summary>
    public double Rounding { get; }

    public double Violation(double[] point)
    {
        double activity = 0;
        for (int i = 0; i < Variables.Length; i++)
        {
            activity += Coefficients[i] * point[Variables[i]];
        }

        return activity - RightSide;
    }
}
