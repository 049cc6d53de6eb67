namespace CutLift.Diagrams.Exact;

/// <summary>
/// Splits a Gram matrix into a diagonal Δ and a rest that is still positive semidefinite. A covariance of a few
/// factors and each variable's own noise gives up nearly all of that noise.
/// </summary>
/// <remarks>It factorises by itself because loading MathNet would add a half to the time of an easy solve.</remarks>
internal static class DiagonalSplit
{
    /// <summary>A stop cannot interrupt the factorisations, whose time is cubic.</summary>
    private const int MostVariables = 1024;

    private const int PowerSteps = 30;

    /// <summary>A diagonal that takes a smaller share of the variances is not worth its sorting.</summary>
    private const double LeastShare = 0.02;

    /// <summary>If this share of the variables have entries of their own, the norm spells its diagonal out.</summary>
    private const double SpelledShare = 0.9;

    /// <summary>The diagonal of Δ, or null if little can be split off.</summary>
    public static double[]? Of(SquaredNorm norm)
    {
        double[] lengths = norm.ColumnLength;
        int[] used = Array.FindAll([.. Enumerable.Range(0, lengths.Length)], i => lengths[i] > 1e-100);
        if (norm.OffsetLength == 0 && used.Count(i => norm.OwnSquares[i] > 0) >= SpelledShare * used.Length)
        {
            return norm.OwnSquares;
        }

        if (norm.OffsetLength > 0 || used.Length == 0 || used.Length > Math.Min(norm.Entries, MostVariables))
        {
            return null;
        }

        double Correlation(int i, int j) => norm.Gram(used[i], used[j]) / (lengths[used[i]] * lengths[used[j]]);
        if (Cholesky(used.Length, Correlation) is not double[][] factor || SharesOf(factor) is not double[] shares
            || Cholesky(used.Length, (i, j) => Correlation(i, j) - (i == j ? shares[i] + 1e-9 : 0)) is null)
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
    /// they give up those shares over the largest eigenvalue of C⁻¹ scaled by them, which is only estimated here.
    /// </summary>
    private static double[]? SharesOf(double[][] factor)
    {
        // With C = LLᵀ, the columns of L⁻¹ have C⁻¹ as their Gram matrix, and at length 1 they have the scaled one.
        int count = factor.Length;
        double[][] columns = new double[count][];
        double[] shares = new double[count];
        double[] direction = new double[count];
        for (int j = 0; j < count; j++)
        {
            double[] column = columns[j] = new double[count];
            for (int i = j; i < count; i++)
            {
                double known = Vectors.Dot(factor[i].AsSpan(j, i - j), column.AsSpan(j));
                column[i] = ((i == j ? 1 : 0) - known) / factor[i][i];
            }

            shares[j] = 1 / Vectors.Dot(column, column);
            direction[j] = Math.Sin(j + 1);
        }

        for (int step = 0; step < PowerSteps; step++)
        {
            double[] next = new double[count];
            double length = Math.Sqrt(Vectors.Dot(direction, direction));
            for (int j = 0; j < count; j++)
            {
                Vectors.AddMultiple(next, columns[j], shares[j] * Vectors.Dot(columns[j], direction) / length);
            }

            direction = next;
        }

        Vectors.Divide(shares, Math.Sqrt(Vectors.Dot(direction, direction)) / 0.97);
        return shares.Sum() >= LeastShare * count ? shares : null;
    }

    /// <summary>The rows of the triangular L with <c>LLᵀ</c> as given; null unless that is positive definite.</summary>
    private static double[][]? Cholesky(int count, Func<int, int, double> entry)
    {
        double[][] rows = new double[count][];
        for (int i = 0; i < count; i++)
        {
            double[] row = rows[i] = new double[i + 1];
            for (int j = 0; j <= i; j++)
            {
                double rest = entry(i, j) - Vectors.Dot(row.AsSpan(0, j), rows[j]);
                row[j] = j < i ? rest / rows[j][j] : Math.Sqrt(rest);
            }

            if (!(row[i] > 0))
            {
                return null;
            }
        }

        return rows;
    }
}
