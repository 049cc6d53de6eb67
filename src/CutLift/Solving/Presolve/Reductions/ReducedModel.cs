using CutLift.Modeling;

namespace CutLift.Solving.Presolve.Reductions;

/// <summary>
/// A model without the continuous columns that only spell its rows, and with finite bounds where those can be found. It
/// has the same optimum, and the same choices of the binaries.
/// </summary>
internal sealed class ReducedModel : IModelMap
{
    private const int MostRounds = 30;

    /// <summary>The one table of reductions. They take turns until none changes anything.</summary>
    private static readonly Func<Draft, bool>[] Table =
    [
        IdleRows.Apply,
        RootEqualities.Apply,
        SquaresAsCones.Apply,
        DefinedColumns.Apply,
        Roots.Apply,
        PushedColumns.Apply,
        LinkingColumns.Apply,
    ];

    private readonly int sourceCount;
    private readonly int[] kept;
    private readonly List<(int Column, Func<double[], double> Value)> gone;

    private ReducedModel(Draft draft)
    {
        Model source = draft.Source;
        sourceCount = source.Variables.Count;
        gone = draft.Gone;
        kept = [.. Enumerable.Range(0, source.Variables.Count).Where(j => !draft.IsGone(j))];
        int[] places = new int[source.Variables.Count];
        Model = new Model { Name = source.Name };
        foreach (int j in kept)
        {
            places[j] = Model.AddVariable(
                source.Variables[j].Name, !draft.IsContinuous(j), draft.Lower[j], draft.Upper[j]).Index;
        }

        Model.Objective = new Objective(
            source.Sense,
            kept.Select(j => new Term(places[j], draft.Costs[j])),
            draft.Constant,
            source.Objective.Products.Select(
                pair => new Product(places[pair.First], places[pair.Second], pair.Coefficient)));

        // Where two rows have come from one, the nonlinear one keeps the name.
        Row[] rows = [.. draft.Rows.OfType<Row>().Select(row => row.Renumber(j => places[j]))];
        var names = new HashSet<string>();
        foreach (Row row in rows.Where(row => row is not LinearRow).Concat(rows.Where(row => row is LinearRow)))
        {
            while (!names.Add(row.Name))
            {
                row.Name += "'";
            }
        }

        Array.ForEach(rows, row => Model.AddRow(row));
    }

    public Model Model { get; }

    /// <summary>Null if nothing changes.</summary>
    public static ReducedModel? Of(Model model, CancellationToken stop)
    {
        if (model.Variables.All(variable => variable.Kind == VariableKind.Binary)
            || model.Variables.Any(variable => variable.Lower > variable.Upper))
        {
            return null;
        }

        var draft = new Draft(model, stop);
        int rounds = 0;
        while (rounds < MostRounds && Round(draft, stop))
        {
            rounds++;
        }

        // Last, since a bound that a row implies would keep the other reductions from taking that row out.
        return (!stop.IsCancellationRequested && FiniteBounds.Apply(draft)) || rounds > 0
            ? new ReducedModel(draft)
            : null;
    }

    /// <summary>The model with each cone that helper variables spell as one row, and otherwise as it is.</summary>
    public static ReducedModel WithoutHelpers(Model model)
    {
        var draft = new Draft(model);
        for (int round = 0; round < MostRounds; round++)
        {
            bool changed = SquaresAsCones.Apply(draft) | DefinedColumns.ApplyInCones(draft);
            if (!(LinkingColumns.ApplyToHeads(draft) || changed))
            {
                break;
            }
        }

        return new ReducedModel(draft);
    }

    /// <summary>
    /// Only the reductions that do not lean on the objective, so that every feasible point of the model satisfies every
    /// row that is left. Null if nothing changes.
    /// </summary>
    public static ReducedModel? KeepingEveryPoint(Model model)
    {
        var draft = new Draft(model);
        int rounds = 0;
        while (rounds < MostRounds
            && (SquaresAsCones.Apply(draft) | DefinedColumns.Apply(draft) | LinkingColumns.Apply(draft)))
        {
            rounds++;
        }

        return rounds > 0 ? new ReducedModel(draft) : null;
    }

    public double[] Restore(IReadOnlyList<double> point)
    {
        double[] rounded = Checker.Round(Model, point), whole = new double[sourceCount];
        for (int j = 0; j < kept.Length; j++)
        {
            whole[kept[j]] = rounded[j];
        }

        for (int step = gone.Count - 1; step >= 0; step--)
        {
            whole[gone[step].Column] = gone[step].Value(whole) + 0.0;
        }

        return whole;
    }

    /// <summary>A column that is further out than it ever needs to be moves in, which does no harm.</summary>
    public double[] Project(IReadOnlyList<double> point) =>
        [.. Model.Variables.Select(
            variable => Math.Clamp(point[kept[variable.Index]], variable.Lower, variable.Upper))];

    private static bool Round(Draft draft, CancellationToken stop)
    {
        bool changed = false;
        Array.ForEach(Table, reduction => changed |= !stop.IsCancellationRequested && reduction(draft));
        return changed;
    }
}
