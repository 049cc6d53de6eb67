using System.Numerics;
using System.Runtime.CompilerServices;
using CutLift.Diagrams;

namespace CutLift.Solving.Relaxations;

internal enum LpStatus
{
    Optimal,
    Infeasible,
    BelowCutoff,
    OutOfPivots,
}

/// <summary>
/// The dual simplex method on a dense tableau, for maximising over a finite box and cuts. Row i says
/// <c>basic_i = Value_i − Σ_j cell_ij·t_j</c>, and the objective is <c>Objective − Σ_j cost_j·t_j</c>, where the
/// nonbasic variables t are 0 and no cost is negative. Each variable is measured from the bound at which it sits.
/// Fixed variables and slack cuts leave the tableau, which keeps a pivot near a microsecond.
/// </summary>
/// <remarks>
/// A label of 0 or more is a model's variable; the complement of a negative one numbers a cut's slack.
/// </remarks>
internal sealed unsafe partial class Tableau(int variables)
{
    /// <summary>The label of the row that a basic variable leaves behind when it is fixed.</summary>
    public const int Leftover = int.MinValue;

    private const int Gone = int.MinValue;

    /// <summary>
    /// With fewer columns than this, sorting the breakpoints costs more than the pivots that it saves.
    /// </summary>
    private const int FewestForLongSteps = 256;

    private const double FeasibilityTolerance = 1e-7, DualTolerance = 1e-11, SmallestPivot = 1e-8;

    private readonly Axis[] axes = new Axis[variables];
    private double[] cells = [], costs = [], breakpoints = [];
    private int[] columnLabels = [], blocking = [];
    private RowHead[] heads = [];
    private int stride;

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    public double Objective { get; private set; }

    /// <summary>The pivots since the tableau was last made from the cuts, over which rounding errors add up.</summary>
    public int Pivots { get; private set; }

    /// <summary>After an infeasible solve, the row that shows it.</summary>
    public int BlockedRow { get; private set; }

    public ReadOnlySpan<double> Costs => costs.AsSpan(0, Columns);

    public ReadOnlySpan<int> ColumnLabels => columnLabels.AsSpan(0, Columns);

    /// <summary>The columns in use, rounded up to whole vectors; the cells past the last column are 0.</summary>
    private int Width => (Columns + Vector<double>.Count - 1) & -Vector<double>.Count;

    public int LabelOf(int row) => heads[row].Label;

    public ReadOnlySpan<double> Cells(int row) => cells.AsSpan(row * stride, Columns);

    /// <summary>Pivots until the point is feasible, or the objective falls under the cutoff.</summary>
    public LpStatus Solve(double cutoff, int mostPivots)
    {
        while (Objective >= cutoff)
        {
            int row = SteepestRow();
            if (row < 0 || mostPivots-- == 0)
            {
                return row < 0 ? LpStatus.Optimal : LpStatus.OutOfPivots;
            }

            if (heads[row].Value > 0)
            {
                FlipRow(row);
            }

            int column = RatioTest(row);
            if (column >= 0 && Columns >= FewestForLongSteps && heads[row].Value < 4 * Reach(row, column))
            {
                column = LongStep(row);
            }

            if (column < 0)
            {
                BlockedRow = row;
                return LpStatus.Infeasible;
            }

            Pivot(row, column);
        }

        return LpStatus.BelowCutoff;
    }

    /// <summary>The row whose bound is violated most for its length, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SteepestRow()
    {
        (int best, double steepest) = (-1, 0);
        Span<RowHead> rows = heads.AsSpan(0, Rows);
        for (int i = 0; i < rows.Length; i++)
        {
            double excess = double.MaxNative(-rows[i].Value, rows[i].Value - rows[i].Upper);
            excess = double.MaxNative(excess - FeasibilityTolerance, 0);
            if (excess * excess > steepest * rows[i].SquaredLength)
            {
                (best, steepest) = (i, excess * excess / rows[i].SquaredLength);
            }
        }

        return best;
    }

    /// <summary>
    /// Harris's test: of the columns whose cost reaches 0 about first, the one with the largest pivot.
    /// </summary>
    private int RatioTest(int row)
    {
        fixed (double* cell = &cells[row * stride], cost = costs)
        {
            Vector<double> fastest = Vector<double>.Zero, tolerance = new(DualTolerance), noise = new(-SmallestPivot);
            for (int j = 0, width = Width; j < width; j += Vector<double>.Count)
            {
                Vector<double> entry = Vector.Load(cell + j);
                entry &= Vector.AsVectorDouble(Vector.LessThan(entry, noise));
                fastest = Vector.MinNative(fastest, entry / (Vector.Load(cost + j) + tolerance));
            }

            double rate = 0, largest = -SmallestPivot;
            for (int lane = 0; lane < Vector<double>.Count; lane++)
            {
                rate = double.MinNative(rate, fastest[lane]);
            }

            int column = -1;
            rate *= 1 - 1e-14;
            for (int j = 0, count = Columns; j < count; j++)
            {
                if (cell[j] <= rate * cost[j] && cell[j] < largest)
                {
                    (column, largest) = (j, cell[j]);
                }
            }

            return column;
        }
    }

    /// <summary>What a row's value loses, a negative number, if a column's variable goes all the way.</summary>
    private double Reach(int row, int column) => columnLabels[column] < 0
        ? double.NegativeInfinity
        : cells[(row * stride) + column] * axes[columnLabels[column]].Width;

    /// <summary>
    /// Flips the variables whose cost reaches 0 first to their other bounds, for as long as the row stays violated.
    /// Gives the column to pivot on, which brings their costs back above 0.
    /// </summary>
    private int LongStep(int row)
    {
        Buffers.Reserve(ref breakpoints, Columns);
        Buffers.Reserve(ref blocking, Columns);
        int count = 0;
        for (int column = 0; column < Columns; column++)
        {
            if (cells[(row * stride) + column] is < -SmallestPivot and double cell)
            {
                breakpoints[count] = costs[column] / -cell;
                blocking[count++] = column;
            }
        }

        breakpoints.AsSpan(0, count).Sort(blocking.AsSpan(0, count));
        for (int i = 0; i + 1 < count && heads[row].Value < Reach(row, blocking[i]) - FeasibilityTolerance; i++)
        {
            FlipColumn(blocking[i]);
        }

        return RatioTest(row);
    }

    /// <summary>Measures a row's variable from its other bound.</summary>
    private void FlipRow(int row)
    {
        fixed (double* cell = &cells[row * stride])
        {
            Subtract(cell, cell, 2, Width);
        }

        ref RowHead head = ref heads[row];
        head.Value = head.Upper - head.Value;
        if (head.Label >= 0)
        {
            axes[head.Label].Turn();
        }
    }

    private void Pivot(int row, int column, bool keepCostsSigned = false)
    {
        int width = Width;
        fixed (double* all = cells, cost = costs)
        fixed (RowHead* head = heads)
        {
            double* pivotRow = all + (row * stride);
            double perPivot = 1 / pivotRow[column];
            pivotRow[column] = 1;
            for (int j = 0; j < width; j += Vector<double>.Count)
            {
                (Vector.Load(pivotRow + j) * perPivot).Store(pivotRow + j);
            }

            head[row].SquaredLength *= perPivot * perPivot;
            double entering = head[row].Value *= perPivot;

            // With one added here, subtracting a multiple of the row also clears the old entry of the column.
            pivotRow[column] = perPivot + 1;
            for (int i = 0, rows = Rows; i < rows; i++)
            {
                double* other = all + (i * stride);
                if (i != row && other[column] is not 0 and double factor)
                {
                    head[i].SquaredLength = Subtract(other, pivotRow, factor, width);
                    head[i].Value -= factor * entering;
                }
            }

            double price = cost[column];
            Objective -= price * entering;
            Vector<double> least = new(keepCostsSigned ? double.NegativeInfinity : 0);
            for (int j = 0; j < width; j += Vector<double>.Count)
            {
                Vector.MaxNative(least, Vector.Load(cost + j) - (Vector.Load(pivotRow + j) * price)).Store(cost + j);
            }

            pivotRow[column] = perPivot;
        }

        Exchange(row, column);
    }

    /// <summary>Swaps the labels of a pivot's row and column. A fixed variable that leaves is dropped.</summary>
    private void Exchange(int row, int column)
    {
        ref RowHead head = ref heads[row];
        (head.Label, columnLabels[column]) = (columnLabels[column], head.Label);
        head.Upper = head.Label >= 0 ? axes[head.Label].Width : double.PositiveInfinity;
        Place(head.Label, row);
        Place(columnLabels[column], ~column);
        Pivots++;
        if (columnLabels[column] == Leftover)
        {
            RemoveColumn(column);
        }
    }

    /// <summary>Subtracts a multiple of one row from another, and gives 1 plus the result's squared length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Subtract(double* target, double* source, double factor, int width)
    {
        Vector<double> times = new(-factor), even = Vector<double>.Zero, odd = Vector<double>.Zero;
        nint j = 0, lanes = Vector<double>.Count;
        for (; j + lanes < width; j += 2 * lanes)
        {
            Vector<double> first = Vector.MultiplyAddEstimate(Vector.Load(source + j), times, Vector.Load(target + j));
            Vector<double> second =
                Vector.MultiplyAddEstimate(Vector.Load(source + j + lanes), times, Vector.Load(target + j + lanes));
            first.Store(target + j);
            second.Store(target + j + lanes);
            even = Vector.MultiplyAddEstimate(first, first, even);
            odd = Vector.MultiplyAddEstimate(second, second, odd);
        }

        if (j < width)
        {
            Vector<double> last = Vector.MultiplyAddEstimate(Vector.Load(source + j), times, Vector.Load(target + j));
            last.Store(target + j);
            even = Vector.MultiplyAddEstimate(last, last, even);
        }

        return 1 + Vector.Sum(even + odd);
    }

    private struct RowHead
    {
        public double Value;

        /// <summary>A variable's width, which is 0 once it is fixed; infinity for a slack.</summary>
        public double Upper;
        public double SquaredLength;
        public int Label;
    }
}
