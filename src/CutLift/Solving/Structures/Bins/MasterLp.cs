using System.Numerics;
using System.Runtime.InteropServices;

namespace CutLift.Solving.Structures.Bins;

/// <summary>
/// A column whose entries in these rows are all 1, or all −1. It may have any amounts in the last rows.
/// </summary>
internal sealed record MasterColumn(int[] Rows, double Cost, int Sign = 1)
{
    public double[] Amounts { get; init; } = [];
}

/// <summary>
/// The least cost of columns that add up to the sides: a primal simplex on the dense inverse of the basis. It starts
/// from a unit column for each row, so it is always feasible. It only proposes prices, and no bound rests on it.
/// </summary>
internal sealed class MasterLp
{
    private const double LeastGain = 1e-10, LeastPivot = 1e-7, Slack = 1e-10;

    private readonly Effort effort;
    private readonly double[] sides, values, step;
    private readonly int[] basis;
    private readonly List<MasterColumn> columns;

    // Column after column, so that the inverse times a column of ours is a sum of a few of these.
    private readonly double[][] inverse;
    private int next;

    public MasterLp(double[] sides, IEnumerable<double> unitCosts, Effort effort)
    {
        (this.sides, this.effort) = (sides, effort);
        columns = [.. unitCosts.Select((cost, row) => new MasterColumn([row], cost))];
        values = new double[sides.Length];
        step = new double[sides.Length];
        Duals = new double[sides.Length];
        basis = new int[sides.Length];
        inverse = Array.ConvertAll(sides, _ => new double[sides.Length]);
        Restart();
    }

    public double[] Duals { get; }

    public IReadOnlyList<MasterColumn> Columns => columns;

    public double Value => basis.Select((column, at) => columns[column].Cost * values[at]).Sum();

    /// <summary>The columns with a positive value.</summary>
    public IEnumerable<(MasterColumn Column, double Value)> Support =>
        basis.Select((column, at) => (columns[column], values[at])).Where(used => used.Item2 > 1e-5);

    public void Add(MasterColumn column) => columns.Add(column);

    public double ReducedCost(MasterColumn column)
    {
        double sum = 0;
        foreach (int row in column.Rows)
        {
            sum += Duals[row];
        }

        for (int at = 0; at < column.Amounts.Length; at++)
        {
            sum += column.Amounts[at] * Duals[^(column.Amounts.Length - at)];
        }

        return column.Cost - (column.Sign * sum);
    }

    public void Solve()
    {
        if (HasDrifted())
        {
            Restart();
        }

        for (int left = 50 * sides.Length; left > 0 && !effort.MustStop && Entering() is >= 0 and int column; left--)
        {
            if (!TryPivot(column))
            {
                Restart();
                return;
            }
        }
    }

    /// <summary>Of the columns after the first few, keeps the basic ones and this many of the cheapest.</summary>
    public void Shrink(int permanent, int kept)
    {
        var cheapest = Enumerable.Range(0, columns.Count).Skip(permanent).OrderBy(j => ReducedCost(columns[j]));
        int[] order = [.. Enumerable.Range(0, permanent).Union(basis).Union(cheapest.Take(kept)).Order()];
        MasterColumn[] left = Array.ConvertAll(order, j => columns[j]);
        columns.Clear();
        columns.AddRange(left);
        for (int at = 0; at < basis.Length; at++)
        {
            basis[at] = Array.BinarySearch(order, basis[at]);
        }
    }

    private static void AddMultiple(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        Span<Vector<double>> targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        ReadOnlySpan<Vector<double>> sources = MemoryMarshal.Cast<double, Vector<double>>(source);
        for (int at = 0; at < targets.Length; at++)
        {
            targets[at] += factor * sources[at];
        }

        for (int at = targets.Length * Vector<double>.Count; at < target.Length; at++)
        {
            target[at] += factor * source[at];
        }
    }

    private void Restart()
    {
        for (int row = 0; row < sides.Length; row++)
        {
            Array.Clear(inverse[row]);
            inverse[row][row] = 1;
            basis[row] = row;
            values[row] = sides[row];
            Duals[row] = columns[row].Cost;
        }
    }

    private bool HasDrifted() => Array.Exists(basis, column => !(Math.Abs(ReducedCost(columns[column])) < 1e-6));

    /// <summary>The best column in the next stretch that has a good one, or −1.</summary>
    private int Entering()
    {
        int best = -1, seen = 0, stretch = 100 + (2 * sides.Length);
        for (double least = -LeastGain; seen < columns.Count && (best < 0 || seen < stretch); seen++)
        {
            next = next + 1 < columns.Count ? next + 1 : 0;
            double reduced = ReducedCost(columns[next]);
            if (reduced < least && Array.IndexOf(basis, next) < 0)
            {
                least = reduced;
                best = next;
            }
        }

        effort.Add(10.0 * seen);
        return best;
    }

    private bool TryPivot(int entering)
    {
        MasterColumn column = columns[entering];
        Array.Clear(step);
        Array.ForEach(column.Rows, row => AddMultiple(step, column.Sign, inverse[row]));
        for (int at = 0; at < column.Amounts.Length; at++)
        {
            AddMultiple(step, column.Amounts[at], inverse[^(column.Amounts.Length - at)]);
        }

        int leaving = Leaving();
        if (leaving < 0)
        {
            return false;
        }

        double pivot = step[leaving], reduced = ReducedCost(column), length = Math.Max(0, values[leaving]) / pivot;
        AddMultiple(values, -length, step);
        values[leaving] = length;
        basis[leaving] = entering;
        for (int row = 0; row < inverse.Length; row++)
        {
            double share = inverse[row][leaving] / pivot;
            if (Math.Abs(share) > 1e-14)
            {
                AddMultiple(inverse[row], -share, step);
                Duals[row] += reduced * share;
            }

            inverse[row][leaving] = share;
        }

        effort.Add(inverse.Length * (15 + (0.35 * inverse.Length)));
        return true;
    }

    /// <summary>The largest pivot among the basic columns that are about the first to reach zero.</summary>
    private int Leaving()
    {
        double reach = double.PositiveInfinity;
        for (int at = 0; at < step.Length; at++)
        {
            reach = step[at] > LeastPivot ? Math.Min(reach, (Math.Max(0, values[at]) + Slack) / step[at]) : reach;
        }

        int leaving = -1;
        for (int at = 0; at < step.Length; at++)
        {
            if (step[at] > LeastPivot && values[at] <= reach * step[at] && (leaving < 0 || step[at] > step[leaving]))
            {
                leaving = at;
            }
        }

        return leaving;
    }
}
