using System.Numerics;
using CutLift.Diagrams;
using CutLift.Solving.State;

namespace CutLift.Solving.Relaxations;

// Making the columns, and changing their bounds between solves.
internal sealed partial class Tableau
{
    /// <summary>Starts with no cuts and each variable at its better bound. Fixed ones get no column.</summary>
    public void Reset(ReadOnlySpan<double> profits, Box box)
    {
        Buffers.Reserve(ref costs, box.Length + Vector<double>.Count);
        Buffers.Reserve(ref columnLabels, box.Length + Vector<double>.Count);
        Array.Clear(costs);
        (Rows, Columns) = (0, 0);
        Objective = 0;
        Pivots = 0;
        for (int variable = 0; variable < box.Length; variable++)
        {
            (double lower, double upper) = (box.Lower(variable), box.Upper(variable));
            bool fromUpper = profits[variable] > 0;
            ref Axis axis = ref axes[variable];
            axis = new Axis { Origin = fromUpper ? upper : lower, Width = upper - lower, FromUpper = fromUpper };
            axis.Place = lower < upper ? ~Columns : Gone;
            Objective += profits[variable] * axis.Origin;
            if (lower < upper)
            {
                columnLabels[Columns] = variable;
                costs[Columns++] = Math.Abs(profits[variable]);
            }
        }

        stride = (Columns + Vector<double>.Count) & -Vector<double>.Count;
    }

    /// <summary>Gives a variable bounds inside those it had. If it is basic, the next solve moves it there.</summary>
    public void Narrow(int variable, double lower, double upper)
    {
        ref Axis axis = ref axes[variable];
        double shift = axis.FromUpper ? axis.Origin - upper : lower - axis.Origin;
        axis.Origin = axis.FromUpper ? upper : lower;
        axis.Width = upper - lower;
        if (axis.Place >= 0)
        {
            ref RowHead head = ref heads[axis.Place];
            head.Value -= shift;
            head.Upper = axis.Width;
            if (axis.Width == 0)
            {
                // From now on the variable counts as its value, and its row is only something to be driven to 0.
                head.Label = Leftover;
                axis.Place = Gone;
            }
        }
        else if (axis.Place != Gone)
        {
            Shift(~axis.Place, shift);
            if (axis.Width == 0)
            {
                RemoveColumn(~axis.Place);
            }
        }
    }

    /// <summary>Writes the current point.</summary>
    public void ReadPoint(Span<double> point)
    {
        for (int variable = 0; variable < point.Length; variable++)
        {
            ref Axis axis = ref axes[variable];
            double distance = axis.Place >= 0 ? heads[axis.Place].Value : 0;
            point[variable] = axis.FromUpper ? axis.Origin - distance : axis.Origin + distance;
        }
    }

    /// <summary>Moves a nonbasic variable by this much, and counts from there.</summary>
    private void Shift(int column, double distance)
    {
        for (int row = 0; row < Rows && distance != 0; row++)
        {
            heads[row].Value -= distance * cells[(row * stride) + column];
        }

        Objective -= distance * costs[column];
    }

    /// <summary>Moves a nonbasic variable to its other bound, and counts backwards from there.</summary>
    private void FlipColumn(int column)
    {
        ref Axis axis = ref axes[columnLabels[column]];
        Shift(column, axis.Width);
        for (int at = column; at < Rows * stride; at += stride)
        {
            cells[at] = -cells[at];
        }

        costs[column] = -costs[column];
        axis.Turn();
    }

    /// <summary>Drops a column, and moves the last one into its place.</summary>
    private void RemoveColumn(int column)
    {
        int label = columnLabels[column], last = --Columns;
        for (int start = 0; start < Rows * stride; start += stride)
        {
            cells[start + column] = cells[start + last];
            cells[start + last] = 0;
        }

        costs[column] = costs[last];
        costs[last] = 0;
        columnLabels[column] = columnLabels[last];
        Place(columnLabels[column], ~column);
        Place(label, Gone);
    }

    private void Place(int label, int place)
    {
        if (label >= 0)
        {
            axes[label].Place = place;
        }
    }

    /// <summary>How the tableau measures a variable: by its distance from one of its bounds.</summary>
    private struct Axis
    {
        public double Origin;

        /// <summary>The distance to the other bound.</summary>
        public double Width;

        /// <summary>Its row, the complement of its column, or <see cref="Gone"/> once it is fixed.</summary>
        public int Place;
        public bool FromUpper;

        /// <summary>Measures from the other bound.</summary>
        public void Turn()
        {
            Origin += FromUpper ? -Width : Width;
            FromUpper = !FromUpper;
        }
    }
}
