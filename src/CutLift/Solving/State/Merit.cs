using CutLift.Modeling;

namespace CutLift.Solving.State;

/// <summary>
/// Objective values and bounds on one scale, on which more is better under either sense. No solution at all has
/// minus infinity, and a region of which nothing is known has infinity.
/// </summary>
internal readonly struct Merit(ObjectiveSense sense)
{
    private readonly int sign = sense == ObjectiveSense.Maximize ? 1 : -1;

    public static double Best(IEnumerable<double> merits) => merits.Append(double.NegativeInfinity).Max();

    public double OfValue(double? value) => sign * value ?? double.NegativeInfinity;

    public double OfBound(double? bound) => sign * bound ?? double.PositiveInfinity;

    public double? ToModel(double merit) => double.IsFinite(merit) ? (sign * merit) + 0.0 : null;

    /// <summary>The part with a bound of at most this merit.</summary>
    public Part Cap(Part part, double most) => OfBound(part.Bound) > most ? part with { Bound = ToModel(most) } : part;
}
