namespace CutLift.Recovery;

/// <summary>
/// Eliminates free helpers from the goals, after Fourier and Motzkin. A goal that gains from a large t holds for some t
/// exactly if it holds at the least of t's upper limits, and so at each of them.
/// </summary>
internal sealed class Projection
{
    /// <summary>An elimination may leave at most this many conditions for each one that held the helper.</summary>
    private const int MostGrowth = 8;

    private readonly Domains domains;
    private readonly Budget budget;

    /// <summary>Every condition so far, also those that an elimination has replaced.</summary>
    private readonly List<Condition> conditions = [];
    private readonly HashSet<Condition> replaced = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<int, List<Condition>> usersOf = [];
    private readonly Queue<int> helpersInGoals = [];

    public Projection(IEnumerable<Condition> given, Domains domains, Budget budget)
    {
        this.domains = domains;
        this.budget = budget;
        foreach (Condition condition in given)
        {
            Add(condition);
        }

        while (helpersInGoals.TryDequeue(out int helper))
        {
            Eliminate(helper);
        }

        Goals = [.. Remaining.Where(condition => condition.IsGoal)];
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

    private IEnumerable<Condition> Remaining => conditions.Where(condition => !replaced.Contains(condition));

    /// <summary>Equal for linear functions of the same variables, and seldom for others.</summary>
    private static (long IndexSum, int Count) Shape(Polynomial linear) =>
        (linear.Monomials.Sum(monomial => (long)monomial.First), linear.Monomials.Length);

    /// <summary>How many numbers it takes to put each limit into each user.</summary>
    private static long Work(Condition[] users, Polynomial[] limits) =>
        (limits.Length * users.Sum(user => (long)user.Length))
        + (users.Length * limits.Sum(limit => (long)limit.Monomials.Length));

    private void Add(Condition condition)
    {
        int[] helpers = condition.HelpersAmong(domains);
        if (condition.IsGoal && helpers.Length > ConditionReader.MostHelpers)
        {
            Obstacle ??= Reasons.NotTied;
            return;
        }

        conditions.Add(condition);
        foreach (int helper in helpers)
        {
            usersOf.TryAdd(helper, []);
            usersOf[helper].Add(condition);
            if (condition.IsGoal)
            {
                helpersInGoals.Enqueue(helper);
            }
        }
    }

    private void Eliminate(int helper)
    {
        if (!usersOf.Remove(helper, out List<Condition>? users))
        {
            return;
        }

        users.RemoveAll(replaced.Contains);
        replaced.UnionWith(users);
        ILookup<int, Condition> bySlope = users.ToLookup(user => user.Slope(helper));

        // Nothing is lost only if all goals pull the helper the same way.
        int[] goalSlopes = [.. bySlope.Where(group => group.Any(user => user.IsGoal)).Select(group => group.Key)];
        if (goalSlopes.Contains(0))
        {
            Obstacle ??= Reasons.InsideNorm;
        }
        else if (goalSlopes.Length != 1)
        {
            Obstacle ??= Reasons.OtherRow;
        }

        foreach (int slope in goalSlopes.Where(slope => slope != 0))
        {
            Condition[] limiting = [.. bySlope[-slope].Where(user => !user.IsGoal)];
            PushToLimits(helper, slope, [.. bySlope[slope]], limiting, users.Count);
        }
    }

    /// <summary>Restates each condition that pulls the helper one way at each limit that the others set.</summary>
    private void PushToLimits(int helper, int slope, Condition[] pulling, Condition[] limiting, int userCount)
    {
        Polynomial[] limits = Tightest([.. limiting.Select(condition => condition.Body.SolvedFor(helper))], slope);
        Pins.Add(new Pin(helper, slope, limits));
        if (limits.Length == 0)
        {
            Obstacle ??= Reasons.NotTied;
            return;
        }

        if ((long)pulling.Length * limits.Length > MostGrowth * userCount || !budget.TrySpend(Work(pulling, limits)))
        {
            Obstacle ??= Reasons.TooLarge;
            return;
        }

        IsBlurred |= Array.Exists(limiting, condition => condition.Error > condition.Forgiven);
        foreach (Condition condition in pulling)
        {
            Array.ForEach(limits, limit => Add(condition.Substitute(helper, limit)));
        }
    }

    /// <summary>
    /// Leaves out a constant limit, such as a generous bound, that another limit beats at every point.
    /// </summary>
    private Polynomial[] Tightest(Polynomial[] limits, int slope)
    {
        Polynomial[] varying = Array.FindAll(limits, limit => limit.Monomials.Length > 0);
        Polynomial? bound =
            limits.Where(limit => limit.Monomials.Length == 0).MaxBy(limit => slope * limit.Constant.Value);
        return bound is null || Array.Exists(varying, BeatsBound) ? varying : [.. varying, bound];

        bool BeatsBound(Polynomial limit) =>
            !limit.Variables.Any(domains.IsHelper) && (slope * (bound - limit)).Most().Value <= 0;
    }

    /// <summary>What is left of the bounds and the linear rows must hold by itself, or follow from a goal.</summary>
    private void CheckThatTheRestFollows()
    {
        ILookup<(long, int), Floor> floors = Goals
            .SelectMany((goal, place) => goal.Floors.Select(function => new Floor(place, function)))
            .ToLookup(floor => Shape(floor.Function));
        foreach (Condition rest in Remaining.Where(condition => !condition.IsGoal))
        {
            IsBlurred |= rest.Error > rest.Forgiven;
            Obstacle ??= Follows(rest) ? null : Reasons.OtherRow;
        }

        bool Follows(Condition rest) => rest.HelpersAmong(domains).Length == 0
            && (rest.AlwaysHolds(budget.Cancellation) || floors[Shape(rest.Body)].Any(by => TryAbsorb(rest, by)));
    }

    /// <summary>
    /// A goal implies any condition that is a positive multiple of one of its floors, or looser. It then stands for
    /// that condition too, and is forgiven no more than that one was.
    /// </summary>
    private bool TryAbsorb(Condition rest, Floor floor)
    {
        if (!budget.TrySpend(floor.Function.Monomials.Length)
            || rest.Body.RatioTo(floor.Function) is not { Value: > 0 } ratio
            || (rest.Body - (ratio * floor.Function)).Constant.Value > 0)
        {
            return false;
        }

        Condition goal = Goals[floor.Goal];
        Goals[floor.Goal] = goal with { Forgiven = Math.Min(goal.Forgiven, rest.Forgiven / ratio.Value) };
        return true;
    }

    /// <summary>One of the <see cref="Condition.Floors"/> of the goal at this place.</summary>
    private sealed record Floor(int Goal, Polynomial Function);
}
