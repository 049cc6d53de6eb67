using CutLift.Modeling;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;

namespace CutLift.Solving.Dispatch;

/// <summary>Makes a solution of the searched model from the user's start, however little of one that is.</summary>
internal sealed class StartRepair(Model model, SolveContext context)
{
    private const int MostNodes = 50;

    /// <summary>Each attempt may take this share of the time that is left.</summary>
    private const double TimeShare = 0.15;

    public static double[]? Run(Model original, IModelMap searched, IReadOnlyList<double> start, SolveContext context)
    {
        double[] point = searched.Project(Checker.Round(original, [.. start.Select(x => double.IsFinite(x) ? x : 0)]));
        IReadOnlyList<Violation> given = Checker.Check(original, start), left = SearchRule.Check(searched.Model, point);
        if (given.Count + left.Count == 0)
        {
            return point;
        }

        // Behind helper variables a row forgives a little more than it does as a 0-1 row.
        Violation first = given.Count > 0 ? given[0] : left[0];
        string fault = FormattableString.Invariant($"it violates '{first.Name}' by {first.Amount:G6}");
        var repair = new StartRepair(searched.Model, context);
        double[]? completed = left.Count == 0 ? point : repair.Complete(point);
        double[]? found = completed ?? repair.Nearest(point);
        context.Note(found is null
            ? $"The start is set aside: {fault}, and no solution was found near it."
            : $"The start is {(completed is null ? "repaired" : "completed")}, since as given {fault}.");
        return found;
    }

    /// <summary>Keeps all integers if it can, and else those that the start is known or likely to have given.</summary>
    private double[]? Complete(double[] point) => Holding(point, _ => true)
        ?? Holding(point, v => context.Options.StartNames?.Contains(v.Name) ?? point[v.Index] != 0);

    /// <summary>A solution with few binaries changed, and the best continuous values for it.</summary>
    private double[]? Nearest(double[] point)
    {
        IEnumerable<Term> changes = model.Variables.Where(v => v.Kind == VariableKind.Binary)
            .Select(v => new Term(v.Index, point[v.Index] > 0.5 ? -1 : 1));
        var distance = new Objective(ObjectiveSense.Minimize, changes);
        return Search(ModelCopy.Holding(model, point, _ => false, distance)) is double[] near
            ? Holding(near, _ => true) ?? near
            : null;
    }

    private double[]? Holding(double[] point, Func<Variable, bool> isHeld) =>
        Search(ModelCopy.Holding(model, point, v => v.IsIntegral && isHeld(v), model.Objective));

    private double[]? Search(Model? copy)
    {
        if (copy is null || context.Stop.IsCancellationRequested)
        {
            return null;
        }

        TimeSpan? time = Relay.OptionsWithin(context).TimeLimit * TimeShare;
        var options = new SolveOptions { NodeLimit = MostNodes, TimeLimit = time, Memory = context.Memory };
        using var own = new SolveContext(options, null, context.Stop);
        try
        {
            return Dispatcher.Search(copy, Methods.Auto, own).Solution;
        }
        catch (SolverException)
        {
            return null; // the search itself will meet the same trouble, and name it
        }
    }
}
