using CutLift.Modeling;

namespace CutLift.Diagrams.Exact;

/// <summary>
/// Puts first the variables that move a cone's left side most. The sooner a path's fate is sealed, the smaller the
/// diagram.
/// </summary>
internal static class VariableOrder
{
    /// <summary>The row's variables, by what each weighs before anything is fixed.</summary>
    public static int[] HeaviestFirst(ConeRow row)
    {
        var linear = new Dictionary<int, double>();
        foreach ((int variable, double coefficient) in row.Terms)
        {
            linear[variable] = coefficient;
        }

        var columnLength = new Dictionary<int, double>();
        foreach (NormEntry entry in row.Norm)
        {
            foreach ((int variable, double coefficient) in entry.Terms)
            {
                double soFar = columnLength.GetValueOrDefault(variable);
                columnLength[variable] = double.Hypot(soFar, row.Scale * coefficient);
            }
        }

        int[] order = row.Support();
        double[] keys =
            Array.ConvertAll(order, j => -Weight(linear.GetValueOrDefault(j), columnLength.GetValueOrDefault(j)));
        Array.Sort(keys, order);
        return order;
    }

    /// <summary>
    /// Orders the levels by the mean square of each variable's move, when every other free variable is 0 or 1 at
    /// random. To allocate nothing, it works in the row's linear and cross terms, which must be written afterwards.
    /// </summary>
    public static void SortByInfluence(FreeRow free, double[] linear, SquaredNorm norm, ReadOnlySpan<double> cross)
    {
        Span<int> positions = free.Position.AsSpan(0, free.Depth);

        // A variable that turns 1 raises the square by twice a random amount with this mean and variance.
        Span<double> means = free.Cross, variances = free.Linear.AsSpan(0, free.Depth);
        double meanSquare = free.Square + 1e-300;
        for (int level = 0; level < positions.Length; level++)
        {
            int i = positions[level];
            double sum = 0, sumOfSquares = 0;
            foreach (int j in positions)
            {
                double product = j == i ? 0 : norm.Gram(i, j);
                sum += product;
                sumOfSquares += product * product;
            }

            means[level] = cross[i] + ((norm.Gram(i, i) + sum) / 2);
            variances[level] = sumOfSquares / 4;
            meanSquare += cross[i] + (norm.Gram(i, i) / 2) + (sum / 4);
        }

        // The norm then rises by about that amount over its own length, so all moves are taken times that length.
        double length = Math.Sqrt(Math.Abs(meanSquare));
        Span<double> keys = variances;
        for (int level = 0; level < positions.Length; level++)
        {
            double meanMove = (linear[positions[level]] * length) + means[level];
            keys[level] = -((meanMove * meanMove) + variances[level]);
        }

        keys.Sort(positions);
    }

    /// <summary>Among other ones, a variable adds its linear coefficient and a fraction of its own norm.</summary>
    private static double Weight(double linear, double columnLength) =>
        Math.Abs(linear + (0.3 * columnLength)) + (0.2 * columnLength);
}
