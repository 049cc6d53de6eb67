using CutLift.Diagrams.Exact;

namespace CutLift.Solving.Rows;

/// <summary>How much each binary of a cone moves its left side, which is what makes it worth branching on.</summary>
internal sealed class ConeEffects(BinaryCone cone)
{
    private readonly double[] local = new double[cone.Variables.Length];

    /// <summary>
    /// Writes what switching each variable on adds to the left side when the others are 1 with their LP values as
    /// probabilities, and half its column's length for the spread of that.
    /// </summary>
    public void Write(ReadOnlySpan<double> point, Span<double> effects)
    {
        double[] lengths = cone.Norm.ColumnLength;
        double variance = 1e-30;
        for (int i = 0; i < local.Length; i++)
        {
            local[i] = point[cone.Variables[i]];
            variance += local[i] * (1 - local[i]) * lengths[i] * lengths[i];
        }

        double norm = Math.Sqrt(Math.Abs(cone.Norm.ValueAndCross(local, effects) + variance)) + 1e-30;
        for (int i = 0; i < local.Length; i++)
        {
            double rise = (effects[i] + ((0.5 - local[i]) * lengths[i] * lengths[i])) / norm;
            effects[i] = Math.Abs(cone.Linear[i] + rise) + (0.5 * lengths[i]);
        }
    }
}
