using System.Numerics;
using CutLift.Diagrams;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;

namespace CutLift.Cuts.Local;

/// <summary>
/// Cut and lift for a cone with a head, <c>f(x) ≤ t</c>, once few binaries are free. Each path of the row's diagram
/// ends
/// in the least t that it allows. Those differ, so no nodes merge, and the diagram is a table. The cut is the plane
/// under
/// the table that is highest on the face of the fractional variables, with the others lifted in one by one.
/// </summary>
internal sealed class HeadCutter
{
    /// <summary>Each free variable doubles the table.</summary>
    public const int MostFree = 17;

    /// <summary>Each axis of the face doubles what a pivot has to look through.</summary>
    private const int MostAxes = 8;

    private readonly FreeRow free = new();
    private readonly DenseSimplex simplex = new();
    private readonly double[] keys = new double[MostFree], slopes = new double[MostFree];
    private readonly double[] column = new double[MostAxes + 1];
    private readonly int[] order = new int[MostFree];
    private readonly bool[] isHeldAtOne = new bool[MostFree];

    // By path. Bit i of a path says whether the variable of level order[i] differs from where it is held.
    private double[] slacks = [], heights = [], plane = [];

    /// <summary>The work so far, in steps of about a nanosecond.</summary>
    public long Work { get; private set; }

    /// <summary>Writes the cut. It holds under the domain's fixings.</summary>
    /// <param name="cone">The part of the row that is over binaries, of which few must be free.</param>
    /// <param name="head">Its further terms, which add up to −t.</param>
    /// <param name="least">The least that t can be by its bounds.</param>
    /// <param name="domain">The fixings.</param>
    /// <param name="point">The LP's point.</param>
    /// <param name="reducedCosts">Variables with small ones are lifted first.</param>
    /// <param name="cut">Receives the cut.</param>
    public void Separate(
        BinaryCone cone,
        Term[] head,
        double least,
        ReadOnlySpan<sbyte> domain,
        ReadOnlySpan<double> point,
        ReadOnlySpan<double> reducedCosts,
        CutBuffer cut)
    {
        cone.Restrict(domain, free);
        int axes = Arrange(cone, point, reducedCosts);
        Tabulate(least / cone.Unit);
        for (int axis = 0; axis < axes; axis++)
        {
            column[axis] = point[VariableOf(cone, axis)];
        }

        FitFace(axes);
        for (int bit = axes; bit < free.Depth; bit++)
        {
            slopes[bit] = LeastGap(1 << bit, 1 << bit);
            Double(plane, bit, slopes[bit]);
        }

        cut.Start(free.Depth + head.Length, (1e-13 * free.Size * (1 + free.Depth)) - plane[0]);
        cut.IsLifted = axes < free.Depth;
        for (int bit = 0; bit < free.Depth; bit++)
        {
            cut.RightSide -= isHeldAtOne[bit] ? slopes[bit] : 0;
            cut.Add(VariableOf(cone, bit), isHeldAtOne[bit] ? -slopes[bit] : slopes[bit]);
        }

        Array.ForEach(head, term => cut.Add(term.Variable, term.Coefficient / cone.Unit));
        cut.Normalize(binaries: 0);
        Work += 2000 + (3L << free.Depth);
    }

    /// <summary>Fills the paths that have this bit from those before them, with a step added.</summary>
    private static void Double(double[] table, int bit, double step)
    {
        int half = 1 << bit, path = 0;
        for (; path + Vector<double>.Count <= half; path += Vector<double>.Count)
        {
            (new Vector<double>(table, path) + new Vector<double>(step)).CopyTo(table, half + path);
        }

        for (; path < half; path++)
        {
            table[half + path] = table[path] + step;
        }
    }

    private int VariableOf(BinaryCone cone, int bit) => cone.Variables[free.Position[order[bit]]];

    private double Gram(int first, int second) =>
        free.Gram[(Math.Min(first, second) * free.Depth) + Math.Max(first, second)];

    /// <summary>Puts the most fractional variables first, as the face's axes, and counts them.</summary>
    private int Arrange(BinaryCone cone, ReadOnlySpan<double> point, ReadOnlySpan<double> reducedCosts)
    {
        int axes = 0;
        for (int level = 0; level < free.Depth; level++)
        {
            int variable = cone.Variables[free.Position[level]];
            double fraction = Math.Min(point[variable], 1 - point[variable]);
            keys[level] = fraction > 1e-6 ? -fraction : Math.Abs(reducedCosts[variable]);
            order[level] = level;
            axes += fraction > 1e-6 && axes < MostAxes ? 1 : 0;
        }

        keys.AsSpan(0, free.Depth).Sort(order.AsSpan(0, free.Depth));
        for (int bit = 0; bit < free.Depth; bit++)
        {
            isHeldAtOne[bit] = bit >= axes && point[VariableOf(cone, bit)] > 0.5;
        }

        return axes;
    }

    /// <summary>Works out the height of every path: its squared norm and its slack first, by doubling.</summary>
    private void Tabulate(double least)
    {
        int paths = Math.Max(1 << free.Depth, Vector<double>.Count);
        Buffers.Reserve(ref slacks, paths);
        Buffers.Reserve(ref heights, paths);
        Buffers.Reserve(ref plane, paths);
        (slacks[0], heights[0]) = (free.Slack, free.Square - free.SquareError);
        Span<double> cross = keys; // half the square's gradient where all are held
        for (int bit = 0; bit < free.Depth; bit++)
        {
            cross[bit] = free.Cross[order[bit]];
            for (int other = 0; other < free.Depth; other++)
            {
                cross[bit] += isHeldAtOne[other] ? Gram(order[bit], order[other]) : 0;
            }

            slacks[0] -= isHeldAtOne[bit] ? free.Linear[order[bit]] : 0;
            heights[0] += isHeldAtOne[bit] ? free.Cross[order[bit]] + cross[bit] : 0;
        }

        for (int bit = 0; bit < free.Depth; bit++)
        {
            // The plane's table is borrowed for what this flip adds to the square of each earlier path.
            int sign = isHeldAtOne[bit] ? -1 : 1, half = 1 << bit;
            plane[0] = (2 * sign * cross[bit]) + Gram(order[bit], order[bit]);
            for (int other = 0; other < bit; other++)
            {
                Double(plane, other, (isHeldAtOne[other] ? -2 : 2) * sign * Gram(order[bit], order[other]));
            }

            Array.Copy(heights, 0, heights, half, half);
            Vectors.AddMultiple(heights.AsSpan(half, half), plane, 1);
            Double(slacks, bit, -sign * free.Linear[order[bit]]);
        }

        for (int path = 0; path < paths; path += Vector<double>.Count)
        {
            Vector<double> norm = Vector.SquareRoot(Vector.MaxNative(new(heights, path), Vector<double>.Zero));
            Vector.MaxNative(norm - new Vector<double>(slacks, path), new(least)).CopyTo(heights, path);
        }
    }

    /// <summary>
    /// Finds the cheapest mix of the face's corners that gives the point in <see cref="column"/>, by column generation.
    /// Its multipliers are the plane, which is then lowered until no corner is under it.
    /// </summary>
    private void FitFace(int axes)
    {
        Span<double> corner = column.AsSpan(0, axes + 1);
        corner[axes] = 1;
        simplex.Start(corner, 4 * (free.Size + Math.Abs(heights[0])));
        double gap;
        for (int pivots = 0; ; pivots++)
        {
            plane[0] = simplex.Duals[axes];
            for (int axis = 0; axis < axes; axis++)
            {
                Double(plane, axis, slopes[axis] = simplex.Duals[axis]);
            }

            gap = LeastGap(0, 1 << axes);
            int path = 0;
            while (path + 1 < 1 << axes && heights[path] - plane[path] > gap)
            {
                path++;
            }

            for (int axis = 0; axis < axes; axis++)
            {
                corner[axis] = (path >> axis) & 1;
            }

            Work += 100 + (2 << axes);
            if (gap > -1e-9 * free.Size || pivots > 10 * axes || !simplex.Enter(corner, heights[path]))
            {
                break;
            }
        }

        for (int path = 0; path < 1 << axes; path++)
        {
            plane[path] += gap;
        }
    }

    /// <summary>The least by which the heights from some path on lie above the start of the plane's table.</summary>
    private double LeastGap(int first, int count)
    {
        Vector<double> lanes = new(double.PositiveInfinity);
        int path = 0;
        for (; path + Vector<double>.Count <= count; path += Vector<double>.Count)
        {
            lanes = Vector.MinNative(
                lanes, new Vector<double>(heights, first + path) - new Vector<double>(plane, path));
        }

        double least = double.PositiveInfinity;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            least = Math.Min(least, lanes[lane]);
        }

        for (; path < count; path++)
        {
            least = Math.Min(least, heights[first + path] - plane[path]);
        }

        return least;
    }
}
