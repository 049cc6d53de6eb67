namespace CutLift.Cuts;

/// <summary>
/// Finds cuts for one set of 0-1 points. <see cref="Separators"/> makes those of the paper. They keep working memory,
/// so each thread needs its own; the diagram may be shared.
/// </summary>
public interface ISeparator
{
    /// <summary>An inequality that holds on the set and that the point violates, or null if none was found.</summary>
    /// <param name="point">A value for each variable, by its index.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    Cut? Separate(ReadOnlySpan<double> point, CancellationToken cancellationToken = default);
}
