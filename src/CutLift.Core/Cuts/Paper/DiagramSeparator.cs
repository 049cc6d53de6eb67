using CutLift.Diagrams;

namespace CutLift.Cuts.Paper;

/// <summary>
/// What all separators on a diagram share. A subclass proposes coefficients only. The right side comes from a longest
/// path, so that an inexact proposal can weaken a cut but never make it wrong.
/// </summary>
internal abstract class DiagramSeparator : ISeparator
{
    private readonly double[] values, weights, lastFailure;

    // The least and the greatest value of each layer's variable over the paths.
    private readonly double[] least, greatest;

    protected DiagramSeparator(Diagram diagram)
    {
        Paths = new LongestPaths(diagram);
        Diagram = diagram;
        values = new double[Depth];
        weights = new double[Depth];
        lastFailure = new double[Depth];
        Array.Fill(lastFailure, double.PositiveInfinity);
        double[] withZero = new double[Depth], withOne = new double[Depth];
        Paths.LongestByValue(weights, withZero, withOne);
        least = Array.ConvertAll(withZero, length => double.IsFinite(length) ? 0.0 : 1);
        greatest = Array.ConvertAll(withOne, length => double.IsFinite(length) ? 1.0 : 0);
    }

    protected Diagram Diagram { get; }

    protected LongestPaths Paths { get; }

    protected int Depth => Diagram.Depth;

    public Cut? Separate(ReadOnlySpan<double> point, CancellationToken cancellationToken = default)
    {
        Separators.Gather(point, Diagram.VariableAt, values);
        if (Diagram.IsEmpty)
        {
            return new Cut([], [], -1);
        }

        Array.Clear(weights);
        bool integral = true, outsideBounds = false;
        for (int layer = 0; layer < Depth; layer++)
        {
            double inside = Math.Clamp(values[layer], least[layer], greatest[layer]);
            if (!outsideBounds && Math.Abs(values[layer] - inside) > 2 * Separators.LeastViolation)
            {
                weights[layer] = Math.Sign(values[layer] - inside);
                outsideBounds = true;
            }

            values[layer] = inside;
            integral &= double.IsInteger(inside);
        }

        if (outsideBounds)
        {
            return Paths.SupportingCut(weights);
        }

        // Between two rounds of cuts, the values of most rows stay as they were.
        if (values.AsSpan().SequenceEqual(lastFailure) || (integral && Diagram.Contains(point)))
        {
            return null;
        }

        Cut? cut = Propose(values, weights, cancellationToken) ? Paths.SupportingCut(weights) : null;
        if (cut?.Violation(point) > Separators.LeastViolation)
        {
            return cut;
        }

        values.CopyTo(lastFailure, 0);
        return null;
    }

    /// <summary>Whether all paths have the same value in a layer.</summary>
    protected bool IsFixed(int layer) => least[layer] == greatest[layer];

    /// <summary>Looks for the coefficients of a cut. False if there is none.</summary>
    /// <param name="point">A point within the bounds of the paths, by layer. The diagram is not empty.</param>
    /// <param name="coefficients">Zero at first; receives the coefficients by layer, of a size near 1.</param>
    /// <param name="cancellationToken">Ends the work with an exception.</param>
    protected abstract bool Propose(
        ReadOnlySpan<double> point, Span<double> coefficients, CancellationToken cancellationToken);
}
