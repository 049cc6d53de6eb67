using CutLift.Diagrams;

namespace CutLift.Cuts.Paper;

/// <summary>
/// Projected cuts: <c>max θ·x − (the longest path under θ)</c> over the unit ball, by subgradient steps.
/// The subgradient is x less the longest path.
/// </summary>
internal sealed class ProjectedSeparator(Diagram diagram) : DiagramSeparator(diagram)
{
    private const int Steps = 50;

    private readonly double[] theta = new double[diagram.Depth], path = new double[diagram.Depth];

    protected override bool Propose(
        ReadOnlySpan<double> point, Span<double> coefficients, CancellationToken cancellationToken)
    {
        Array.Clear(theta);
        double deepest = 0;
        for (int step = 0; step <= Steps; step++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            double violation = Vectors.Dot(theta, point) - Paths.Longest(theta);
            if (violation > deepest)
            {
                deepest = violation;
                theta.CopyTo(coefficients);
            }

            Paths.ReadPath(theta, path);
            for (int layer = 0; layer < Depth; layer++)
            {
                theta[layer] += point[layer] - path[layer];
            }

            Vectors.Divide(theta, Math.Max(1, Math.Sqrt(Vectors.Dot(theta, theta))));
        }

        return deepest > 0;
    }
}
