using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary>
/// Finds the 0-1 rows under cones and quadratic rows that are written with helper variables. Equalities are substituted
/// (<see cref="Definitions"/>), inequalities projected out (<see cref="Projection"/>), and the result is made safe
/// against rounding (<see cref="RecoveredRow"/>).
/// </summary>
internal static class ConeRecovery
{
    /// <summary>The result holds the very same model if there is nothing to recover.</summary>
    /// <param name="model">The model.</param>
    /// <param name="mustGo">
    /// Rows that the caller cannot solve as they stand. They are replaced also where their 0-1 rows may accept a point
    /// that they refuse. No point is lost, so a best point of the result that passes the checker is optimal.
    /// </param>
    /// <param name="cancellationToken">On a stop, the result holds the model as it is.</param>
    public static RecoveredModel Run(
        Model model, Predicate<Row>? mustGo = null, CancellationToken cancellationToken = default)
    {
        try
        {
            return HasRowToRecover(model) ? Recover(model, mustGo, cancellationToken) : new RecoveredModel(model, []);
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            return new RecoveredModel(model, []);
        }
    }

    private static bool HasRowToRecover(Model model)
    {
        bool allBinary = true;
        for (int j = 0; j < model.Variables.Count && allBinary; j++)
        {
            allBinary = model.Variables[j].Kind == VariableKind.Binary;
        }

        return !allBinary && model.Rows.Any(row => IsMixed(model, row));
    }

    private static bool IsMixed(Model model, Row row) =>
        row is ConeRow or QuadraticRow && Mentions.Any(row, j => model.Variables[j].Kind != VariableKind.Binary);

    private static RecoveredModel Recover(Model model, Predicate<Row>? mustGo, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var domains = new Domains(model);
        int mixed = model.Rows.Count(row => IsMixed(model, row));
        if (domains.AreEmpty || !model.Variables.Any(variable => domains.IsBinary(variable.Index)))
        {
            return new RecoveredModel(
                model, [Note(mixed, false, domains.AreEmpty ? Reasons.EmptyRange : Reasons.NoBinaries)]);
        }

        Cluster[] clusters = Cluster.Find(model, domains, cancellationToken);
        HashSet<int> uneven = mustGo is null ? [] : NonBinariesOf(model, mustGo, domains, cancellationToken);
        var budget = new Budget(model, cancellationToken);
        var definitions = new Definitions(clusters.SelectMany(cluster => cluster.Rows), domains, budget);
        var recovery = new ClusterRecovery(model, domains, definitions, budget);
        Outcome[] outcomes = Array.ConvertAll(clusters, cluster => recovery.Recover(
            cluster, mayRelax: uneven.Count > 0 && cluster.Rows.Any(row => Mentions.Any(row, uneven.Contains))));

        // A mixed row in no cluster is over integers that rows of their own make binary.
        bool changed = clusters.Sum(cluster => cluster.Rows.Count(row => row is not LinearRow)) < mixed
            || Array.Exists(outcomes, outcome => outcome.Obstacle is null || outcome.Recovered.Count > 0);
        string[] notes = Notes(outcomes);
        return changed
            ? new Rebuilder(model, domains, outcomes, cancellationToken).Build(definitions, notes)
            : new RecoveredModel(model, notes);
    }

    private static HashSet<int> NonBinariesOf(
        Model model, Predicate<Row> isChosen, Domains domains, CancellationToken cancellationToken)
    {
        var variables = new HashSet<int>();
        foreach (Row row in model.Rows)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (isChosen(row))
            {
                variables.UnionWith(row.Support().Where(j => !domains.IsBinary(j)));
            }
        }

        return variables;
    }

    private static string[] Notes(Outcome[] outcomes) =>
    [
        .. outcomes.Where(outcome => outcome.Obstacle is not null).SelectMany(outcome =>
            {
                HashSet<string> implying = [.. outcome.Recovered.Select(row => row.Name)];
                return outcome.Cluster.Rows.Where(row => row is not LinearRow)
                    .Select(row => (Implies: implying.Contains(row.Name), Reason: outcome.Obstacle!));
            })
            .CountBy(row => row).Select(count => Note(count.Value, count.Key.Implies, count.Key.Reason)),
    ];

    private static string Note(int count, bool implies, string reason) =>
        $"{count} cone or quadratic {(count == 1 ? "row stays" : "rows stay")} non-binary"
        + $"{(implies ? ", with an implied 0-1 row added" : "")}: {reason}";
}
