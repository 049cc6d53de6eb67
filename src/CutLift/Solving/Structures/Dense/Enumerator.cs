namespace CutLift.Solving.Structures.Dense;

/// <summary>
/// Walks the points of an ellipsoid whose bound reaches the threshold: all of them, the most promising, or a sample. A
/// step is the expansion of one point.
/// </summary>
/// <param name="ellipsoid">The ellipsoid.</param>
/// <param name="forms">The node.</param>
/// <param name="propose">Takes each point of the model that the forms admit.</param>
/// <param name="stop">The signal to stop.</param>
internal sealed class Enumerator(Ellipsoid ellipsoid, NodeForms forms, Action<double[]> propose, CancellationToken stop)
{
    private const int Batch = 512, Bands = 64;

    /// <summary>The steps that the check of a whole point costs.</summary>
    private const double LeafSteps = 30;

    private readonly List<Layer> layers = [];
    private readonly LeafCheck check = new(forms, ellipsoid);
    private Layer current = new(), next = new();
    private double stepsLeft;

    /// <summary>Proposes every point. False if it ran out of steps, or was stopped.</summary>
    public bool Exhaust(double mostSteps)
    {
        while (layers.Count < ellipsoid.Size)
        {
            layers.Add(new Layer());
        }

        stepsLeft = mostSteps;
        check.Forget();
        layers[0].Start(ellipsoid);
        return ExhaustBelow(0);
    }

    /// <summary>A beam search: goes on at each level with only so many points of the best bounds.</summary>
    public void ProposeBest(int width)
    {
        current.Start(ellipsoid);
        for (int level = 1; level < ellipsoid.Size && current.Count > 0; level++)
        {
            if (stop.IsCancellationRequested)
            {
                return;
            }

            Advance(level);
            if (current.Count > width)
            {
                current.KeepBest(width);
            }
        }

        check.Forget();
        Propose(current);
    }

    /// <summary>Estimates the steps of <see cref="Exhaust"/> from a sample of each level.</summary>
    public double EstimateSteps(Random random)
    {
        Span<double> weights = stackalloc double[Bands];
        double steps = 0, points = weights[0] = 1, threshold = forms.Threshold;
        current.Start(ellipsoid);
        for (int level = 1; level < ellipsoid.Size && current.Count > 0; level++)
        {
            steps += points;
            next.Expand(current, 0, current.Count, ellipsoid, level, threshold);
            points = current.KeepSample(next, threshold, weights, random);
        }

        return steps + (points * LeafSteps);
    }

    /// <summary>
    /// The values of the first levels after 0, for as long as only one of the two reaches the threshold.
    /// </summary>
    public List<bool> ForcedLevels()
    {
        List<bool> values = [];
        current.Start(ellipsoid);
        for (int level = 1; level < ellipsoid.Size; level++)
        {
            Advance(level);
            if (current.Count != 1)
            {
                break;
            }

            values.Add(((current.BitsOf(0)[level / 64] >> level) & 1) == 1);
        }

        return values;
    }

    private void Advance(int level)
    {
        next.Expand(current, 0, current.Count, ellipsoid, level, forms.Threshold);
        (current, next) = (next, current);
    }

    private bool ExhaustBelow(int level)
    {
        Layer layer = layers[level];
        if (level == ellipsoid.Size - 1)
        {
            stepsLeft -= layer.Count * LeafSteps;
            Propose(layer);
            return !stop.IsCancellationRequested;
        }

        // Runs of equal length, since a short one at the end would stay short all the way down.
        int runs = (layer.Count + Batch - 1) / Batch;
        for (int run = 0; run < runs; run++)
        {
            int first = layer.Count * run / runs, count = (layer.Count * (run + 1) / runs) - first;
            stepsLeft -= count;
            layers[level + 1].Expand(layer, first, count, ellipsoid, level + 1, forms.Threshold);
            if (stepsLeft < 0 || stop.IsCancellationRequested || !ExhaustBelow(level + 1))
            {
                return false;
            }
        }

        return true;
    }

    private void Propose(Layer leaves)
    {
        for (int point = 0; point < leaves.Count && !stop.IsCancellationRequested; point++)
        {
            double threshold = forms.Threshold;
            if (leaves.BoundOf(point) >= threshold && check.Admits(leaves.BitsOf(point), threshold))
            {
                propose(forms.PointOf(check.Signs));
            }
        }
    }
}
