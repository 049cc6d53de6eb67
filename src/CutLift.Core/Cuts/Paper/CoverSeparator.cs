namespace CutLift.Cuts.Paper;

/// <summary>
/// The cover cuts <c>Σ_C x ≤ |C| − 1</c> of Atamtürk and Narayanan (2009). Covers are filled greedily in the order of
/// <c>(1 − x)/(λ·a + μ·c)</c>. Each pair of fractional items gives the (λ, μ) that makes both their ratios 1.
/// </summary>
internal sealed class CoverSeparator(ConeKnapsack row) : ISeparator
{
    private readonly double[] values = new double[row.Variables.Length], ratios = new double[row.Variables.Length];
    private readonly int[] order = new int[row.Variables.Length], best = new int[row.Variables.Length];
    private readonly List<int> fractional = [];
    private int candidates, bestCount;
    private double bestCost;

    public Cut? Separate(ReadOnlySpan<double> point, CancellationToken cancellationToken = default)
    {
        Separators.Gather(point, row.Variables, values);
        FindCheapestCover(cancellationToken);
        if (bestCost >= 1 - Separators.LeastViolation || !row.IsCover(best.AsSpan(0, bestCount)))
        {
            return null;
        }

        double[] coefficients = new double[values.Length];
        foreach (int item in best.AsSpan(0, bestCount))
        {
            coefficients[item] = 1;
        }

        var cut = new Cut(row.Variables, coefficients, bestCount - 1);
        return cut.Violation(point) > Separators.LeastViolation ? cut : null;
    }

    /// <summary>A cover costs <c>Σ (1 − x)</c>, and its cut is violated if that is less than 1.</summary>
    private void FindCheapestCover(CancellationToken cancellationToken)
    {
        candidates = 0;
        bestCost = double.PositiveInfinity;
        fractional.Clear();
        for (int item = 0; item < values.Length; item++)
        {
            if (values[item] > Separators.LeastViolation)
            {
                order[candidates++] = item;
                if (values[item] < 1 - Separators.LeastViolation)
                {
                    fractional.Add(item);
                }
            }
        }

        Fill(1, 0);
        Fill(0, 1);
        double[] a = row.Means;
        double[] c = row.Variances;
        for (int first = 0; first < fractional.Count; first++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (int second = 0; second < first; second++)
            {
                (int i, int j) = (fractional[first], fractional[second]);
                double determinant = (a[i] * c[j]) - (a[j] * c[i]);
                double lambda = (((1 - values[i]) * c[j]) - ((1 - values[j]) * c[i])) / determinant;
                double mu = (((1 - values[j]) * a[i]) - ((1 - values[i]) * a[j])) / determinant;
                if (determinant != 0 && lambda >= 0 && mu >= 0)
                {
                    Fill(lambda, mu);
                }
            }
        }
    }

    private void Fill(double lambda, double mu)
    {
        Span<int> items = order.AsSpan(0, candidates);
        for (int i = 0; i < items.Length; i++)
        {
            double weight = (lambda * row.Means[items[i]]) + (mu * row.Variances[items[i]]);
            ratios[i] = (1 - values[items[i]]) / (weight + double.Epsilon);
        }

        ratios.AsSpan(0, candidates).Sort(items);
        double mean = 0;
        double variance = 0;
        int count = 0;
        for (; !row.Overflows(mean, variance); count++)
        {
            if (count == items.Length)
            {
                return;
            }

            mean += row.Means[items[count]];
            variance += row.Variances[items[count]];
        }

        // Make the cover minimal, dropping the items that came last first.
        double cost = 0;
        for (int i = count - 1; i >= 0; i--)
        {
            int item = items[i];
            if (row.Overflows(mean - row.Means[item], Math.Max(0, variance - row.Variances[item])))
            {
                mean -= row.Means[item];
                variance -= row.Variances[item];
                count--;
                items[i] = items[count];
                items[count] = item;
            }
            else
            {
                cost += 1 - values[item];
            }
        }

        if (cost < bestCost)
        {
            (bestCost, bestCount) = (cost, count);
            items[..count].CopyTo(best);
        }
    }
}
