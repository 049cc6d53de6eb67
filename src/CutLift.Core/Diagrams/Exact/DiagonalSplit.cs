using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace CutLift.Diagrams.Exact;

/// <summary>
/// Splits a Gram matrix into a diagonal Δ and a rest that is still positive semidefinite. A covariance of a few
/// factors and each variable's own noise gives up nearly all of that noise.
/// </summary>
internal static class DiagonalSplit
{
    private const int MostVariables = 1024, PowerSteps = 30;

    /// <summary>A diagonal that takes a smaller share of the variances is not worth its sorting.</summary>
    private const double LeastShare = 0.02;

    /// <summary>The diagonal of Δ, or null if little can be split off.</summary>
    public static double[]? Of(SquaredNorm norm)
    {
        double[] lengths = norm.ColumnLength;
        int[] used = [.. Enumerable.Range(0, lengths.Length).Where(i => lengths[i] > 1e-100)];
        if (norm.OffsetLength > 0 || used.Length == 0 || used.Length > Math.Min(norm.Entries, MostVariables))
        {
            return null;
        }

        Matrix<double> correlations = DenseMatrix.Create(
            used.Length, used.Length, (i, j) => norm.Gram(used[i], used[j]) / (lengths[used[i]] * lengths[used[j]]));
        if (SharesOf(correlations) is not Vector<double> shares)
        {
            return null;
        }

        double[] diagonal = new double[lengths.Length];
        for (int i = 0; i < used.Length; i++)
        {
            diagonal[used[i]] = shares[i] * norm.Gram(used[i], used[i]);
        }

        return diagonal;
    }

    /// <summary>
    /// Alone, a variable could give up the share 1/(C⁻¹)ᵢᵢ of its variance, which the others do not explain. Together
    /// they give up those shares over the largest eigenvalue of C⁻¹ scaled by them. A factorisation confirms it.
    /// </summary>
    private static Vector<double>? SharesOf(Matrix<double> correlations)
    {
        int count = correlations.RowCount;
        try
        {
            Matrix<double> identity = DenseMatrix.CreateIdentity(count);
            Matrix<double> inverse = correlations.Cholesky().Solve(identity);
            Vector<double> alone = 1 / inverse.Diagonal(), roots = alone.PointwiseSqrt();
            Vector<double> direction = DenseVector.Create(count, i => Math.Sin(i + 1));
            for (int step = 0; step < PowerSteps; step++)
            {
                direction = roots.PointwiseMultiply(inverse * roots.PointwiseMultiply(direction.Normalize(2)));
            }

            Vector<double> shares = 0.97 / direction.L2Norm() * alone;
            if (!(shares.Sum() >= LeastShare * count))
            {
                return null;
            }

            (correlations - DenseMatrix.OfDiagonalVector(shares + 1e-9)).Cholesky();
            return shares;
        }
        catch (ArgumentException)
        {
            return null; // not positive definite
        }
    }
}
