using System.Runtime.InteropServices;

namespace CutLift.Diagrams.Exact;

/// <summary>
/// Builds the diagram of a diagonal cone whose linear coefficients lie on a grid. A node stands for a level, a value
/// of the linear part and a whole interval of the square, so the work follows the diagram's size rather than 2^n.
/// </summary>
internal sealed class IntervalBuilder(NodeTable nodes, BuildBudget budget)
{
    /// <summary>Keeps the recursion well inside a thread's stack, and the matrix of a free row small.</summary>
    public const int MostLevels = 1024;

    /// <summary>An interval costs as much as this many steps of a depth-first search.</summary>
    private const int StepsPerInterval = 4;

    private readonly Dictionary<long, List<Interval>> intervals = []; // by level and linear sum, in rising order
    private readonly Level[] levels = new Level[MostLevels + 1];
    private double rootSlack, grid;
    private int depth;

    /// <summary>
    /// The spacing of a grid that holds the linear coefficients, or 0 if there is no coarse one or if doubles could
    /// misjudge a point: integer data must be small, and decimal squares must not cancel.
    /// </summary>
    public static double GridOf(BinaryCone cone, FreeRow free)
    {
        if (!cone.Norm.IsDiagonal || (free.SquareError > 0 && !(cone.HasDecimals && cone.Norm.OffsetLength == 0)))
        {
            return 0;
        }

        for (double perUnit = 1; perUnit <= 1000; perUnit *= 10)
        {
            bool fits = true;
            for (int level = 0; level < free.Depth && fits; level++)
            {
                double steps = free.Linear[level] * cone.Unit * perUnit;
                fits = Math.Abs(steps) < 1e6 && Math.Abs(steps - Math.Round(steps)) <= 1e-15 * Math.Abs(steps);
            }

            if (fits)
            {
                return 1 / (cone.Unit * perUnit);
            }
        }

        return 0;
    }

    public int Build(FreeRow free, double spacing)
    {
        depth = free.Depth;
        rootSlack = free.Slack;
        grid = spacing;
        levels[depth] = new Level { Anything = Diagram.Terminal };
        for (int level = depth - 1; level >= 0; level--)
        {
            Level below = levels[level + 1];
            long steps = (long)Math.Round(free.Linear[level] / grid);
            double square = (2 * free.Cross[level]) + free.Gram[(level * depth) + level];
            levels[level] = new Level(
                steps,
                square,
                below.LeastSteps + Math.Min(0, steps),
                below.MostSteps + Math.Max(0, steps),
                below.LeastSquare + Math.Min(0, square),
                below.MostSquare + Math.Max(0, square),
                nodes.Node(below.Anything, below.Anything));
        }

        int root = Search(0, 0, free.Square).Node;
        intervals.Clear();
        return root;
    }

    private Interval Search(int level, long steps, double square)
    {
        ref Level here = ref levels[level];
        double allHold = Room(steps + here.MostSteps) - here.MostSquare;
        double allFail = Room(steps + here.LeastSteps) - here.LeastSquare;
        if (square <= allHold)
        {
            return new Interval(double.NegativeInfinity, allHold, here.Anything);
        }

        if (square > allFail || budget.RanOut)
        {
            return new Interval(allFail, double.PositiveInfinity, Diagram.Dead);
        }

        long key = (steps * (MostLevels + 1)) + level;
        List<Interval> known = CollectionsMarshal.GetValueRefOrAddDefault(intervals, key, out _) ??= [];
        int at = FirstReaching(known, square);
        if (at < known.Count && known[at].Above < square && square <= known[at].UpTo)
        {
            return known[at];
        }

        budget.Spend(StepsPerInterval);
        Interval zero = Search(level + 1, steps, square);
        Interval one = Search(level + 1, steps + here.Steps, square + here.Square);
        var both = new Interval(
            Math.Max(zero.Above, one.Above - here.Square),
            Math.Min(zero.UpTo, one.UpTo - here.Square),
            nodes.Node(zero.Node, one.Node));
        known.Insert(at, both);
        return both;
    }

    /// <summary>The place of the first interval that ends at or above a square.</summary>
    private static int FirstReaching(List<Interval> known, double square)
    {
        int low = 0;
        for (int high = known.Count; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = known[middle].UpTo < square ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The largest square that fits beside this linear sum.</summary>
    private double Room(long steps)
    {
        double slack = rootSlack - (steps * grid);
        return slack < 0 ? double.NegativeInfinity : slack * slack;
    }

    /// <summary>Every square with <c>Above &lt; square ≤ UpTo</c> leads to the node.</summary>
    private readonly record struct Interval(double Above, double UpTo, int Node);

    /// <summary>What a 1 at a level adds, and the least and most that this level and those below can add.</summary>
    private readonly record struct Level(
        long Steps,
        double Square,
        long LeastSteps,
        long MostSteps,
        double LeastSquare,
        double MostSquare,
        int Anything);
}
