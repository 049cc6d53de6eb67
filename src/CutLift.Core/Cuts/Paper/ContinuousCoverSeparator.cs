namespace CutLift.Cuts.Paper;

/// <summary>
/// Cover cuts with continuous lifting. Each item outside the cover in turn, by falling value, gets the coefficient
/// <c>|C| − 1 − ⌊z⌋</c>, where z is the most that the left side so far reaches over <c>[0, 1]</c> beside that item.
/// </summary>
/// <remarks>
/// z is taken from the dual side, since too small a value would make the cut wrong. For any multiplier t ≥ 0 of the
/// row and any u in the unit ball, <c>z ≤ t·(room − u₀·√c₀) + Σ max(0, α − t·a − t·u·√c)</c>.
/// </remarks>
internal sealed class ContinuousCoverSeparator(ConeKnapsack row) : CoverSeparator(row)
{
    private const int Bisections = 40;

    // For a multiplier, an item's best value is min(1, its slope times the norm).
    private readonly double[] slopes = new double[row.Variables.Length];

    protected override void Lift(double[] coefficients, int rightSide, CancellationToken cancellationToken)
    {
        int[] outside = [.. Enumerable.Range(0, Values.Length).Where(j => coefficients[j] == 0)];
        foreach (int item in outside.OrderByDescending(j => Values[j]))
        {
            cancellationToken.ThrowIfCancellationRequested();
            double room = Row.Capacity + (1e-12 * Row.Size) - Row.Means[item];
            double most = LiftingBound(coefficients, room, Row.Constant + Row.Variances[item]);
            coefficients[item] = most < rightSide ? rightSide - Math.Floor(Math.Max(0, most) + 1e-6) : 0;
        }
    }

    /// <summary>A bound on <c>max α·x</c> where <c>a·x + √(constant + Σ c·x²) ≤ room</c>, by a search over t.</summary>
    private double LiftingBound(double[] alpha, double room, double constant)
    {
        double least = double.PositiveInfinity, low = 1e-3 / Row.Size, high = 1e9 / Row.Size;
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
            double profit = alpha[j] - (t * Row.Means[j]);
            slopes[j] = profit > 0 ? profit / (t * Row.Variances[j]) : 0;
        }

        // Solve norm² = constant + Σ c·min(1, slope·norm)². The norm only falls, as items leave their upper bound.
        double norm = double.PositiveInfinity;
        while (true)
        {
            double full = constant, partial = 0;
            for (int j = 0; j < alpha.Length; j++)
            {
                bool isFull = slopes[j] * norm >= 1;
                full += isFull ? Row.Variances[j] : 0;
                partial += isFull || Row.Variances[j] == 0 ? 0 : Row.Variances[j] * slopes[j] * slopes[j];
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
            length += Row.Variances[j] > 0 ? Row.Variances[j] * Math.Pow(Math.Min(slopes[j], 1 / norm), 2) : 0;
        }

        length = Math.Max(1, Math.Sqrt(length));
        double bound = t * (room - (forConstant / length)), weight = norm;
        for (int j = 0; j < alpha.Length; j++)
        {
            if (slopes[j] > 0)
            {
                bool inNorm = Row.Variances[j] > 0;
                double share = inNorm ? Row.Variances[j] * Math.Min(slopes[j], 1 / norm) / length : 0;
                bound += Math.Max(0, alpha[j] - (t * (Row.Means[j] + share)));
                weight += Row.Means[j] * (inNorm ? Math.Min(1, slopes[j] * norm) : 1);
            }
        }

        return (bound, weight);
    }
}
