using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary>A model with the same optimum as the original, and the way between the points of the two.</summary>
/// <param name="model">The model to solve.</param>
/// <param name="notes">Lines for the log.</param>
/// <param name="kept">The original index of each variable; null if the model is the original.</param>
/// <param name="steps">Each variable that was dropped, with its value from those kept and those before it.</param>
internal sealed class RecoveredModel(
    Model model, string[] notes, int[]? kept = null, (int Variable, Func<double[], double> Value)[]? steps = null)
    : IModelMap
{
    public Model Model { get; } = model;

    /// <summary>
    /// The rows of <see cref="Model"/> that were added beside rows that stay, and that follow from them.
    /// </summary>
    public IReadOnlySet<Row> ImpliedRows { get; init; } = new HashSet<Row>();

    /// <summary>How many cone or quadratic rows stayed non-binary, a line for each reason.</summary>
    public IReadOnlyList<string> Notes { get; } = notes;

    public int OriginalIndex(int variable) => kept is null ? variable : kept[variable];

    /// <summary>The point of the original for a point of <see cref="Model"/>: as feasible, and as good.</summary>
    public double[] Restore(IReadOnlyList<double> point)
    {
        if (kept is null || steps is null)
        {
            return [.. point];
        }

        double[] rounded = Checker.Round(Model, point), whole = new double[kept.Length + steps.Length];
        for (int j = 0; j < kept.Length; j++)
        {
            whole[kept[j]] = rounded[j];
        }

        foreach ((int variable, Func<double[], double> value) in steps)
        {
            whole[variable] = value(whole) + 0.0;
        }

        return whole;
    }

    /// <summary>The point of <see cref="Model"/> for a point of the original.</summary>
    public double[] Project(IReadOnlyList<double> point) =>
        kept is null ? [.. point] : Array.ConvertAll(kept, j => point[j]);
}
