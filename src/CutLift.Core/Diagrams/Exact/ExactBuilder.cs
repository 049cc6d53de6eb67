namespace CutLift.Diagrams.Exact;

/// <summary>Builds exact diagrams of 0-1 rows one after another, in memory that it keeps. One thread only.</summary>
internal sealed class ExactBuilder
{
    public const long UsualSteps = 1 << 22;

    /// <summary>
    /// With fewer free variables than this, depth-first search beats intervals on a diagonal row too.
    /// </summary>
    private const int FewestForIntervals = 27;

    private readonly NodeTable nodes = new();
    private readonly FreeRow free = new();
    private readonly BuildBudget budget;
    private readonly DepthFirstBuilder depthFirst;
    private IntervalBuilder? intervals;

    public ExactBuilder(CancellationToken cancellation = default)
    {
        Cancellation = cancellation;
        budget = new BuildBudget(cancellation);
        depthFirst = new DepthFirstBuilder(nodes, budget);
    }

    public CancellationToken Cancellation { get; }

    /// <summary>The most steps that one diagram may take; a step makes a few nodes at most.</summary>
    public long Steps { get; set; } = UsualSteps;

    /// <summary>The work of all builds so far, in steps of about a nanosecond.</summary>
    public long Work { get; private set; }

    public Diagram? Build(BinaryCone cone, ReadOnlySpan<sbyte> domain)
    {
        if (!Start(cone, domain, cone.Norm.IsDiagonal ? IntervalBuilder.MostLevels : DepthFirstBuilder.MostLevels))
        {
            return null;
        }

        cone.Restrict(domain, free);
        if (free.Depth >= FewestForIntervals && IntervalBuilder.GridOf(cone, free) is > 0 and double grid)
        {
            intervals ??= new IntervalBuilder(nodes, budget);
            return Finish(intervals.Build(free, grid));
        }

        return free.Depth <= DepthFirstBuilder.MostLevels ? Finish(depthFirst.Build(free)) : null;
    }

    public Diagram? Build(BinaryQuadratic quadratic, ReadOnlySpan<sbyte> domain)
    {
        if (!Start(quadratic, domain, DepthFirstBuilder.MostLevels))
        {
            return null;
        }

        quadratic.Restrict(domain, free);
        return Finish(depthFirst.Build(free));
    }

    private bool Start(BinaryRow row, ReadOnlySpan<sbyte> domain, int mostLevels)
    {
        int levels = row.CountFree(domain);
        nodes.Clear(expected: 1 << Math.Clamp(levels - 5, 0, 16));
        budget.Reset(Steps);
        return levels <= mostLevels;
    }

    private Diagram? Finish(int root)
    {
        Work += 3000 + (60 * budget.Spent) + (25L * nodes.Count);
        return budget.RanOut ? null : new Diagram(nodes.LayOut(root, free.LevelVariables(), isExact: true));
    }
}
