using CutLift.Modeling;

namespace CutLift.Solving.Presolve;

/// <summary>
/// The directions in which each variable may run off without end, as far as its bounds and single rows tell.
/// </summary>
internal sealed class OpenSides
{
    private const int MostSweeps = 20;

    private readonly bool[] up, down;
    private bool hasChanged = true;

    /// <summary>Stops as soon as the objective is known to be bounded.</summary>
    public OpenSides(Model model)
    {
        up = [.. model.Variables.Select(variable => double.IsInfinity(variable.Upper))];
        down = [.. model.Variables.Select(variable => double.IsInfinity(variable.Lower))];
        int sign = model.Sense == ObjectiveSense.Maximize ? -1 : 1;
        Objective objective = model.Objective;
        RowShape[]? rows = null;
        for (int sweep = 0; sweep < MostSweeps && hasChanged && MayImprove(); sweep++)
        {
            hasChanged = false;
            rows ??= [.. model.Rows.SelectMany(row => InequalitiesOf(model, row))];
            Array.ForEach(rows, Close);
        }

        ObjectiveMayImprove = MayImprove();

        bool MayImprove() => objective.Terms.Any(term => MayFall(term.Variable, sign * term.Coefficient))
            || objective.Products.Any(pair => MayFall(pair with { Coefficient = sign * pair.Coefficient }));
    }

    /// <summary>False if the objective is known to be bounded.</summary>
    public bool ObjectiveMayImprove { get; }

    /// <summary>The row's sides, as a cone where it is one.</summary>
    public static IEnumerable<RowShape> InequalitiesOf(Model model, Row row) =>
        RowShape.Of((row as QuadraticRow)?.AsCone(model) ?? row).Inequalities();

    public bool MayRise(int variable) => up[variable];

    public bool MayFall(int variable) => down[variable];

    public bool IsOpen(int variable) => up[variable] || down[variable];

    private bool MayFall(int variable, double coefficient) => coefficient > 0 ? down[variable] : up[variable];

    private bool MayFall(Product pair) =>
        (IsOpen(pair.First) || IsOpen(pair.Second)) && (pair.First != pair.Second || pair.Coefficient < 0);

    private void Close(RowShape row)
    {
        if (row.Products.Any(MayFall) || !CloseBelowConstant(row.Terms))
        {
            return;
        }

        // All else is bounded below, so the squares and the entries of the norm are bounded.
        foreach (Product pair in row.Products.Where(pair => pair.First == pair.Second))
        {
            Shut(up, pair.First);
            Shut(down, pair.First);
        }

        foreach (NormEntry entry in row.Norm)
        {
            CloseBelowConstant(entry.Terms);
            CloseBelowConstant(Term.Scaled(entry.Terms, -1));
        }
    }

    /// <summary>In a sum below a constant, a term can rise only while another falls. True if none can fall.</summary>
    private bool CloseBelowConstant(Term[] terms)
    {
        int falling = terms.Count(term => MayFall(term.Variable, term.Coefficient));
        foreach ((int variable, double coefficient) in terms)
        {
            if (falling == (MayFall(variable, coefficient) ? 1 : 0))
            {
                Shut(coefficient > 0 ? up : down, variable);
            }
        }

        return falling == 0;
    }

    private void Shut(bool[] side, int variable)
    {
        hasChanged |= side[variable];
        side[variable] = false;
    }
}
