namespace CutLift.Modeling;

/// <summary>What a <see cref="Violation"/> breaks.</summary>
public enum ViolationKind
{
    /// <summary>A variable lies outside its bounds, or is not a finite number.</summary>
    Bound,

    /// <summary>An integer variable is not near a whole number.</summary>
    Integrality,

    /// <summary>A row does not hold.</summary>
    Row,
}

/// <summary>One way in which a point fails a model.</summary>
public sealed record Violation
{
    internal Violation(ViolationKind kind, string name, double amount) => (Kind, Name, Amount) = (kind, name, amount);

    /// <summary>What is broken.</summary>
    public ViolationKind Kind { get; }

    /// <summary>The name of the variable or the row.</summary>
    public string Name { get; }

    /// <summary>By how much; positive.</summary>
    public double Amount { get; }
}

/// <summary>Judges a point against a model as the user gave it, apart from the diagrams and the search.</summary>
public static class Checker
{
    /// <summary>All that the point violates once its integer variables are rounded; empty if it is feasible.</summary>
    /// <param name="model">The model.</param>
    /// <param name="point">A value for each variable, by <see cref="Variable.Index"/>.</param>
    public static IReadOnlyList<Violation> Check(Model model, IReadOnlyList<double> point)
    {
        ArgumentNullException.ThrowIfNull(model);
        double[] rounded = Round(model, point);
        var violations = new List<Violation>();
        foreach (Variable variable in model.Variables)
        {
            double value = rounded[variable.Index];
            double outside = Math.Max(variable.Lower - value, value - variable.Upper);
            double allowed = variable.IsIntegral ? 0 : Feasibility.Continuous * Math.Max(1, Math.Abs(value));
            double fraction = Math.Abs(value - point[variable.Index]);
            if (!double.IsFinite(value))
            {
                return [new Violation(ViolationKind.Bound, variable.Name, double.PositiveInfinity)];
            }

            if (outside > allowed)
            {
                violations.Add(new Violation(ViolationKind.Bound, variable.Name, outside));
            }

            if (fraction > Feasibility.Integrality)
            {
                violations.Add(new Violation(ViolationKind.Integrality, variable.Name, fraction));
            }
        }

        foreach (Row row in model.Rows)
        {
            if (Feasibility.Violation(model, row, rounded) is > 0 and double amount)
            {
                violations.Add(row is SemiRow semi
                    ? new Violation(ViolationKind.Bound, model.Variables[semi.Variable].Name, amount)
                    : new Violation(ViolationKind.Row, row.Name, amount));
            }
        }

        // A semi-continuous variable beyond its far bound breaks its row as well.
        return violations.Count < 2 ? violations : [.. violations.Distinct()];
    }

    /// <summary>The objective's value at the point, after rounding its integer variables.</summary>
    public static double ObjectiveValue(Model model, IReadOnlyList<double> point)
    {
        ArgumentNullException.ThrowIfNull(model);
        return model.Objective.ValueAt(Round(model, point));
    }

    internal static double[] Round(Model model, IReadOnlyList<double> point)
    {
        ArgumentNullException.ThrowIfNull(point);
        if (point.Count != model.Variables.Count)
        {
            throw new ArgumentException(
                $"The point has {point.Count} values, but the model has {model.Variables.Count} variables.",
                nameof(point));
        }

        double[] rounded = new double[point.Count];
        for (int j = 0; j < rounded.Length; j++)
        {
            // Adding zero turns −0 into 0.
            rounded[j] = (model.Variables[j].IsIntegral ? Math.Round(point[j]) : point[j]) + 0.0;
        }

        return rounded;
    }
}
