using CutLift.Modeling;
using CutLift.Solving.Presolve.Reductions;

namespace CutLift.Solving.Explaining;

/// <summary>How far a solution uses up a row: <c>Mean ± Margin</c> against <c>Limit</c>.</summary>
/// <param name="Name">The user's name of the row.</param>
/// <param name="Sense">"&lt;=", "&gt;=" or "=". Under "&gt;=" the margin is taken off the mean.</param>
/// <param name="Mean">The left side without the norm.</param>
/// <param name="Margin">The norm with its factor; null in a row that is no cone.</param>
/// <param name="Limit">The right side, or the nearer of two.</param>
internal sealed record RowUse(string Name, string Sense, double Mean, double? Margin, double Limit)
{
    /// <summary>The room that is left; negative if the row is violated.</summary>
    public double Slack =>
        (Sense == "<=" ? Limit - Mean : Sense == ">=" ? Mean - Limit : -Math.Abs(Limit - Mean)) - (Margin ?? 0) + 0.0;

    /// <summary>Whether it has no room left, or is violated.</summary>
    public bool Binds => Slack < 0 || IsTight;

    public bool IsTight =>
        Math.Abs(Slack) <= Feasibility.Continuous * Math.Max(Math.Abs(Limit), Math.Abs(Mean) + (Margin ?? 0));

    /// <summary>The rows as the user thinks of them: a cone that helper variables spell counts as one.</summary>
    public static List<RowUse> AllOf(Model model, double[] solution)
    {
        ReducedModel spelled = ReducedModel.WithoutHelpers(model);
        double[] point = Checker.Round(spelled.Model, [.. spelled.Model.Variables.Select(ValueOf)]);
        Dictionary<string, int> places = model.Rows.Index().ToDictionary(at => at.Item.Name, at => at.Index);
        return
        [
            .. spelled.Model.Rows.Where(row => places.ContainsKey(row.Name))
                .Where(row => double.IsFinite(row.Range.Lower) || double.IsFinite(row.Range.Upper))
                .OrderBy(row => places[row.Name])
                .Select(row => row is ConeRow cone ? OfCone(cone, point) : OfPolynomial(row, point)),
        ];

        double ValueOf(Variable variable) => solution[model.FindVariable(variable.Name)!.Index];
    }

    private static RowUse OfPolynomial(Row row, double[] point)
    {
        (double lower, double upper) = row.Range;
        double value = row.ValueAt(point);
        return lower == upper ? new RowUse(row.Name, "=", value, null, upper)
            : upper - value <= value - lower ? new RowUse(row.Name, "<=", value, null, upper)
            : new RowUse(row.Name, ">=", value, null, lower);
    }

    private static RowUse OfCone(ConeRow cone, double[] point)
    {
        double linear = Term.Dot(cone.Terms, point), margin = cone.ValueAt(point) - linear;
        if (cone.Upper < 0 && Array.TrueForAll(cone.Terms, term => term.Coefficient < 0))
        {
            return new RowUse(cone.Name, ">=", 0 - linear, margin, -cone.Upper); // a demand that must be covered
        }

        // What gives room and carries no risk, such as overtime or an open bin, belongs to the limit.
        HashSet<int> risky = [.. cone.NonlinearVariables];
        Term[] giving = Array.FindAll(cone.Terms, term => term.Coefficient < 0 && !risky.Contains(term.Variable));
        double given = Term.Dot(giving, point);
        return new RowUse(cone.Name, "<=", linear - given, margin, cone.Upper - given + 0.0);
    }
}
