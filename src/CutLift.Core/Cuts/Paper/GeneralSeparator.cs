using CutLift.Diagrams;

namespace CutLift.Cuts.Paper;

/// <summary>
/// General flow cuts (BDD-CGLP). The 1-arcs of a layer share the capacity x, and its 0-arcs share 1 − x. A whole unit
/// flows just if the point is in the hull. Otherwise the capacities' prices ν and η give <c>ν·x + η·(1 − x) ≥ 1</c>.
/// </summary>
internal sealed class GeneralSeparator(Diagram diagram) : ColumnSeparator(diagram, rowsPerLayer: 2)
{
    /// <summary>The simplex method minimises, so flow counts negatively and the multipliers are −ν and −η.</summary>
    protected override double PathCost => -1;

    protected override (double Plus, double Minus) UnitCosts => (0, double.PositiveInfinity);

    /// <summary>The optimum of BDD-CGLP for a point given by layer, which is the greatest flow.</summary>
    public double Optimum(ReadOnlySpan<double> point, CancellationToken cancellationToken) =>
        -Minimise(point, enough: -1 + (Separators.LeastViolation / 10), cancellationToken);

    protected override bool Propose(
        ReadOnlySpan<double> point, Span<double> coefficients, CancellationToken cancellationToken)
    {
        if (Optimum(point, cancellationToken) >= 1 - Separators.LeastViolation)
        {
            return false;
        }

        ToWeights(Duals, coefficients);
        return true;
    }

    protected override void ToColumn(ReadOnlySpan<double> point, Span<double> column)
    {
        for (int layer = 0; layer < point.Length; layer++)
        {
            (column[2 * layer], column[(2 * layer) + 1]) = (1 - point[layer], point[layer]);
        }
    }

    protected override double ToWeights(ReadOnlySpan<double> duals, Span<double> weights)
    {
        double constant = 0;
        for (int layer = 0; layer < weights.Length; layer++)
        {
            weights[layer] = duals[(2 * layer) + 1] - duals[2 * layer];
            constant += duals[2 * layer];
        }

        return constant;
    }
}
