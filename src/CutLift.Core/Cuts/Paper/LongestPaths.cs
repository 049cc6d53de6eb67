using CutLift.Diagrams;

namespace CutLift.Cuts.Paper;

/// <summary>
/// Longest paths of a diagram, where a 1-arc is as long as the weight of its layer and a 0-arc is free.
/// </summary>
internal sealed unsafe class LongestPaths
{
    private readonly Diagram diagram;
    private readonly double[] toTerminal;
    private double[]? fromRoot;

    public LongestPaths(Diagram diagram)
    {
        ArgumentNullException.ThrowIfNull(diagram);
        this.diagram = diagram;
        toTerminal = new double[diagram.Children.Length / 2];
        toTerminal[Diagram.Dead] = double.NegativeInfinity;
    }

    /// <summary>A bound on the rounding error of a sum of weights and one more number; none if all are whole.</summary>
    public static double RoundingError(ReadOnlySpan<double> weights, double other = 0)
    {
        double size = Math.Abs(other);
        bool whole = double.IsInteger(other);
        foreach (double weight in weights)
        {
            size += Math.Abs(weight);
            whole &= double.IsInteger(weight);
        }

        return whole && size < 1L << 52 ? 0 : 4e-16 * (weights.Length + 1) * size;
    }

    /// <summary>The greatest length of a path, by one pass from the terminal up.</summary>
    public double Longest(ReadOnlySpan<double> weights)
    {
        fixed (int* children = diagram.Children)
        fixed (double* below = toTerminal)
        {
            for (int layer = weights.Length - 1; layer >= 0; layer--)
            {
                double weight = weights[layer];
                for (nint node = diagram.LayerStart(layer), end = diagram.LayerEnd(layer); node < end; node++)
                {
                    below[node] = double.MaxNative(below[children[2 * node]], below[children[(2 * node) + 1]] + weight);
                }
            }
        }

        return toTerminal[diagram.Root];
    }

    /// <summary>The values, by layer, of the path that <see cref="Longest"/> has just measured.</summary>
    public void ReadPath(ReadOnlySpan<double> weights, Span<double> path)
    {
        int[] children = diagram.Children;
        for (int layer = 0, node = diagram.Root; layer < weights.Length; layer++)
        {
            (int zero, int one) = (children[2 * node], children[(2 * node) + 1]);
            (path[layer], node) = toTerminal[one] + weights[layer] > toTerminal[zero] ? (1, one) : (0, zero);
        }
    }

    /// <summary>
    /// For each layer, the greatest length of a path that takes a 0-arc there, and of one that takes a 1-arc, by a
    /// second pass from the root down. Gives the greatest of all.
    /// </summary>
    public double LongestByValue(ReadOnlySpan<double> weights, Span<double> withZero, Span<double> withOne)
    {
        double longest = Longest(weights);
        fromRoot ??= new double[toTerminal.Length];
        fromRoot.AsSpan().Fill(double.NegativeInfinity);
        fromRoot[diagram.Root] = 0;
        for (int layer = 0; layer < weights.Length; layer++)
        {
            (withZero[layer], withOne[layer]) = (Descend(layer, 0, 0), Descend(layer, 1, weights[layer]));
        }

        return longest;
    }

    /// <summary>
    /// The cut with these coefficients, less those that are mere noise, whose right side is the longest path. It is
    /// valid however the coefficients came about.
    /// </summary>
    public Cut SupportingCut(Span<double> weights)
    {
        double noise = 1e-9 * Vectors.LargestSize(weights);
        foreach (ref double weight in weights)
        {
            weight = Math.Abs(weight) <= noise ? 0 : weight;
        }

        return new Cut(diagram.VariableAt, weights, Longest(weights) + RoundingError(weights));
    }

    /// <summary>
    /// Extends the paths from the root by a layer's arcs of a value, and gives the longest through one.
    /// </summary>
    private double Descend(int layer, int value, double weight)
    {
        double longest = double.NegativeInfinity;
        fixed (int* heads = &diagram.Children[value])
        fixed (double* above = fromRoot, below = toTerminal)
        {
            for (nint node = diagram.LayerStart(layer), end = diagram.LayerEnd(layer); node < end; node++)
            {
                int head = heads[2 * node];
                double toHead = above[node] + weight;
                above[head] = double.MaxNative(above[head], toHead);
                longest = double.MaxNative(longest, toHead + below[head]);
            }
        }

        return longest;
    }
}
