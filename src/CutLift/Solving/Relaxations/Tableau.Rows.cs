using CutLift.Diagrams;

namespace CutLift.Solving.Relaxations;

// Adding and dropping cuts, and getting back to an earlier state.
internal sealed unsafe partial class Tableau
{
    /// <summary>Adds a cut, with its slack basic.</summary>
    public void AddRow(StoredCut cut, int number)
    {
        MakeRoomForRow();
        double slack = cut.RightSide;
        fixed (double* all = cells)
        {
            double* row = all + (Rows * stride);
            for (int i = 0; i < cut.Variables.Length; i++)
            {
                ref Axis axis = ref axes[cut.Variables[i]];
                double slope = axis.FromUpper ? -cut.Coefficients[i] : cut.Coefficients[i];
                slack -= cut.Coefficients[i] * axis.Origin;
                if (axis.Place >= 0)
                {
                    // A basic variable is replaced by its row.
                    Subtract(row, all + (axis.Place * stride), slope, Width);
                    slack -= slope * heads[axis.Place].Value;
                }
                else if (axis.Place != Gone)
                {
                    row[~axis.Place] += slope;
                }
            }

            double length = Subtract(row, row, 0, Width);
            heads[Rows++] =
                new RowHead { Value = slack, Upper = double.PositiveInfinity, SquaredLength = length, Label = ~number };
        }
    }

    /// <summary>Drops the cuts that have room to spare.</summary>
    public void DropSlackRows(double room)
    {
        for (int row = Rows - 1; row >= 0; row--)
        {
            if (double.IsInfinity(heads[row].Upper) && heads[row].Value > room)
            {
                RemoveRow(row);
            }
        }
    }

    /// <summary>
    /// Returns to an earlier basis, whose tight cuts are the first rows, by Gaussian elimination. False if the
    /// result is not dual feasible, so that the dual simplex cannot go on from it.
    /// </summary>
    public bool Restore(int tightCuts, ReadOnlySpan<int> basicVariables)
    {
        foreach (int variable in basicVariables)
        {
            int place = axes[variable].Place;
            if (place != Gone && LargestAmongSlacks(~place, tightCuts) is >= 0 and int row)
            {
                Pivot(row, ~place, keepCostsSigned: true);
            }
        }

        bool dualFeasible = true;
        for (int column = 0; column < Columns; column++)
        {
            if (costs[column] < 0 && columnLabels[column] >= 0)
            {
                FlipColumn(column);
            }

            dualFeasible &= costs[column] > -1e-9;
            costs[column] = Math.Max(0, costs[column]);
        }

        return dualFeasible;
    }

    public void CopyFrom(Tableau other)
    {
        (Rows, Columns, stride) = (other.Rows, other.Columns, other.stride);
        Objective = other.Objective;
        Pivots = other.Pivots;
        Copy(other.cells, ref cells, Rows * stride);
        Copy(other.heads, ref heads, Rows);
        Copy(other.costs, ref costs, stride);
        Copy(other.columnLabels, ref columnLabels, stride);
        other.axes.AsSpan().CopyTo(axes);

        static void Copy<T>(T[] source, ref T[] target, int length)
        {
            Buffers.Reserve(ref target, length);
            source.AsSpan(0, length).CopyTo(target);
        }
    }

    /// <summary>Of the first rows, the slack's row with the best pivot in a column, or −1.</summary>
    private int LargestAmongSlacks(int column, int rows)
    {
        int best = -1;
        double largest = 1e-6;
        for (int row = 0; row < rows; row++)
        {
            double size = Math.Abs(cells[(row * stride) + column]);
            if (size > largest && heads[row].Label < 0)
            {
                (best, largest) = (row, size);
            }
        }

        return best;
    }

    private void MakeRoomForRow()
    {
        if (heads.Length == Rows)
        {
            Array.Resize(ref heads, (2 * Rows) + 16);
        }

        if (cells.Length < (Rows + 1) * stride)
        {
            Array.Resize(ref cells, 2 * (Rows + 8) * stride);
        }

        Array.Clear(cells, Rows * stride, stride);
    }

    /// <summary>Drops a row, and moves the last one into its place.</summary>
    private void RemoveRow(int row)
    {
        int last = --Rows;
        if (row != last)
        {
            cells.AsSpan(last * stride, stride).CopyTo(cells.AsSpan(row * stride));
            heads[row] = heads[last];
            Place(heads[row].Label, row);
        }
    }
}
