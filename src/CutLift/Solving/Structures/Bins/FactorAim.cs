namespace CutLift.Solving.Structures.Bins;

/// <summary>
/// A unit vector (α, β), for which <c>√(V + ‖F‖²) ≥ α√V + β·F</c>. That is tight where it points, so it follows the
/// factors F of the sets that pricing meets. As their average it keeps each sign that all of them share.
/// </summary>
internal sealed class FactorAim(int factors)
{
    private const double Pace = 0.15;

    private readonly double[] average = new double[factors];
    private double perLength;

    public void Follow(ReadOnlySpan<double> sums)
    {
        for (int f = 0; f < average.Length; f++)
        {
            average[f] += Pace * (sums[f] - average[f]);
        }
    }

    /// <summary>Points at sets with this <c>√V</c>, and gives α. It holds until the aim follows another set.</summary>
    public double Point(double deviation)
    {
        double square = deviation * deviation;
        foreach (double sum in average)
        {
            square += sum * sum;
        }

        perLength = square > 1e-200 ? 1 / Math.Sqrt(square) : 0;
        return perLength > 0 ? deviation * perLength : 1;
    }

    /// <summary>β times these factors.</summary>
    public double Along(ReadOnlySpan<double> sums)
    {
        double product = 0;
        for (int f = 0; f < average.Length; f++)
        {
            product += average[f] * sums[f];
        }

        return perLength * product;
    }
}
