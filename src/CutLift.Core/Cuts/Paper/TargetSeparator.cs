using CutLift.Diagrams;

namespace CutLift.Cuts.Paper;

/// <summary>
/// Target cuts: <c>max θ·(x − u)</c> where <c>θ·(p − u) ≤ 1</c> for every path p, and u is the mean of the paths.
/// An optimum above 1 gives the facet through which the ray from u to x leaves the hull.
/// </summary>
internal sealed class TargetSeparator(Diagram diagram) : ColumnSeparator(diagram, rowsPerLayer: 1)
{
    /// <summary>Bounds on each θ. Without one, the LP is unbounded for a point off a hull that is flat.</summary>
    public const double WideBox = 1e4, NarrowBox = 1e1;

    private const double Inside = 1 + (Separators.LeastViolation / 10);

    private readonly double[] centre = MeanOfPaths(diagram);
    private double box = WideBox;

    /// <summary>The point u, by layer.</summary>
    public ReadOnlySpan<double> Centre => centre;

    protected override double PathCost => 1;

    protected override (double Plus, double Minus) UnitCosts => (box, box);

    /// <summary>The optimum under a bound on θ, for a point by layer. Inside the hull it is at most about 1.</summary>
    public double Optimum(ReadOnlySpan<double> point, double bound, CancellationToken cancellationToken)
    {
        box = bound;
        Start(point);
        return Minimise(enough: Inside, cancellationToken);
    }

    protected override bool Propose(
        ReadOnlySpan<double> point, Span<double> coefficients, CancellationToken cancellationToken)
    {
        if (!(Optimum(point, WideBox, cancellationToken) > Inside))
        {
            return false;
        }

        // On a flat hull, θ holds as large a multiple of the hull's equations as it may, which drowns the facet.
        ToWeights(Duals, coefficients);
        if (Vectors.LargestSize(coefficients) > WideBox / 2 && Optimum(point, NarrowBox, cancellationToken) > Inside)
        {
            ToWeights(Duals, coefficients);
        }

        Vectors.Divide(coefficients, Vectors.LargestSize(coefficients) + double.Epsilon);
        return true;
    }

    protected override void ToColumn(ReadOnlySpan<double> point, Span<double> column)
    {
        for (int layer = 0; layer < point.Length; layer++)
        {
            column[layer] = IsFixed(layer) ? 0 : point[layer] - centre[layer];
        }
    }

    protected override double ToWeights(ReadOnlySpan<double> duals, Span<double> weights)
    {
        for (int layer = 0; layer < weights.Length; layer++)
        {
            weights[layer] = IsFixed(layer) ? 0 : duals[layer];
        }

        return -Vectors.Dot(weights, centre);
    }

    private static double[] MeanOfPaths(Diagram diagram)
    {
        // The number of paths from each node to the terminal, as a share of its layer's total so as not to overflow.
        int[] children = diagram.Children;
        double[] paths = new double[children.Length / 2];
        paths[Diagram.Terminal] = 1;
        for (int layer = diagram.Depth - 1; layer >= 0; layer--)
        {
            double total = 0;
            for (int node = diagram.LayerStart(layer); node < diagram.LayerEnd(layer); node++)
            {
                paths[node] = Math.Max(paths[children[2 * node]] + paths[children[(2 * node) + 1]], 1e-300);
                total += paths[node];
            }

            Vectors.Divide(paths.AsSpan(diagram.LayerStart(layer)..diagram.LayerEnd(layer)), total);
        }

        double[] mean = new double[diagram.Depth], share = new double[paths.Length];
        share[diagram.Root] = 1;
        for (int layer = 0; layer < diagram.Depth; layer++)
        {
            for (int node = diagram.LayerStart(layer); node < diagram.LayerEnd(layer); node++)
            {
                (int zero, int one) = (children[2 * node], children[(2 * node) + 1]);
                double byOne = share[node] * (paths[one] / (paths[zero] + paths[one]));
                share[zero] += share[node] - byOne;
                share[one] += byOne;
                mean[layer] += byOne;
            }
        }

        return mean;
    }
}
