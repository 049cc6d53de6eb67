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
    public static RecoveredModel Run(Model model, Predicate<Row>? mustGo = null) =>
        HasRowToRecover(model) ? Recover(model, mustGo ?? (_ => false)) : new RecoveredModel(model, []);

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
        row is ConeRow or QuadraticRow
            && Array.Exists(row.Support(), j => model.Variables[j].Kind != VariableKind.Binary);

    private static RecoveredModel Recover(Model model, Predicate<Row> mustGo)
    {
        var domains = new Domains(model);
        int mixed = model.Rows.Count(row => IsMixed(model, row));
        if (domains.AreEmpty || !model.Variables.Any(variable => domains.IsBinary(variable.Index)))
        {
            return new RecoveredModel(
                model, [Note(mixed, false, domains.AreEmpty ? Reasons.EmptyRange : Reasons.NoBinaries)]);
        }

        Cluster[] clusters = Cluster.Find(model, domains);
        HashSet<int> uneven =
            [.. model.Rows.Where(row => mustGo(row)).SelectMany(row => row.Support()).Where(j => !domains.IsBinary(j))];
        Array.ForEach(clusters, cluster => cluster.MayRelax = cluster.Rows.Any(row => uneven.Overlaps(row.Support())));
        var budget = new Budget(model);
        var definitions = new Definitions(clusters.SelectMany(cluster => cluster.Rows), domains, budget);
        var reader = new ConditionReader(model, domains, definitions);
        bool[] costly = new bool[model.Variables.Count];
        Array.ForEach(model.Objective.Terms, term => costly[term.Variable] = true);
        Array.ForEach(model.Objective.Products, pair => costly[pair.First] = costly[pair.Second] = true);
        Array.ForEach(clusters, cluster => cluster.Recover(reader, definitions, domains, budget, costly));

        // A mixed row in no cluster is over integers that rows of their own make binary.
        bool changed = clusters.Sum(cluster => cluster.Rows.Count(row => row is not LinearRow)) < mixed
            || Array.Exists(clusters, cluster => cluster.Obstacle is null || cluster.Recovered.Count > 0);
        string[] notes = Notes(clusters);
        return changed ? new Rebuilder(model, domains, clusters).Build(definitions, notes) : new(model, notes);
    }

    private static string[] Notes(Cluster[] clusters) =>
    [
        .. clusters.Where(cluster => cluster.Obstacle is not null).SelectMany(cluster =>
            {
                HashSet<string> implying = [.. cluster.Recovered.Select(row => row.Name)];
                return cluster.Rows.Where(row => row is not LinearRow)
                    .Select(row => (Implies: implying.Contains(row.Name), Reason: cluster.Obstacle!));
            })
            .CountBy(row => row).Select(count => Note(count.Value, count.Key.Implies, count.Key.Reason)),
    ];

    private static string Note(int count, bool implies, string reason) =>
        $"{count} cone or quadratic {(count == 1 ? "row stays" : "rows stay")} non-binary"
        + $"{(implies ? ", with an implied 0-1 row added" : "")}: {reason}";
}
