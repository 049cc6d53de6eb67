namespace CutLift.Recovery;

/// <summary>
/// An eliminated helper takes the tightest of its limits: the least for a slope of −1, else the most.
/// </summary>
internal sealed record Pin(int Helper, int Slope, Polynomial[] Limits)
{
    public double ValueAt(double[] point) => Slope * Limits.Max(limit => Slope * limit.ValueAt(point));
}
