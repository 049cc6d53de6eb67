namespace CutLift.Cuts.Paper;

/// <summary>
/// Continuous lifting of cover cuts. Each item outside the cover in turn, by falling value, gets the coefficient
/// <c>|C| − 1 − ⌊z⌋</c>, where z is the most that the left side so far reaches over <c>[0, 1]</c> beside that item.
/// </summary>
/// <remarks>
/// z is taken from the dual side, since too small a value would make the cut wrong. For any multiplier t ≥ 0 of the
/// row and any u in the unit ball, <c>z ≤ t·(room − u₀·√c₀) + Σ max(0, α − t·a − t·u·√c)</c>.
/// </remarks>
internal sealed class ContinuousLifter(ConeKnapsack row)
{
    private const int Bisections = 40;

    // For a multiplier, an item's best value is min(1, its slope times the norm).
    private readonly double[] slopes = new double[row.Variables.Length];

    /// <summary>The lifted cut, or the same object if no item gets a coefficient.</summary>
    public Cut Lift(Cut cover, ReadOnlySpan<double> point, CancellationToken cancellationToken)
    {
        double rightSide = cover.RightSide;
        double[] values = new double[slopes.Length];
        Separators.Gather(point, row.Variables, values);
        double[] coefficients = Array.ConvertAll(row.Variables, j => cover.Indices.Contains(j) ? 1.0 : 0);
        int[] outside = [.. Enumerable.Range(0, values.Length).Where(j => coefficients[j] == 0 && rightSide > 0)];
        foreach (int item in outside.OrderByDescending(j => values[j]))
        {
            cancellationToken.ThrowIfCancellationRequested();
            double room = row.Capacity + (1e-12 * row.Size) - row.Means[item];
            double most = LiftingBound(coefficients, room, row.Constant + row.Variances[item]);
            coefficients[item] = most < rightSide ? rightSide - Math.Floor(Math.Max(0, most) + 1e-6) : 0;
        }

        return outside.Any(item => coefficients[item] > 0) ? new Cut(row.Variables, coefficients, rightSide) : cover;
    }

    /// <summary>A bound on <c>max α·x</c> where <c>a·x + √(constant + Σ c·x²) ≤ room</c>, by a search over t.</summary>
    private double LiftingBound(double[] alpha, double room, double constant)
    {
        double least = double.PositiveInfinity, low = 1e-3 / row.Size, high = 1e9 / row.Size;
        for (int step = 0; step < Bisections; step++)
        {
            double t = Math.Sqrt(low) * Math.Sqrt(high);
            double norm = BestNorm(alpha, t, constant);
            (double bound, double weight) = DualBound(alpha, t, norm, room, constant);
            least = bound < least ? bound : least;
            (low, high) = weight > room ? (t, high) : (low, t);
        }

        return least;
    }

    /// <summary>The norm at the x that maximises <c>(α − t·a)·x − t·norm(x)</c>.</summary>
    private double BestNorm(double[] alpha, double t, double constant)
    {
        for (int j = 0; j < alpha.Length; j++)
        {
            double profit = alpha[j] - (t * row.Means[j]);
            slopes[j] = profit > 0 ? profit / (t * row.Variances[j]) : 0;
        }

        // Solve norm² = constant + Σ c·min(1, slope·norm)². The norm only falls, as items leave their upper bound.
        double norm = double.PositiveInfinity;
        while (true)
        {
            double full = constant, partial = 0;
            for (int j = 0; j < alpha.Length; j++)
            {
                bool isFull = slopes[j] * norm >= 1;
                full += isFull ? row.Variances[j] : 0;
                partial += isFull || row.Variances[j] == 0 ? 0 : row.Variances[j] * slopes[j] * slopes[j];
            }

            double next = Math.Sqrt(full / (1 - partial));
            if (!(next < norm))
            {
                return norm;
            }

            norm = next;
        }
    }

    /// <summary>The dual bound, with u along the best x, and the row's left side at that x.</summary>
    private (double Bound, double Weight) DualBound(double[] alpha, double t, double norm, double room, double constant)
    {
        // u_j = √c_j·min(slope_j, 1/norm), shortened if rounding has left it outside the ball.
        double forConstant = constant > 0 ? constant / norm : 0, length = constant > 0 ? forConstant / norm : 0;
        for (int j = 0; j < alpha.Length; j++)
        {
            double along = Math.Min(slopes[j], 1 / norm);
            length += row.Variances[j] > 0 ? row.Variances[j] * along * along : 0;
        }

        length = Math.Max(1, Math.Sqrt(length));
        double bound = t * (room - (forConstant / length)), weight = norm;
        for (int j = 0; j < alpha.Length; j++)
        {
            if (slopes[j] > 0)
            {
                bool inNorm = row.Variances[j] > 0;
                double share = inNorm ? row.Variances[j] * Math.Min(slopes[j], 1 / norm) / length : 0;
                bound += Math.Max(0, alpha[j] - (t * (row.Means[j] + share)));
                weight += row.Means[j] * (inNorm ? Math.Min(1, slopes[j] * norm) : 1);
            }
        }

        return (bound, weight);
    }
}
