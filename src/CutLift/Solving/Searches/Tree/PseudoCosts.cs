namespace CutLift.Solving.Searches.Tree;

/// <summary>
/// How far the bound has fallen, cuts included, when each variable was branched each way. Workers share one
/// instance without locks: a lost update only blurs an estimate.
/// </summary>
internal sealed class PseudoCosts(int variables)
{
    private readonly (double Sum, double Count)[] history = new (double, double)[2 * variables];
    private (double Sum, double Count) overall = (1e-3, 1e-3);

    public int Variables => variables;

    /// <summary>What a branching from halfway gains on average.</summary>
    public double MeanFall => Effect(0.5) * overall.Sum / overall.Count;

    public void Learn(Step step, double fall)
    {
        double perUnit = Math.Max(0, fall) / Effect(step.Distance);
        ref var entry = ref history[(2 * step.Variable) + (step.Up ? 1 : 0)];
        entry = (entry.Sum + perUnit, entry.Count + 1);
        overall = (overall.Sum + perUnit, overall.Count + 1);
    }

    /// <summary>The fall to expect. A variable that was seldom branched on is taken to be near the average.</summary>
    public double Expected(Step step)
    {
        (double sum, double count) = history[(2 * step.Variable) + (step.Up ? 1 : 0)];
        return Effect(step.Distance) * (sum + (overall.Sum / overall.Count)) / (count + 1);
    }

    /// <summary>Any fixing strengthens the cuts, so a short move counts for more than its length.</summary>
    private static double Effect(double distance) => Math.Sqrt(Math.Max(distance, 1e-3));
}
