using CutLift.Cuts.Paper;
using CutLift.Diagrams;

namespace CutLift.Cuts;

/// <summary>
/// Strengthens inequalities by the disjunctive slacks of a diagram. It keeps working memory, so each thread needs its
/// own; the diagram may be shared.
/// </summary>
public sealed class Lifter
{
    /// <summary>A slack below this share of the largest coefficient is rounding noise.</summary>
    private const double Noise = 1e-7;

    private readonly Diagram diagram;
    private readonly LongestPaths paths;
    private readonly Dictionary<int, int> layerOf;
    private readonly double[] weights, withZero, withOne;

    /// <summary>Prepares to lift over a diagram, exact or relaxed.</summary>
    public Lifter(Diagram diagram)
    {
        paths = new LongestPaths(diagram);
        this.diagram = diagram;
        layerOf = diagram.VariableAt.Index().ToDictionary(x => x.Item, x => x.Index);
        int depth = diagram.Depth;
        weights = new double[depth];
        withZero = new double[depth];
        withOne = new double[depth];
    }

    /// <summary>
    /// For each of <see cref="Diagram.Variables"/>, the greatest left side over the paths where it is 0, less that
    /// where it is 1. The slack of a variable that has one value on all paths is infinite.
    /// </summary>
    /// <exception cref="ArgumentException">The cut has a variable that the diagram lacks.</exception>
    public IReadOnlyList<double> Slacks(Cut cut)
    {
        Load(cut);
        paths.LongestByValue(weights, withZero, withOne);
        return [.. withZero.Zip(withOne, (zero, one) => zero == one ? 0 : zero - one)];
    }

    /// <summary>
    /// The paper's Algorithm 1: tightens the right side, then rotates the inequality by its smallest slack until none
    /// is left. Every point of the unit cube that violated it still does, but for rounding.
    /// </summary>
    /// <param name="cut">An inequality over the diagram's variables that holds on the set it stands for.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>A stronger cut, or the same object if there is nothing to gain.</returns>
    /// <exception cref="ArgumentException">The cut has a variable that the diagram lacks.</exception>
    public Cut Lift(Cut cut, CancellationToken cancellationToken = default) =>
        Lift(cut, int.MaxValue, cancellationToken);

    internal Cut Lift(Cut cut, int maxSteps, CancellationToken cancellationToken)
    {
        double noise = Noise * Load(cut);
        if (diagram.IsEmpty)
        {
            return cut;
        }

        // A cut from elsewhere may know more than a relaxed diagram does. Its right side then caps the paths' lengths.
        double longest = paths.LongestByValue(weights, withZero, withOne);
        bool capped = !diagram.IsExact && longest > cut.RightSide + noise;
        double rightSide = capped ? cut.RightSide : longest;
        int steps = 0;

        // A slack that has become zero stays zero, so there is at most one step for each variable.
        maxSteps = Math.Min(maxSteps, diagram.Depth);
        while (steps < maxSteps && SmallestSlack(rightSide, noise) is (int layer, double slack))
        {
            cancellationToken.ThrowIfCancellationRequested();
            weights[layer] += slack;
            rightSide += Math.Min(slack, 0);
            paths.LongestByValue(weights, withZero, withOne);
            steps++;
        }

        if (steps == 0 && (capped || (longest <= cut.RightSide && longest >= cut.RightSide - noise)))
        {
            return cut;
        }

        return capped
            ? new Cut(diagram.VariableAt, weights, rightSide + (steps * LongestPaths.RoundingError(weights, rightSide)))
            : paths.SupportingCut(weights);
    }

    /// <summary>The layer whose slack is least in size, of those that are neither zero nor infinite.</summary>
    private (int Layer, double Slack)? SmallestSlack(double rightSide, double noise)
    {
        (int Layer, double Slack)? smallest = null;
        double least = double.PositiveInfinity;
        for (int layer = 0; layer < weights.Length; layer++)
        {
            double slack = Math.Min(withZero[layer], rightSide) - Math.Min(withOne[layer], rightSide);
            if (Math.Abs(slack) > noise && Math.Abs(slack) < least)
            {
                (smallest, least) = ((layer, slack), Math.Abs(slack));
            }
        }

        return smallest;
    }

    /// <summary>Lays the coefficients out by layer, and gives the size of the largest.</summary>
    private double Load(Cut cut)
    {
        ArgumentNullException.ThrowIfNull(cut);
        Array.Clear(weights);
        for (int i = 0; i < cut.Indices.Length; i++)
        {
            if (!layerOf.TryGetValue(cut.Indices[i], out int layer))
            {
                throw new ArgumentException($"The diagram has no layer for variable {cut.Indices[i]}.", nameof(cut));
            }

            weights[layer] = cut.Values[i];
        }

        return Vectors.LargestSize(weights);
    }
}
