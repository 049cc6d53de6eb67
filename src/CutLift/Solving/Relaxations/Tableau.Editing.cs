using System.Numerics;
using CutLift.Diagrams;
using CutLift.Diagrams.Exact;

namespace CutLift.Solving.Relaxations;

// Making the tableau, and changing its rows, columns and bounds between solves.
internal sealed unsafe partial class Tableau
{
    /// <summary>The label of the row that a basic variable leaves behind when it is fixed.</summary>
    public const int Leftover = int.MinValue;

    private const int Gone = int.MinValue;

    /// <summary>Starts with no cuts and each free variable at its better bound.</summary>
    public void Reset(ReadOnlySpan<double> profits, ReadOnlySpan<sbyte> domain)
    {
        stride = (domain.Count(Domain.Free) + Vector<double>.Count) & -Vector<double>.Count;
        Buffers.Reserve(ref costs, stride);
        Buffers.Reserve(ref columnLabels, stride);
        Array.Clear(costs);
        (Rows, Columns, Objective, Pivots) = (0, 0, 0, 0);
        for (int variable = 0; variable < domain.Length; variable++)
        {
            bool free = domain[variable] == Domain.Free;
            complemented[variable] = free ? profits[variable] > 0 : domain[variable] == 1;
            Objective += complemented[variable] ? profits[variable] : 0;
            placeOf[variable] = free ? ~Columns : Gone;
            if (free)
            {
                (columnLabels[Columns], costs[Columns]) = (variable, Math.Abs(profits[variable]));
                Columns++;
            }
        }
    }

    public void CopyFrom(Tableau other)
    {
        (Rows, Columns, stride) = (other.Rows, other.Columns, other.stride);
        (Objective, Pivots) = (other.Objective, other.Pivots);
        Copy(other.cells, ref cells, Rows * stride);
        Copy(other.heads, ref heads, Rows);
        Copy(other.costs, ref costs, stride);
        Copy(other.columnLabels, ref columnLabels, stride);
        other.complemented.AsSpan().CopyTo(complemented);
        other.placeOf.AsSpan().CopyTo(placeOf);

        static void Copy<T>(T[] source, ref T[] target, int length)
        {
            Buffers.Reserve(ref target, length);
            source.AsSpan(0, length).CopyTo(target);
        }
    }

    /// <summary>Adds a cut, with its slack basic.</summary>
    public void AddRow(StoredCut cut, int number)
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
        double value = cut.RightSide;
        fixed (double* all = cells)
        {
            double* row = all + (Rows * stride);
            for (int i = 0; i < cut.Variables.Length; i++)
            {
                (int place, double coefficient) = (placeOf[cut.Variables[i]], cut.Coefficients[i]);
                if (complemented[cut.Variables[i]])
                {
                    (value, coefficient) = (value - coefficient, -coefficient);
                }

                if (place >= 0)
                {
                    Subtract(row, all + (place * stride), coefficient, Width);
                    value -= coefficient * heads[place].Value;
                }
                else if (place != Gone)
                {
                    row[~place] += coefficient;
                }
            }

            double length = Subtract(row, row, 0, Width);
            heads[Rows++] =
                new RowHead { Value = value, Upper = double.PositiveInfinity, SquaredLength = length, Label = ~number };
        }
    }

    /// <summary>Drops the cuts that have room to spare.</summary>
    public void DropSlackRows(double room)
    {
        for (int row = Rows - 1; row >= 0; row--)
        {
            if (double.IsInfinity(heads[row].Upper) && heads[row].Value > room && row != --Rows)
            {
                cells.AsSpan(Rows * stride, stride).CopyTo(cells.AsSpan(row * stride));
                heads[row] = heads[Rows];
                Place(heads[row].Label, row);
            }
        }
    }

    /// <summary>Fixes a variable that was free. If it is basic, the next solve moves it there.</summary>
    public void Fix(int variable, bool one)
    {
        int place = placeOf[variable];
        if (place >= 0)
        {
            if (complemented[variable] != one)
            {
                Complement(place);
            }

            // From now on the variable counts as its value, and its row is only something to be driven to 0.
            (heads[place].Upper, heads[place].Label, placeOf[variable]) = (0, Leftover, Gone);
        }
        else if (place != Gone)
        {
            if (complemented[variable] != one)
            {
                ComplementColumn(~place);
            }

            RemoveColumn(~place);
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
            (int column, int best, double largest) = (~placeOf[variable], -1, 1e-6);
            for (int row = 0; row < tightCuts && placeOf[variable] != Gone; row++)
            {
                if (Math.Abs(cells[(row * stride) + column]) > largest && heads[row].Label < 0)
                {
                    (best, largest) = (row, Math.Abs(cells[(row * stride) + column]));
                }
            }

            if (best >= 0)
            {
                Pivot(best, column, keepCostsSigned: true);
            }
        }

        for (int column = 0; column < Columns; column++)
        {
            if (costs[column] < 0 && columnLabels[column] >= 0)
            {
                ComplementColumn(column);
            }
        }

        bool dualFeasible = !Costs.ContainsAnyInRange(double.NegativeInfinity, -1e-9);
        for (int column = 0; column < Columns; column++)
        {
            costs[column] = Math.Max(0, costs[column]);
        }

        return dualFeasible;
    }

    /// <summary>Writes the current point.</summary>
    public void ReadPoint(Span<double> point)
    {
        for (int variable = 0; variable < point.Length; variable++)
        {
            double value = placeOf[variable] >= 0 ? heads[placeOf[variable]].Value : 0;
            point[variable] = complemented[variable] ? 1 - value : value;
        }
    }

    /// <summary>Replaces a row's variable v by <c>upper − v</c>.</summary>
    private void Complement(int row)
    {
        ref RowHead head = ref heads[row];
        fixed (double* cell = &cells[row * stride])
        {
            Subtract(cell, cell, 2, Width);
        }

        head.Value = head.Upper - head.Value;
        if (head.Label >= 0)
        {
            complemented[head.Label] ^= true;
        }
    }

    private void ComplementColumn(int column)
    {
        for (int row = 0; row < Rows; row++)
        {
            ref double cell = ref cells[(row * stride) + column];
            (heads[row].Value, cell) = (heads[row].Value - cell, -cell);
        }

        (Objective, costs[column]) = (Objective - costs[column], -costs[column]);
        complemented[columnLabels[column]] ^= true;
    }

    /// <summary>
    /// Swaps the labels of a pivot's row and column. A fixed variable that leaves the basis is dropped.
    /// </summary>
    private void Exchange(int row, int column)
    {
        ref RowHead head = ref heads[row];
        bool wasFixed = head.Upper == 0;
        (head.Label, columnLabels[column]) = (columnLabels[column], head.Label);
        head.Upper = head.Label >= 0 ? 1 : double.PositiveInfinity;
        Place(head.Label, row);
        Place(columnLabels[column], ~column);
        Pivots++;
        if (wasFixed)
        {
            RemoveColumn(column);
        }
    }

    private void RemoveColumn(int column)
    {
        int last = --Columns, variable = columnLabels[column];
        for (int start = 0; start < Rows * stride; start += stride)
        {
            cells[start + column] = cells[start + last];
            cells[start + last] = 0;
        }

        (costs[column], columnLabels[column]) = (costs[last], columnLabels[last]);
        costs[last] = 0;
        Place(columnLabels[column], ~column);
        Place(variable, Gone);
    }

    private void Place(int label, int place)
    {
        if (label >= 0)
        {
            placeOf[label] = place;
        }
    }
}
