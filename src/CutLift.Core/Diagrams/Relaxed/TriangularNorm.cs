using CutLift.Modeling;

namespace CutLift.Diagrams.Relaxed;

/// <summary>
/// Rotating <c>Dx − h</c> keeps its norm. A D with at least as many lines as variables is rotated into a triangle, in
/// which each layer completes one entry: the states are then fewer, and their intervals far tighter.
/// </summary>
internal static class TriangularNorm
{
    /// <summary>
    /// Entries, indexed by layer, with the same norm; the very same array where a rotation is of no use.
    /// </summary>
    public static NormEntry[] Of(NormEntry[] norm, CancellationToken cancellationToken)
    {
        NormEntry[] mixed = [.. norm.Where(entry => entry.Terms.Length > 1)];
        int[] layers = [.. mixed.SelectMany(entry => entry.Terms).Select(t => t.Variable).Distinct().OrderDescending()];
        if (mixed.Length == 0 || mixed.Length < layers.Length)
        {
            return norm;
        }

        // Columns run from the last layer to the first, and then comes h.
        Dictionary<int, int> columnOf = layers.Index().ToDictionary(x => x.Item, x => x.Index);
        double[][] triangle = [.. Enumerable.Range(0, layers.Length + 1).Select(_ => new double[layers.Length + 1])];
        double[] line = new double[layers.Length + 1];
        foreach (NormEntry entry in mixed)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Array.Clear(line);
            Array.ForEach(entry.Terms, term => line[columnOf[term.Variable]] = term.Coefficient);
            line[^1] = entry.Offset;
            RotateInto(triangle, line);
        }

        return
        [
            .. norm.Where(entry => entry.Terms.Length <= 1),
            .. triangle.Select(row => new NormEntry(layers.Select((layer, j) => new Term(layer, row[j])), row[^1])),
        ];
    }

    /// <summary>Givens rotations, which move all of a line into the upper triangle.</summary>
    private static void RotateInto(double[][] triangle, double[] line)
    {
        for (int pivot = 0; pivot < line.Length; pivot++)
        {
            if (line[pivot] == 0)
            {
                continue;
            }

            double[] row = triangle[pivot];
            double length = double.Hypot(row[pivot], line[pivot]);
            (double cos, double sin) = (row[pivot] / length, line[pivot] / length);
            for (int j = pivot; j < line.Length; j++)
            {
                (row[j], line[j]) = ((cos * row[j]) + (sin * line[j]), (cos * line[j]) - (sin * row[j]));
            }
        }
    }
}
