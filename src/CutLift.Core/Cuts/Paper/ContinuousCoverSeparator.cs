namespace CutLift.Cuts.Paper;

/// <summary>Cover cuts, each lifted over the row's continuous relaxation.</summary>
internal sealed class ContinuousCoverSeparator(ConeKnapsack row) : ISeparator
{
    private readonly CoverSeparator covers = new(row);
    private readonly ContinuousLifter lifter = new(row);

    public Cut? Separate(ReadOnlySpan<double> point, CancellationToken cancellationToken = default) =>
        covers.Separate(point, cancellationToken) is Cut cover ? lifter.Lift(cover, point, cancellationToken) : null;
}
