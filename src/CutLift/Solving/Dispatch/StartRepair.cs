using CutLift.Modeling;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;

namespace CutLift.Solving.Dispatch;

/// <summary>Makes a solution of the searched model from the user's start, however little of one that is.</summary>
internal static class StartRepair
{
    private const int MostNodes = 50;

    /// <summary>Each attempt may take this share of the time that is left.</summary>
    private const double TimeShare = 0.15;

    public static double[]? Run(Model original, IModelMap searched, IReadOnlyList<double> start, SolveContext context)
    {
        Model model = searched.Model;
        double[] point = searched.Project(Checker.Round(original, [.. start.Select(x => double.IsFinite(x) ? x : 0)]));
        IReadOnlyList<Violation> given = Checker.Check(original, start), left = Checker.Check(model, point);
        if (given.Count + left.Count == 0)
        {
            return point;
        }

        // Behind helper variables a row forgives a little more than it does as a 0-1 row.
        Violation first = given.Count > 0 ? given[0] : left[0];
        string fault = FormattableString.Invariant($"it violates '{first.Name}' by {first.Amount:G6}");
        double[]? completed = left.Count == 0 ? point : Complete(model, point, context);
        double[]? found = completed ?? Search(Copy(model, _ => null, DistanceFrom(model, point)), context);
        found = completed is null && found is not null ? Holding(model, found, _ => true, context) ?? found : found;
        context.Note(found is null ? $"The start is set aside: {fault}, and no solution was found near it."
            : $"The start is {(completed is null ? "repaired" : "completed")}, since as given {fault}.");
        return found;
    }

    /// <summary>Keeps all integers if it can, and else those that are not 0, as a file may have left the others out.</summary>
    private static double[]? Complete(Model model, double[] point, SolveContext context) =>
        Holding(model, point, _ => true, context) ?? Holding(model, point, value => value != 0, context);

    private static double[]? Holding(Model model, double[] point, Predicate<double> isHeld, SolveContext context) =>
        model.Variables.All(v => !v.IsIntegral || !isHeld(point[v.Index]) || (point[v.Index] >= v.Lower && point[v.Index] <= v.Upper))
            ? Search(Copy(model, v => v.IsIntegral && isHeld(point[v.Index]) ? point[v.Index] : null, model.Objective), context)
            : null;

    private static Objective DistanceFrom(Model model, double[] point) => new(
        ObjectiveSense.Minimize,
        model.Variables.Where(v => v.Kind == VariableKind.Binary).Select(v => new Term(v.Index, point[v.Index] > 0.5 ? -1 : 1)));

    private static Model Copy(Model model, Func<Variable, double?> heldAt, Objective objective)
    {
        var copy = new Model { Objective = objective };
        foreach (Variable variable in model.Variables)
        {
            double? value = heldAt(variable);
            copy.AddVariable(variable.Name, variable.IsIntegral, value ?? variable.Lower, value ?? variable.Upper);
        }

        foreach (Row row in model.Rows)
        {
            copy.AddRow(row.Renumber(j => j));
        }

        return copy;
    }

    private static double[]? Search(Model model, SolveContext context)
    {
        var options = new SolveOptions
        {
            NodeLimit = MostNodes,
            TimeLimit = Relay.OptionsWithin(context).TimeLimit * TimeShare,
            Memory = context.Memory,
        };
        using var own = new SolveContext(options, null, context.Stop);
        try
        {
            return context.Stop.IsCancellationRequested ? null : Dispatcher.Search(model, Methods.Auto, own).Solution;
        }
        catch (SolverException)
        {
            return null; // the search itself will meet the same trouble, and name it
        }
    }
}
