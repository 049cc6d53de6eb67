using CutLift.Diagrams;
using CutLift.Diagrams.Exact;

namespace CutLift.Cuts.Local;

/// <summary>
/// Sequential lifting: frees the held levels one by one, and gives each the strongest coefficient that keeps the
/// inequality valid. That takes the longest path on which the level has its other value.
/// </summary>
internal sealed class HeldLifter(DiagramWalk walk)
{
    private const double Tiny = 1e-6;

    private Level[] levels = [];
    private Bound[] bounds = [];
    private int[] children = [];
    private int clock;

    /// <summary>The nodes visited so far, as a measure of work that does not depend on the machine.</summary>
    public long Visits { get; private set; }

    public double RightSide { get; private set; }

    public double Coefficient(int level) => levels[level].Coefficient;

    /// <summary>
    /// Starts from <c>0 ≤ rightSide</c>, to which <see cref="Set"/> adds the terms of the free levels.
    /// </summary>
    public void Start(double rightSide)
    {
        Diagram diagram = walk.Diagram;
        Buffers.Reserve(ref levels, diagram.Depth + 1);
        Buffers.Reserve(ref bounds, diagram.NodeCount + 2);
        if (clock > int.MaxValue / 2)
        {
            Array.Clear(bounds);
            clock = 0;
        }

        (RightSide, children, clock) = (rightSide, diagram.Children, clock + 2);
        for (int level = 0; level <= diagram.Depth; level++)
        {
            levels[level] = new Level { Held = walk.Held[level], ValidSince = clock };
        }
    }

    public void Set(int level, double coefficient) => levels[level].Coefficient = coefficient;

    /// <summary>Frees a held level.</summary>
    /// <param name="level">The level.</param>
    /// <param name="strongest">The most that the coefficient may tighten the cut, where no path bounds it.</param>
    public void Lift(int level, double strongest)
    {
        int held = levels[level].Held;
        levels[level].Held = 1 - held;
        Outdate(level);
        for (int l = walk.Diagram.Depth - 1; l >= 0; l--)
        {
            levels[l].Reach = levels[l + 1].Reach + double.MaxNative(0, levels[l].Coefficient);
        }

        double floor = RightSide - strongest;
        double best = Math.Max(floor, Longest(walk.Diagram.Root, 0, floor));
        levels[level].Held = Domain.Free;
        Outdate(level);
        if (Math.Abs(best - RightSide) < Tiny)
        {
            RightSide = Math.Max(RightSide, best);
        }
        else
        {
            (levels[level].Coefficient, RightSide) =
                held == 0 ? (RightSide - best, RightSide) : (best - RightSide, best);
        }
    }

    /// <summary>A change at a level leaves what is known of the nodes below it true.</summary>
    private void Outdate(int level)
    {
        clock += 2;
        for (; level >= 0; level--)
        {
            levels[level].ValidSince = clock;
        }
    }

    /// <summary>
    /// The longest path from a node, if that exceeds <paramref name="need"/>; else a bound on it of at most that.
    /// </summary>
    private double Longest(int node, int level, double need)
    {
        ref Level here = ref levels[level];
        while (here.Held != Domain.Free)
        {
            node = children[(2 * node) + here.Held];
            here = ref levels[++level];
        }

        if (node <= Diagram.Terminal)
        {
            return node == Diagram.Terminal ? 0 : double.NegativeInfinity;
        }

        ref Bound known = ref bounds[node];
        if (known.Stamp >= here.ValidSince && ((known.Stamp & 1) != 0 || known.Length <= need))
        {
            return known.Length;
        }

        Visits++;
        int first = here.Coefficient > 0 ? 1 : 0;
        int preferred = children[(2 * node) + first], other = children[(2 * node) + 1 - first];
        double gain = double.MaxNative(0, here.Coefficient), otherGain = here.Coefficient - gain;
        double length = gain + Longest(preferred, level + 1, need - gain);
        if (other != preferred && other != Diagram.Dead)
        {
            double otherNeed = double.MaxNative(need, length) - otherGain, below = levels[level + 1].Reach;
            double otherLength = below > otherNeed ? Longest(other, level + 1, otherNeed) : below;
            length = double.MaxNative(length, otherGain + otherLength);
        }

        known = new Bound(length, clock + (length > need ? 1 : 0));
        return length;
    }

    private struct Level
    {
        public double Coefficient;

        /// <summary>The sum of the positive coefficients from this level down.</summary>
        public double Reach;
        public int Held, ValidSince;
    }

    /// <summary>
    /// The longest path from a node if the stamp is odd, and an upper bound on it if the stamp is even.
    /// </summary>
    private readonly record struct Bound(double Length, int Stamp);
}
