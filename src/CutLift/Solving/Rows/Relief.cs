namespace CutLift.Solving.Rows;

/// <summary>A column that only one row holds, and that can buy that row room on one side, as overtime does.</summary>
/// <param name="Column">The column, which rests at the bound that the objective likes best.</param>
/// <param name="Step">1 if it rises from there, and −1 if it falls.</param>
/// <param name="Range">How far it can go.</param>
/// <param name="Room">The room that each unit gives.</param>
/// <param name="Price">The profit that each unit costs.</param>
/// <param name="IsIntegral">Whether it comes in whole units.</param>
internal readonly record struct Relief(int Column, int Step, double Range, double Room, double Price, bool IsIntegral)
{
    /// <summary>
    /// The cost of buying room from reliefs that are sorted by price, and the excess that is left. It is the least cost
    /// if all are continuous. The columns of a point, if one is given, are moved from their rest.
    /// </summary>
    public static (double Cost, double Left) Buy(
        ReadOnlySpan<Relief> reliefs, double excess, Span<double> point = default)
    {
        if (reliefs.IsEmpty || excess <= 0)
        {
            return (0, Math.Max(0, excess));
        }

        Relief first = reliefs[0];
        double units = Math.Min(first.Range, excess / first.Room);
        if (first.IsIntegral)
        {
            // One unit more is bought if the dearer reliefs cannot give the rest for less.
            units = Math.Floor(units + 1e-10);
            (double cost, double left) = Buy(reliefs[1..], Rest(units));
            units += units < first.Range && (left > 0 || cost > first.Price) ? 1 : 0;
        }

        if (!point.IsEmpty)
        {
            point[first.Column] += first.Step * units;
        }

        (double more, double uncovered) = Buy(reliefs[1..], Rest(units), point);
        return ((units * first.Price) + more, uncovered);

        double Rest(double bought) => excess - (bought * first.Room) is double rest && rest > 1e-13 * excess ? rest : 0;
    }
}
