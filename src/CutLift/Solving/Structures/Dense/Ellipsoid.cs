using System.Runtime.Intrinsics;

namespace CutLift.Solving.Structures.Dense;

/// <summary>
/// <c>yᵀSy</c> as a sum of squares, one for each level, of which the k-th holds only the signs of the levels up to k.
/// Level 0 is the sign that is always 1. A point's bound is the top less the squares of the levels that it has set.
/// </summary>
internal sealed class Ellipsoid
{
    /// <summary>A table has the sum for each setting of the eight levels of one byte.</summary>
    public const int TableLength = 256;

    private readonly Cholesky factor = new();
    private readonly SquareMatrix scratch = new();
    private double[][] tables = [];
    private int tabled;

    /// <summary>The node's sign at each level.</summary>
    public int[] Order { get; private set; } = [];

    public int Size => Order.Length;

    /// <summary>The bound once level 0 is set.</summary>
    public double Bound { get; private set; }

    /// <summary>False if rounding keeps S from being factored in the new order.</summary>
    public bool Build(DualBound dual)
    {
        ChooseOrder(dual.Inverse);
        dual.WriteMatrix(scratch);
        int[] reversed = [.. Order];
        Array.Reverse(reversed);
        factor.Matrix.Reset(Size);
        for (int i = 0; i < reversed.Length; i++)
        {
            Span<double> from = scratch[reversed[i]], to = factor.Matrix[i];
            for (int j = i; j < reversed.Length; j++)
            {
                to[j] = from[reversed[j]];
            }
        }

        tabled = 0;
        bool isFactored = factor.Factor();
        Bound = dual.Top - (Weight(0, 0) * Weight(0, 0));
        return isFactored;
    }

    /// <summary>The weight, in a level's square, of the sign of that or an earlier level.</summary>
    public double Weight(int level, int earlier) => factor.Matrix[Size - 1 - level][Size - 1 - earlier];

    /// <summary>What the earlier levels add inside a level's square, as one table for each of their bytes.</summary>
    public double[] TablesOf(int level)
    {
        if (tables.Length < Size)
        {
            tables = [.. tables, .. new double[Size - tables.Length][]];
        }

        for (; tabled <= level; tabled++)
        {
            int bytes = (tabled + 7) / 8;
            tables[tabled] ??= new double[bytes * TableLength];
            for (int b = 0; b < bytes; b++)
            {
                Fill(tables[tabled].AsSpan(b * TableLength, TableLength), tabled, 8 * b);
            }
        }

        return tables[level];
    }

    /// <summary>Each further level doubles the table: its bit is clear for the sign −1, and set for 1.</summary>
    private void Fill(Span<double> table, int level, int first)
    {
        table[0] = 0;
        for (int earlier = first, length = 1; earlier < Math.Min(level, first + 8); earlier++, length *= 2)
        {
            double weight = Weight(level, earlier);
            int i = 0;
            for (var weights = Vector256.Create(weight); i + 4 <= length; i += 4)
            {
                Vector256<double> sums = Vector256.Create<double>(table[i..]);
                (sums + weights).CopyTo(table[(length + i)..]);
                (sums - weights).CopyTo(table[i..]);
            }

            for (; i < length; i++)
            {
                table[length + i] = table[i] + weight;
                table[i] -= weight;
            }
        }
    }

    /// <summary>
    /// Takes next the sign that the earlier ones leave the least play, so that squares grow early. This is a pivoted
    /// factorisation of the inverse, whose diagonal holds that play.
    /// </summary>
    private void ChooseOrder(SquareMatrix inverse)
    {
        int size = inverse.Size;
        Order = new int[size];
        scratch.Reset(size);
        double[] play = new double[size], weights = new double[size];
        List<int> left = [.. Enumerable.Range(0, size)];
        left.ForEach(j => play[j] = inverse[j][j]);
        for (int level = 0, next = 0; level < size; level++)
        {
            int pivot = Order[level] = next;
            left.Remove(pivot);
            Span<double> row = scratch[level];
            inverse[pivot].CopyTo(row);
            scratch.ReadColumn(pivot, 0, level, weights);
            for (int column = 0; column < size; column += SquareMatrix.Block)
            {
                scratch.SubtractRows(level, column, weights, scratch, 0, level);
            }

            double scale = row[pivot] > 0 ? 1 / Math.Sqrt(row[pivot]) : 0, least = 0;
            foreach (int j in left)
            {
                row[j] *= scale;
                play[j] -= row[j] * row[j];
                double centre = inverse[0][j] / inverse[0][0], score = play[j] / (1 + (centre * centre));
                if (next == pivot || score < least)
                {
                    next = j;
                    least = score;
                }
            }
        }
    }
}
