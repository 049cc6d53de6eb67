namespace CutLift.Modeling;

/// <summary>Union-find over the numbers below a count.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] parents = [.. Enumerable.Range(0, count)];

    /// <summary>The smallest member of the set.</summary>
    public int Find(int member)
    {
        while (parents[member] != member)
        {
            member = parents[member] = parents[parents[member]];
        }

        return member;
    }

    public void Join(int first, int second)
    {
        (first, second) = (Find(first), Find(second));
        parents[Math.Max(first, second)] = Math.Min(first, second);
    }
}
