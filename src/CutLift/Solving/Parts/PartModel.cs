using CutLift.Modeling;

namespace CutLift.Solving.Parts;

/// <summary>A part as a model of its own, which any method can search.</summary>
internal static class PartModel
{
    public static bool Holds(Part part, ReadOnlySpan<double> point)
    {
        foreach ((int variable, bool one) in part.Fixings)
        {
            if (point[variable] != (one ? 1 : 0))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The model with the part's fixings as bounds, which cross if the part is empty.</summary>
    /// <param name="model">The whole model.</param>
    /// <param name="part">The part.</param>
    /// <param name="rival">A solution from outside the part. Worse ones may be cut off, at the cost of a last variable.</param>
    public static Model Of(Model model, Part part, double[]? rival = null)
    {
        if (part.Fixings.Count == 0)
        {
            return model;
        }

        ILookup<int, int> values = part.Fixings.ToLookup(fixing => fixing.Variable, fixing => fixing.One ? 1 : 0);
        var copy = new Model { Name = model.Name, Objective = model.Objective };
        foreach (Variable variable in model.Variables)
        {
            (double lower, double upper) = (variable.Lower, variable.Upper);
            foreach (int value in values[variable.Index])
            {
                (lower, upper) = (Math.Max(lower, value), Math.Min(upper, value));
            }

            copy.AddVariable(variable.Name, variable.IsIntegral, lower, upper);
        }

        foreach (Row row in model.Rows)
        {
            copy.AddRow(row.Renumber(variable => variable));
        }

        if (rival is not null)
        {
            CutOffWorse(copy, rival);
        }

        return copy;
    }

    private static void CutOffWorse(Model model, double[] rival)
    {
        Objective objective = model.Objective;
        RowScale scale = RowScale.Of(new LinearRow(null, objective.Terms, 0, 0));
        if (objective.Products.Length > 0 || objective.Terms.Length == 0 || scale.IsBad)
        {
            return;
        }

        // Whole values differ by 1 at least, so half a step leaves every better solution well inside the row.
        bool whole = Array.TrueForAll(
            objective.Terms, term => double.IsInteger(term.Coefficient) && model.Variables[term.Variable].IsIntegral);
        int sign = objective.Sense == ObjectiveSense.Maximize ? 1 : -1;
        Term[] terms = Term.Scaled(objective.Terms, sign);
        double least = terms.Sum(term => term.Coefficient * rival[term.Variable]) + (whole ? 0.5 : 0);

        // With a continuous variable in it, though fixed at 0, no method builds a diagram for the row.
        Term zero = new(model.AddContinuous(0, 0).Index, scale.Largest);
        model.AddRow(new LinearRow(null, [.. terms, zero], least, double.PositiveInfinity));
    }
}
