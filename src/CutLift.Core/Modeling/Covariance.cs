using MathNet.Numerics.LinearAlgebra;

namespace CutLift.Modeling;

/// <summary>Checks a covariance matrix and takes its square root.</summary>
internal static class Covariance
{
    /// <summary>The asymmetry of a correlation, or the negative share of an eigenvalue, put down to rounding.</summary>
    private const double Rounding = 1e-9;

    /// <summary>
    /// The rows of D with <c>DᵀD = Σ</c>. Groups that are independent of each other get rows of their own, so a
    /// diagonal Σ gives a diagonal D.
    /// </summary>
    public static Term[][] Root(double[,] covariance)
    {
        double[] deviations = CheckedDeviations(covariance);
        var rows = new List<Term[]>();
        foreach (List<int> group in Groups(covariance, deviations))
        {
            // The correlations have one scale, so a small variance is not lost in the rounding of a large one.
            var spectrum = Matrix<double>.Build
                .Dense(group.Count, group.Count, (i, j) => Correlation(group[i], group[j]))
                .Evd(Symmetricity.Symmetric);
            double largest = spectrum.EigenValues.Max(value => value.Real);
            for (int k = group.Count - 1; k >= 0; k--)
            {
                double value = spectrum.EigenValues[k].Real;
                if (value < -Rounding * largest)
                {
                    throw NotSemidefinite($"its correlations have the eigenvalue {value:G3}");
                }

                if (value > 1e-14 * largest)
                {
                    Vector<double> row = Math.Sqrt(value) * spectrum.EigenVectors.Column(k);
                    rows.Add([.. group.Select((j, i) => new Term(j, row[i] * deviations[j]))]);
                }
            }
        }

        return [.. rows];

        double Correlation(int i, int j) =>
            i == j ? 1 : covariance[Math.Min(i, j), Math.Max(i, j)] / (deviations[i] * deviations[j]);
    }

    private static double[] CheckedDeviations(double[,] covariance)
    {
        double[] deviations = new double[covariance.GetLength(0)];
        for (int i = 0; i < deviations.Length; i++)
        {
            deviations[i] = Expression.Finite(covariance[i, i]) >= 0
                ? Math.Sqrt(covariance[i, i])
                : throw NotSemidefinite($"the variance [{i}, {i}] is negative");
            for (int j = 0; j < i; j++)
            {
                double lower = Expression.Finite(covariance[i, j]), upper = Expression.Finite(covariance[j, i]);
                double most = deviations[i] * deviations[j];
                if (Math.Abs(lower - upper) > Rounding * most)
                {
                    throw new ArgumentException(FormattableString.Invariant(
                        $"The covariance matrix is not symmetric: [{j}, {i}] is {upper}, but [{i}, {j}] is {lower}."));
                }

                if (Math.Abs(lower) > (1 + Rounding) * most)
                {
                    throw NotSemidefinite($"[{j}, {i}] means a correlation beyond 1 or -1");
                }
            }
        }

        return deviations;
    }

    /// <summary>The places with a positive variance, grouped by chains of non-zero covariances.</summary>
    private static IEnumerable<List<int>> Groups(double[,] covariance, double[] deviations)
    {
        bool[] placed = Array.ConvertAll(deviations, deviation => deviation == 0);
        for (int first = 0; first < placed.Length; first++)
        {
            if (placed[first])
            {
                continue;
            }

            List<int> group = [first];
            placed[first] = true;
            for (int next = 0; next < group.Count; next++)
            {
                for (int j = first + 1; j < placed.Length; j++)
                {
                    if (!placed[j] && covariance[group[next], j] != 0)
                    {
                        placed[j] = true;
                        group.Add(j);
                    }
                }
            }

            yield return group;
        }
    }

    private static ArgumentException NotSemidefinite(FormattableString reason) =>
        new($"The covariance matrix is not positive semidefinite: {FormattableString.Invariant(reason)}.");
}
