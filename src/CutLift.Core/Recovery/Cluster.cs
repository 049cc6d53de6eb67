using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary>
/// Rows that share helpers, with those helpers. They are replaced by 0-1 rows all together or not at all.
/// </summary>
internal sealed record Cluster(Row[] Rows, Variable[] Helpers)
{
    /// <summary>The clusters with a cone or a quadratic row that is not over binaries alone.</summary>
    public static Cluster[] Find(Model model, Domains domains, CancellationToken cancellationToken)
    {
        // The sets hold the variables, and then the rows.
        int firstRow = model.Variables.Count, count = firstRow + model.Rows.Count;
        var sets = new DisjointSets(count);
        for (int member = firstRow; member < count; member++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Mentions.ForEach(RowAt(member), variable =>
            {
                if (domains.IsHelper(variable))
                {
                    sets.Join(variable, member);
                }
            });
        }

        int[] wanted = [.. Enumerable.Range(firstRow, model.Rows.Count).Where(IsMixed).Select(sets.Find).Distinct()];
        HashSet<int> isWanted = [.. wanted];
        ILookup<int, int> members =
            Enumerable.Range(0, count).Where(member => isWanted.Contains(sets.Find(member))).ToLookup(sets.Find);
        return Array.ConvertAll(wanted, set => new Cluster(
            [.. members[set].Where(member => member >= firstRow).Select(RowAt)],
            [.. members[set].Where(member => member < firstRow).Select(member => model.Variables[member])]));

        Row RowAt(int member) => model.Rows[member - firstRow];

        bool IsMixed(int member) =>
            RowAt(member) is ConeRow or QuadraticRow && Mentions.Any(RowAt(member), j => !domains.IsBinary(j));
    }
}
