using CutLift.Modeling;
using CutLift.Solving.Presolve.Disjunctions;

namespace CutLift.Solving.Presolve;

/// <summary>
/// Which directions are open depends on which <see cref="SwitchedRow"/>s are on. So a solution and an improving
/// direction are sought together. Steps are bounded, which makes each switch on them a linear row.
/// </summary>
internal static class SwitchedRays
{
    /// <summary>The gain asked of a direction, in units of the largest cost that can run off.</summary>
    private const double LeastGain = 1e-4;

    /// <summary>A part of the model that seems unbounded, with fixed binaries and no switch; or null.</summary>
    /// <param name="model">The model.</param>
    /// <param name="solve">Gives any solution of a model, or null.</param>
    public static Model? FindPart(Model model, Func<Model, double[]?> solve)
    {
        SwitchedRow[] switched = [.. model.Rows.Select(row => SwitchedRow.Of(model, row)).OfType<SwitchedRow>()];
        if (switched.Length == 0 || Recession.DirectionsOf(Unswitched(model, _ => null)) is not Model directions)
        {
            return null;
        }

        var joint = new ExtendedModel(model);
        Model both = joint.Model;
        int first = model.Variables.Count, sign = model.Sense == ObjectiveSense.Maximize ? 1 : -1;
        foreach (Variable step in directions.Variables)
        {
            both.AddContinuous(step.Lower, step.Upper);
        }

        foreach (Row row in model.Rows)
        {
            joint.Keep(row);
        }

        foreach (Row row in directions.Rows)
        {
            joint.Add(row.Renumber(j => first + j));
        }

        foreach (SwitchedRow row in switched)
        {
            Term[] slope = OnSteps(row.Terms, 1);
            double most = slope.Sum(term => Math.Abs(term.Coefficient));
            both.AddRow(new LinearRow(null, [.. slope, new Term(row.Binary, most)], double.NegativeInfinity, most));
        }

        both.AddRow(new LinearRow(null, OnSteps(model.Objective.Terms, sign), LeastGain, double.PositiveInfinity));
        both.Objective = new Objective(model.Sense, []);
        return solve(both) is double[] point
            ? Unswitched(model, each => each.Kind == VariableKind.Binary ? Math.Round(point[each.Index]) : null)
            : null;

        Term[] OnSteps(Term[] terms, int factor)
        {
            Term[] open = Array.FindAll(terms, term => !directions.Variables[term.Variable].IsFixed);
            double largest = open.Select(term => Math.Abs(term.Coefficient)).DefaultIfEmpty().Max();
            return Array.ConvertAll(open, term => new Term(first + term.Variable, factor * term.Coefficient / largest));
        }
    }

    /// <summary>A copy in which a switched row is linear if its binary is held at 1, and else left out.</summary>
    private static Model Unswitched(Model model, Func<Variable, double?> heldAt)
    {
        IEnumerable<Row?> rows = model.Rows.Select(row => SwitchedRow.Of(model, row) switch
        {
            null => row,
            (int binary, Term[] terms, double upper) when heldAt(model.Variables[binary]) == 1 =>
                new LinearRow(row.Name, terms, double.NegativeInfinity, upper),
            _ => null,
        });
        return ModelCopy.Of(
            model, v => (heldAt(v) ?? v.Lower, heldAt(v) ?? v.Upper), rows.OfType<Row>(), model.Objective);
    }
}
