using CutLift.Diagrams;

namespace CutLift.Solving.Structures.Dense;

/// <summary>A positive definite matrix as <c>UᵀU</c>, with U upper triangular.</summary>
internal sealed class Cholesky
{
    private const int Block = SquareMatrix.Block;

    private readonly SquareMatrix lowerInverse = new();

    /// <summary>
    /// The matrix before <see cref="Factor"/>, of which the upper triangle is read, and U afterwards.
    /// </summary>
    public SquareMatrix Matrix { get; } = new();

    public double LogDeterminant { get; private set; }

    /// <summary>False unless the matrix is positive definite, as far as rounding shows.</summary>
    public bool Factor()
    {
        int size = Matrix.Size;
        Span<double> weights = stackalloc double[size];
        LogDeterminant = 0;
        for (int i = 0; i < size; i++)
        {
            Matrix.ReadColumn(i, 0, i, weights);
            for (int column = i / Block * Block; column < size; column += Block)
            {
                Matrix.SubtractRows(i, column, weights, Matrix, 0, i);
            }

            Span<double> row = Matrix[i];
            if (!(row[i] > 1e-200 && row[i] < 1e200))
            {
                return false;
            }

            LogDeterminant += Math.Log(row[i]);
            row[..i].Clear();
            Scale(row[i..], 1 / Math.Sqrt(row[i]));
        }

        return true;
    }

    /// <summary>Replaces a right side by the solution.</summary>
    public void Solve(Span<double> vector)
    {
        for (int i = 0; i < Matrix.Size; i++)
        {
            vector[i] /= Matrix[i][i];
            Vectors.AddMultiple(vector[(i + 1)..], Matrix[i][(i + 1)..], -vector[i]);
        }

        for (int i = Matrix.Size - 1; i >= 0; i--)
        {
            vector[i] = (vector[i] - Vectors.Dot(vector[(i + 1)..], Matrix[i][(i + 1)..])) / Matrix[i][i];
        }
    }

    /// <summary>Writes the inverse, which is <c>LᵀL</c> for the lower triangular <c>L = U⁻ᵀ</c>.</summary>
    public void Invert(SquareMatrix inverse)
    {
        int size = Matrix.Size;
        Span<double> weights = stackalloc double[size];
        lowerInverse.Reset(size);
        for (int i = 0; i < size; i++)
        {
            Matrix.ReadColumn(i, 0, i, weights);
            lowerInverse[i][i] = 1;
            for (int column = 0; column < i; column += Block)
            {
                lowerInverse.SubtractRows(i, column, weights, lowerInverse, column, i);
            }

            Scale(lowerInverse[i][..(i + 1)], 1 / Matrix[i][i]);
        }

        inverse.Reset(size);
        for (int i = 0; i < size; i++)
        {
            lowerInverse.ReadColumn(i, i, size, weights);
            Scale(weights[i..], -1);
            for (int column = 0; column <= i; column += Block)
            {
                inverse.SubtractRows(i, column, weights, lowerInverse, i, size);
            }
        }

        for (int i = 0; i < size; i++)
        {
            inverse.ReadColumn(i, i + 1, size, inverse[i]);
        }
    }

    private static void Scale(Span<double> values, double factor)
    {
        foreach (ref double value in values)
        {
            value *= factor;
        }
    }
}
