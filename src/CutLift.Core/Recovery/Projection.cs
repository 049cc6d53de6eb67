namespace CutLift.Recovery;

/// <summary>
/// Eliminates free helpers from the goals, after Fourier and Motzkin. A goal that gains from a large t holds for some t
/// exactly if it holds at the least of t's upper limits, and so at each of them.
/// </summary>
internal sealed class Projection
{
    private readonly Domains domains;
    private readonly Budget budget;
    private readonly List<Condition> all = [];
    private readonly HashSet<Condition> replaced = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<int, List<Condition>> holding = [];
    private readonly Queue<int> inGoals = [];

    public Projection(IEnumerable<Condition> conditions, Domains domains, Budget budget)
    {
        (this.domains, this.budget) = (domains, budget);
        foreach (Condition condition in conditions)
        {
            Add(condition);
        }

        while (inGoals.TryDequeue(out int helper))
        {
            Eliminate(helper);
        }

        Goals = [.. all.Where(condition => condition.IsGoal && !replaced.Contains(condition))];
        CheckThatTheRestFollows();
    }

    /// <summary>Conditions over binaries alone that every feasible point satisfies.</summary>
    public Condition[] Goals { get; }

    /// <summary>Why the goals do not say all that the conditions did; null if they do.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>Whether rounding may let the goals accept a point that the checker refuses.</summary>
    public bool IsBlurred { get; private set; }

    /// <summary>The helpers in the order in which they went.</summary>
    public List<Pin> Pins { get; } = [];

    private void Add(Condition condition)
    {
        int[] helpers = [.. condition.Variables.Where(domains.IsHelper)];
        if (condition.IsGoal && helpers.Length > ConditionReader.MostHelpers)
        {
            Obstacle ??= Reasons.NotTied;
            return;
        }

        all.Add(condition);
        foreach (int helper in helpers)
        {
            holding.TryAdd(helper, []);
            holding[helper].Add(condition);
            if (condition.IsGoal)
            {
                inGoals.Enqueue(helper);
            }
        }
    }

    private void Eliminate(int helper)
    {
        if (!holding.Remove(helper, out List<Condition>? users))
        {
            return;
        }

        users.RemoveAll(user => !replaced.Add(user));
        ILookup<int, Condition> bySlope = users.ToLookup(user => user.Slope(helper));
        int[] slopes = [.. bySlope.Where(group => group.Any(user => user.IsGoal)).Select(group => group.Key)];
        if (slopes is not [not 0])
        {
            Obstacle ??= slopes.Contains(0) ? Reasons.InsideNorm : Reasons.OtherRow;
        }

        foreach (int slope in slopes.Where(slope => slope != 0))
        {
            Condition[] near = [.. bySlope[slope]], links = [.. bySlope[-slope].Where(user => !user.IsGoal)];
            Polynomial[] limits = Tightest([.. links.Select(link => link.Body.SolvedFor(helper))], slope);
            Pins.Add(new Pin(helper, slope, limits));
            long work = limits.Length * near.Sum(user => (long)user.Length)
                + (near.Length * limits.Sum(limit => (long)limit.Monomials.Length));
            if (limits.Length == 0 || (long)near.Length * limits.Length > 8 * users.Count || !budget.TrySpend(work))
            {
                Obstacle ??= limits.Length == 0 ? Reasons.NotTied : Reasons.TooLarge;
                continue;
            }

            IsBlurred |= Array.Exists(links, link => link.Error > link.Forgiven);
            foreach (Condition user in near)
            {
                Array.ForEach(limits, limit => Add(user.Substitute(helper, limit)));
            }
        }
    }

    /// <summary>
    /// Leaves out a constant limit, such as a generous bound, that another limit beats at every point.
    /// </summary>
    private Polynomial[] Tightest(Polynomial[] limits, int slope)
    {
        ILookup<bool, Polynomial> constant = limits.ToLookup(limit => limit.Monomials.Length == 0);
        Polynomial? bound = constant[true].MaxBy(limit => slope * limit.Constant.Value);
        return bound is null || constant[false].Any(limit =>
            !limit.Variables.Any(domains.IsHelper) && (slope * (bound - limit)).Most().Value <= 0)
            ? [.. constant[false]]
            : [.. constant[false], bound];
    }

    /// <summary>What is left of the bounds and the linear rows must hold by itself, or follow from a goal.</summary>
    private void CheckThatTheRestFollows()
    {
        ILookup<(long, int), (int Goal, Polynomial Floor)> floors = Goals
            .SelectMany((goal, place) => goal.Floors.Select(floor => (Goal: place, Floor: floor)))
            .ToLookup(pair => Shape(pair.Floor));
        foreach (Condition rest in all.Where(condition => !condition.IsGoal && !replaced.Contains(condition)))
        {
            IsBlurred |= rest.Error > rest.Forgiven;
            Obstacle ??= rest.Variables.Any(domains.IsHelper) ? Reasons.OtherRow
                : rest.AlwaysHolds() || floors[Shape(rest.Body)].Any(by => Follows(rest, by.Goal, by.Floor)) ? null
                : Reasons.OtherRow;
        }

        static (long, int) Shape(Polynomial linear) =>
            (linear.Monomials.Sum(m => m.Key >> 32), linear.Monomials.Length);
    }

    private bool Follows(Condition rest, int goal, Polynomial floor)
    {
        if (!budget.TrySpend(floor.Monomials.Length) || rest.Body.RatioTo(floor) is not { Value: > 0 } ratio
            || (rest.Body - (ratio * floor)).Constant.Value > 0)
        {
            return false;
        }

        Goals[goal] = Goals[goal] with { Forgiven = Math.Min(Goals[goal].Forgiven, rest.Forgiven / ratio.Value) };
        return true;
    }
}

/// <summary>
/// An eliminated helper takes the tightest of its limits: the least for a slope of −1, else the most.
/// </summary>
internal sealed record Pin(int Helper, int Slope, Polynomial[] Limits)
{
    public double ValueAt(double[] point) => Slope * Limits.Max(limit => Slope * limit.ValueAt(point));
}
