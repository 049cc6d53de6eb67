using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary>
/// Recovers one cluster at a time: reads its rows as conditions, projects the free helpers out, and writes the goals as
/// 0-1 rows. Each step may meet an obstacle, and the first one is the reason that the log gives.
/// </summary>
internal sealed class ClusterRecovery(Model model, Domains domains, Definitions definitions, Budget budget)
{
    private readonly ConditionReader reader = new(model, domains, definitions, budget.Cancellation);
    private readonly bool[] inObjective = VariablesOf(model.Objective, model.Variables.Count);

    /// <param name="cluster">The rows and their helpers.</param>
    /// <param name="mayRelax">The rows are to go also where rounding makes their 0-1 rows a hair too loose.</param>
    public Outcome Recover(Cluster cluster, bool mayRelax)
    {
        var conditions = new List<Condition>();
        string? obstacle = ReadNonlinearRows(cluster, conditions);
        if (conditions.Count == 0 && !Array.Exists(cluster.Rows, IsQuadraticDefinition))
        {
            return new Outcome(cluster, [], [], obstacle ?? Reasons.NotTied);
        }

        string? inLinearRows = ReadLinearRowsAndBounds(cluster, conditions);
        var projection = new Projection(conditions, domains, budget);
        obstacle ??= inLinearRows ?? ObstacleInHelpers(cluster) ?? ObstacleIn(projection, cluster, mayRelax);

        var recovered = new List<Row>();
        foreach (Condition goal in projection.Goals)
        {
            string? inGoal = AddRow(goal, mayRelax, recovered);
            obstacle ??= inGoal;
        }

        if (obstacle is not null)
        {
            // An implied row on one binary tells the search nothing that it does not see at once.
            recovered.RemoveAll(row => row.Support().Length < 2);
        }

        return new Outcome(cluster, recovered, projection.Pins, obstacle);
    }

    private static bool[] VariablesOf(Objective objective, int count)
    {
        bool[] occurs = new bool[count];
        Array.ForEach(objective.Terms, term => occurs[term.Variable] = true);
        Array.ForEach(objective.Products, pair => occurs[pair.First] = occurs[pair.Second] = true);
        return occurs;
    }

    private bool IsQuadraticDefinition(Row row) => row is QuadraticRow && definitions.IsDefinition(row);

    private string? ReadNonlinearRows(Cluster cluster, List<Condition> conditions)
    {
        string? obstacle = null;
        foreach (Row row in cluster.Rows.Where(row => row is not LinearRow && !definitions.IsDefinition(row)))
        {
            string? inRow =
                Collect(reader.Read(row), row is ConeRow ? Reasons.InsideNorm : Reasons.InsideProduct, conditions);
            obstacle ??= inRow;
        }

        return obstacle;
    }

    private string? ReadLinearRowsAndBounds(Cluster cluster, List<Condition> conditions)
    {
        IEnumerable<Row> rows = cluster.Rows.Where(row => row is LinearRow && !definitions.IsDefinition(row));
        IEnumerable<Condition?> bounds = cluster.Helpers.SelectMany(reader.ReadBounds);
        return Collect(rows.SelectMany(reader.Read).Concat(bounds), Reasons.InsideProduct, conditions);
    }

    /// <summary>Keeps the conditions that could be read, and gives the obstacle if one could not.</summary>
    private string? Collect(IEnumerable<Condition?> read, string reason, List<Condition> conditions)
    {
        string? obstacle = null;
        foreach (Condition? condition in read)
        {
            if (condition is null)
            {
                obstacle ??= budget.IsSpent ? Reasons.TooLarge : reason;
            }
            else
            {
                conditions.Add(condition);
            }
        }

        return obstacle;
    }

    private string? ObstacleInHelpers(Cluster cluster) =>
        Array.Exists(cluster.Helpers, helper => inObjective[helper.Index]) ? Reasons.Cost
        : Array.Exists(cluster.Helpers, helper => helper.IsIntegral) ? Reasons.Integrality
        : null;

    private string? ObstacleIn(Projection projection, Cluster cluster, bool mayRelax)
    {
        if (projection.Obstacle is not null)
        {
            return projection.Obstacle;
        }

        HashSet<int> pinned = [.. projection.Pins.Select(pin => pin.Helper)];
        bool allHaveValues = Array.TrueForAll(
            cluster.Helpers, helper => pinned.Contains(helper.Index) || definitions.RowOf(helper.Index) is not null);
        if (projection.Goals.Length == 0 || !allHaveValues)
        {
            return Reasons.NotTied;
        }

        return projection.IsBlurred && !mayRelax ? Reasons.Rounding : null;
    }

    /// <summary>Adds the goal's 0-1 row, unless every point satisfies it. Only rounding can be an obstacle.</summary>
    private string? AddRow(Condition goal, bool mayRelax, List<Row> recovered)
    {
        budget.Cancellation.ThrowIfCancellationRequested();
        if (RecoveredRow.Of(goal) is not { } binary)
        {
            return Reasons.Rounding;
        }

        if (goal.AlwaysHolds(budget.Cancellation))
        {
            return mayRelax || goal.Error <= goal.Forgiven ? null : Reasons.Rounding;
        }

        recovered.Add(binary.Row);
        return mayRelax || binary.CanReplace ? null : Reasons.Rounding;
    }
}
