namespace CutLift.Modeling;

/// <summary>
/// Gives each norm of the objective, and of a row with several, a continuous head t with <c>Scale·‖Dx − h‖ ≤ t</c>.
/// A smaller head never does harm, so the optimum stays, and what is left has only cones and linear terms.
/// </summary>
internal static class NormHeads
{
    /// <summary>Null if the model has no such norm.</summary>
    public static ExtendedModel? Of(Model model)
    {
        if (model.Objective.Norms.Length == 0 && !model.Rows.Any(row => SumIn(row) is not null))
        {
            return null;
        }

        var extended = new ExtendedModel(model);
        foreach (Row row in model.Rows)
        {
            if (SumIn(row) is NormSumRow sum)
            {
                Row linear = WithHeads(extended, row.Name, sum);
                extended.Release(row);
                extended.Add(row is IndicatorRow given ? new IndicatorRow(row.Name, given.Condition, linear) : linear);
            }
            else
            {
                extended.Keep(row);
            }
        }

        Objective objective = model.Objective;
        extended.Model.Objective = new Objective(
            objective.Sense,
            [.. objective.Terms, .. AddHeads(extended, "objective", objective.Norms)],
            objective.Constant,
            objective.Products);
        return extended;
    }

    private static NormSumRow? SumIn(Row row) => ((row as IndicatorRow)?.Consequence ?? row) as NormSumRow;

    private static LinearRow WithHeads(ExtendedModel extended, string name, NormSumRow sum) =>
        new(name, [.. sum.Terms, .. AddHeads(extended, name, sum.Norms)], double.NegativeInfinity, sum.Upper);

    /// <summary>The terms that stand for the norms.</summary>
    private static Term[] AddHeads(ExtendedModel extended, string owner, ScaledNorm[] norms)
    {
        var heads = new Term[norms.Length];
        for (int k = 0; k < norms.Length; k++)
        {
            int sign = Math.Sign(norms[k].Scale);
            ScaledNorm norm = norms[k].Times(sign);
            string name = FormattableString.Invariant($"{owner}_norm{k + 1}");
            int head = extended.AddHelper(name, false, 0, double.PositiveInfinity, point => norm.ValueAt(point));
            extended.Add(new ConeRow(name, [new Term(head, -1)], norm.Scale, norm.Entries, 0));
            heads[k] = new Term(head, sign);
        }

        return heads;
    }
}
