namespace CutLift.Modeling;

/// <summary>
/// The helpers that a reader added to stand for parts of formulas. Other programs' solutions do not list them.
/// </summary>
/// <param name="Indices">The helpers.</param>
/// <param name="ValuesAt">Their values, in that order, from a point's other variables.</param>
internal sealed record DerivedVariables(int[] Indices, Func<double[], double[]> ValuesAt)
{
    /// <summary>
    /// Writes the true value into the point for each helper that is chosen, by its index and that value.
    /// </summary>
    public void Fill(double[] point, Func<int, double, bool> isChosen)
    {
        double[] values = ValuesAt(point);
        for (int k = 0; k < Indices.Length; k++)
        {
            point[Indices[k]] = isChosen(Indices[k], values[k]) ? values[k] : point[Indices[k]];
        }
    }
}
