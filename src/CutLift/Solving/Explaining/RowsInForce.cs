using CutLift.Modeling;

namespace CutLift.Solving.Explaining;

/// <summary>The rows whose room can be measured at a solution: an indicator's counts only where it is on.</summary>
internal static class RowsInForce
{
    public static Model At(Model model, double[] solution)
    {
        return ModelCopy.Of(model, v => (v.Lower, v.Upper), model.Rows.Select(InForce).OfType<Row>(), model.Objective);

        Row? InForce(Row row)
        {
            if (row is not IndicatorRow indicator)
            {
                return row is SosRow or SemiRow ? null : row;
            }

            Row consequence = indicator.Consequence.Renumber(j => j);
            consequence.Name = row.Name;
            return Math.Round(solution[indicator.Condition.Variable]) == indicator.ActiveValue ? consequence : null;
        }
    }
}
