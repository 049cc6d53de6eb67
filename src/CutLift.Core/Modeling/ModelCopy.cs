namespace CutLift.Modeling;

/// <summary>Makes a model with the same variables as another, for asking a question about it.</summary>
internal static class ModelCopy
{
    /// <param name="model">The model.</param>
    /// <param name="bounds">The bounds of each variable in the copy.</param>
    /// <param name="rows">The rows that the copy gets, which may be the model's own or new ones.</param>
    /// <param name="objective">Its objective.</param>
    public static Model Of(
        Model model, Func<Variable, (double Lower, double Upper)> bounds, IEnumerable<Row> rows, Objective objective)
    {
        var copy = new Model { Objective = objective };
        foreach (Variable variable in model.Variables)
        {
            (double lower, double upper) = bounds(variable);
            copy.AddVariable(variable.Name, variable.IsIntegral, lower, upper);
        }

        foreach (Row row in rows)
        {
            copy.AddRow(row.Model is null ? row : row.Renumber(j => j));
        }

        return copy;
    }

    /// <summary>The model with some variables held at a point's values; null if one lies outside its bounds.</summary>
    public static Model? Holding(Model model, double[] point, Func<Variable, bool> isHeld, Objective objective) =>
        model.Variables.Where(isHeld).All(v => point[v.Index] >= v.Lower && point[v.Index] <= v.Upper)
            ? Of(model, v => isHeld(v) ? (point[v.Index], point[v.Index]) : (v.Lower, v.Upper), model.Rows, objective)
            : null;
}
