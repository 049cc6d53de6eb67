using CutLift.Modeling;

namespace CutLift.Solving.Presolve;

/// <summary>
/// Works out a candidate's continuous variables from its integers, where a row settles them: helpers from their
/// equalities, and heads and slacks from their rows. The engine's values only guide it. Each row serves one variable at
/// most, so a polish takes one pass over the model. The caller still has to check the result.
/// </summary>
internal sealed class Polish
{
    private readonly Model model;
    private readonly List<(int Variable, RowShape Row)> steps = [];

    // The sign of the move that improves the objective, for a variable that can move without touching another row.
    private readonly int[] push;

    public Polish(Model model)
    {
        this.model = model;
        push = new int[model.Variables.Count];
        if (model.Variables.All(variable => variable.IsIntegral))
        {
            return;
        }

        var order = new PolishOrder(model);
        steps = [.. order.Steps().Select(step => (step.Variable, RowShape.Of(model.Rows[step.Row])))];
        int sign = model.Sense == ObjectiveSense.Maximize ? 1 : -1;
        foreach ((int variable, double cost) in model.Objective.Terms)
        {
            push[variable] = order.CountRowsOf(variable) == 1 ? sign * Math.Sign(cost) : 0;
        }

        Array.ForEach(model.Objective.Products, pair => push[pair.First] = push[pair.Second] = 0);
    }

    public bool HasWork => steps.Count > 0;

    /// <summary>Changes a point whose integers are whole and whose variables are inside their bounds.</summary>
    public void Apply(double[] point)
    {
        foreach ((int j, RowShape row) in steps)
        {
            point[j] = Settle(model.Variables[j], new RowSection(row, j, point), point[j]) + 0.0;
        }
    }

    private double Settle(Variable variable, RowSection section, double guide)
    {
        List<double> crossings = section.Crossings();
        if (section.Excess(guide) > 0)
        {
            // A crossing beyond a bound counts only if there is no other.
            return crossings.Count == 0 ? guide : Clamp(crossings.MinBy(v => (v != Clamp(v), Math.Abs(v - guide))));
        }

        int direction = push[variable.Index];
        if (direction == 0)
        {
            return guide;
        }

        double end = crossings.Where(v => direction * (v - guide) >= 0)
            .Append(direction > 0 ? variable.Upper : variable.Lower).MinBy(v => direction * v);
        return double.IsFinite(end) && section.Excess((guide + end) / 2) <= 0 ? end : guide;

        double Clamp(double value) => Math.Clamp(value, variable.Lower, variable.Upper);
    }
}
