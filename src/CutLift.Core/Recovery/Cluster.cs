using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary>
/// Rows that share helpers, with those helpers. They are replaced by 0-1 rows all together or not at all.
/// </summary>
internal sealed class Cluster(Row[] rows, Variable[] helpers)
{
    public Row[] Rows { get; } = rows;

    public Variable[] Helpers { get; } = helpers;

    /// <summary>The 0-1 rows, each with the name of the row that it came from.</summary>
    public List<Row> Recovered { get; } = [];

    /// <summary>Why the rows must stay, with the recovered ones only implied; null if they are replaced.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>Whether the rows are to go also where rounding makes their 0-1 rows a hair too loose.</summary>
    public bool MayRelax { get; set; }

    public List<Pin> Pins { get; private set; } = [];

    /// <summary>The clusters with a cone or a quadratic row that is not over binaries alone.</summary>
    public static Cluster[] Find(Model model, Domains domains)
    {
        int count = model.Variables.Count;
        var sets = new DisjointSets(count + model.Rows.Count);
        var wanted = new List<int>();
        for (int i = 0; i < model.Rows.Count; i++)
        {
            int[] support = model.Rows[i].Support();
            foreach (int helper in support.Where(domains.IsHelper))
            {
                sets.Join(helper, count + i);
            }

            if (model.Rows[i] is ConeRow or QuadraticRow && !Array.TrueForAll(support, domains.IsBinary))
            {
                wanted.Add(count + i);
            }
        }

        ILookup<int, int> members = Enumerable.Range(0, count + model.Rows.Count).ToLookup(sets.Find);
        return
        [
            .. wanted.Select(sets.Find).Distinct().Select(set => new Cluster(
                [.. members[set].Where(k => k >= count).Select(k => model.Rows[k - count])],
                [.. members[set].Where(k => k < count).Select(k => model.Variables[k])])),
        ];
    }

    public void Recover(ConditionReader reader, Definitions definitions, Domains domains, Budget budget, bool[] costly)
    {
        var conditions = new List<Condition>();
        ILookup<bool, Row> linear = Rows.Where(row => !definitions.IsDefinition(row)).ToLookup(row => row is LinearRow);
        foreach (Row row in linear[false])
        {
            Take(reader.Read(row), row is ConeRow ? Reasons.InsideNorm : Reasons.InsideProduct);
        }

        if (conditions.Count == 0 && !Array.Exists(Rows, row => row is QuadraticRow && definitions.IsDefinition(row)))
        {
            Obstacle ??= Reasons.NotTied;
            return;
        }

        Take(linear[true].SelectMany(reader.Read).Concat(Helpers.SelectMany(reader.ReadBounds)), Reasons.InsideProduct);
        var projection = new Projection(conditions, domains, budget);
        Pins = projection.Pins;
        Obstacle ??= Array.Exists(Helpers, helper => costly[helper.Index]) ? Reasons.Cost
            : Array.Exists(Helpers, helper => helper.IsIntegral) ? Reasons.Integrality
            : projection.Obstacle ?? (projection.Goals.Length == 0 ? Reasons.NotTied : null);
        Obstacle ??= Array.Exists(Helpers, IsLeftOpen()) ? Reasons.NotTied : null;
        Obstacle ??= projection.IsBlurred && !MayRelax ? Reasons.Rounding : null;
        MakeRows(projection.Goals);

        void Take(IEnumerable<Condition?> read, string reason)
        {
            foreach (Condition? condition in read)
            {
                if (condition is null)
                {
                    Obstacle ??= budget.IsSpent ? Reasons.TooLarge : reason;
                }
                else
                {
                    conditions.Add(condition);
                }
            }
        }

        Predicate<Variable> IsLeftOpen()
        {
            HashSet<int> pinned = [.. Pins.Select(pin => pin.Helper)];
            return helper => definitions.RowOf(helper.Index) is null && !pinned.Contains(helper.Index);
        }
    }

    private void MakeRows(Condition[] goals)
    {
        foreach (Condition goal in goals)
        {
            RecoveredRow? binary = RecoveredRow.Of(goal);
            bool idle = binary is not null && goal.AlwaysHolds();
            bool isSharp = idle ? goal.Error <= goal.Forgiven : binary is { CanReplace: true };
            Obstacle ??= isSharp || (MayRelax && binary is not null) ? null : Reasons.Rounding;
            if (binary is not null && !idle)
            {
                Recovered.Add(binary.Row);
            }
        }

        // An implied row on one binary tells the search nothing that it does not see at once.
        Recovered.RemoveAll(row => Obstacle is not null && row.Support().Length < 2);
    }
}
