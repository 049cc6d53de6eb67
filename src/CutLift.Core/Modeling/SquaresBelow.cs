namespace CutLift.Modeling;

/// <summary>
/// A sum of squares that is at most <c>xᵀQx + Shortfall</c> on the unit cube, and close to it. It is found for a Q that
/// is semidefinite but for the digits that a file has dropped, and has as many squares as Q then has factors.
/// </summary>
/// <param name="Entries">The linear forms that are squared.</param>
/// <param name="Shortfall">Measured on the result, so that it holds whatever the elimination has lost.</param>
internal sealed record SquaresBelow(NormEntry[] Entries, double Shortfall)
{
    /// <summary>The elimination takes cubic time.</summary>
    public const int MostVariables = 1000;

    /// <summary>What is left of a variance is taken for noise below this share, which six digits stay under.</summary>
    private const double Noise = 3e-5;

    /// <summary>A matrix whose shortfall is over this share of its trace is really indefinite.</summary>
    private const double MostShortfall = 1e-3;

    /// <summary>The symmetric Q of a polynomial in binaries, whose linear terms are squares too.</summary>
    /// <param name="variables">The variables of the rows and columns, in rising order.</param>
    /// <param name="terms">The linear terms.</param>
    /// <param name="products">The products.</param>
    /// <param name="sign">A factor for them all.</param>
    public static double[][] MatrixOf(int[] variables, Term[] terms, Product[] products, double sign)
    {
        double[][] matrix = Array.ConvertAll(variables, _ => new double[variables.Length]);
        foreach ((int variable, double coefficient) in terms)
        {
            int i = Array.BinarySearch(variables, variable);
            matrix[i][i] += sign * coefficient;
        }

        foreach ((int first, int second, double coefficient) in products)
        {
            int i = Array.BinarySearch(variables, first), j = Array.BinarySearch(variables, second);
            matrix[i][j] += sign * coefficient / 2;
            matrix[j][i] += sign * coefficient / 2;
        }

        return matrix;
    }

    /// <summary>Null if the matrix, which this uses up, is not nearly semidefinite; and on a stop.</summary>
    /// <param name="variables">The variables of its rows and columns.</param>
    /// <param name="rest">The matrix.</param>
    /// <param name="stop">The signal to stop.</param>
    public static SquaresBelow? Of(int[] variables, double[][] rest, CancellationToken stop)
    {
        double[] variances = [.. rest.Select((row, i) => row[i])];
        double trace = variances.Sum(), size = 0, shortfall = 0;
        var entries = new List<NormEntry>();
        while (Pivot(rest, variances) is int pivot)
        {
            if (stop.IsCancellationRequested || rest.Index().Any(row => row.Item[row.Index] < -MostShortfall * trace))
            {
                return null;
            }

            double[] factor = TakeFactor(rest, pivot, variances);
            entries.Add(new NormEntry(variables.Select((variable, i) => new Term(variable, factor[i]))));
            size += Math.Pow(factor.Sum(Math.Abs), 2);
        }

        foreach (double[] row in rest)
        {
            shortfall += row.Sum(entry => Math.Max(0, -entry));
            size += row.Sum(Math.Abs);
        }

        shortfall += 1e-15 * (variables.Length + 4) * size;
        return entries.Count > 0 && shortfall <= MostShortfall * trace
            ? new SquaresBelow([.. entries], shortfall)
            : null;
    }

    /// <summary>The largest variance that is left, of those that are more than noise.</summary>
    private static int? Pivot(double[][] rest, double[] variances)
    {
        int best = -1;
        for (int i = 0; i < rest.Length; i++)
        {
            bool counts = rest[i][i] > Noise * Math.Abs(variances[i]) && double.IsFinite(rest[i][i]);
            best = counts && (best < 0 || rest[i][i] > rest[best][best]) ? i : best;
        }

        return best < 0 ? null : best;
    }

    /// <summary>
    /// One step of Cholesky's method. Noise stays in the rest, so that a diagonal matrix gives short forms.
    /// </summary>
    private static double[] TakeFactor(double[][] rest, int pivot, double[] variances)
    {
        double root = Math.Sqrt(rest[pivot][pivot]);
        double[] factor = Array.ConvertAll(rest[pivot], entry => entry / root);
        for (int i = 0; i < factor.Length; i++)
        {
            factor[i] = factor[i] * factor[i] > 1e-14 * Math.Abs(variances[i]) ? factor[i] : 0;
        }

        for (int i = 0; i < factor.Length; i++)
        {
            double[] row = rest[i];
            for (int j = 0; j < row.Length && factor[i] != 0; j++)
            {
                row[j] -= factor[i] * factor[j];
            }
        }

        rest[pivot][pivot] = 0;
        return factor;
    }
}
