using CutLift.Diagrams;

namespace CutLift.Cuts.Paper;

/// <summary>
/// General flow cuts (BDD-CGLP). The 1-arcs of a layer share the capacity x, and its 0-arcs share 1 − x. A whole unit
/// flows just if the point is in the hull. Otherwise the capacities' prices ν and η give <c>ν·x + η·(1 − x) ≥ 1</c>.
/// </summary>
internal sealed class GeneralSeparator(Diagram diagram) : ColumnSeparator(diagram, rowsPerLayer: 2)
{
    private const double WholeUnit = -1 + (Separators.LeastViolation / 10);

    // For each row, what is added to its price when paths are priced.
    private readonly double[] surcharges = new double[2 * diagram.Depth];

    /// <summary>The simplex method minimises, so flow counts negatively and the multipliers are −ν and −η.</summary>
    protected override double PathCost => -1;

    protected override (double Plus, double Minus) UnitCosts => (0, double.PositiveInfinity);

    /// <summary>The optimum of BDD-CGLP for a point given by layer, which is the greatest flow.</summary>
    public double Optimum(ReadOnlySpan<double> point, CancellationToken cancellationToken)
    {
        // An arc without capacity may as well cost 1. That keeps the search to the point's face of the cube, and saves
        // thousands of degenerate pivots.
        ToColumn(point, surcharges);
        foreach (ref double capacity in surcharges.AsSpan())
        {
            capacity = capacity < 1e-9 ? 1 : 0;
        }

        Start(point);
        return -Minimise(WholeUnit, cancellationToken);
    }

    protected override bool Propose(
        ReadOnlySpan<double> point, Span<double> coefficients, CancellationToken cancellationToken)
    {
        if (Optimum(point, cancellationToken) >= 1 - Separators.LeastViolation)
        {
            return false;
        }

        // The same optimum with prices that are no higher than they need be gives a far stronger cut.
        Array.Clear(surcharges);
        Minimise(WholeUnit, cancellationToken);
        ToWeights(Duals, coefficients);
        return true;
    }

    protected override void ToColumn(ReadOnlySpan<double> point, Span<double> column)
    {
        for (int layer = 0; layer < point.Length; layer++)
        {
            column[2 * layer] = 1 - point[layer];
            column[(2 * layer) + 1] = point[layer];
        }
    }

    protected override double ToWeights(ReadOnlySpan<double> duals, Span<double> weights)
    {
        double constant = 0;
        for (int layer = 0; layer < weights.Length; layer++)
        {
            double forZero = duals[2 * layer] - surcharges[2 * layer];
            weights[layer] = duals[(2 * layer) + 1] - surcharges[(2 * layer) + 1] - forZero;
            constant += forZero;
        }

        return constant;
    }
}
