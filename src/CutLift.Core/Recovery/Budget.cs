using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary>Keeps recovery near-linear: substitution may handle only a fixed multiple of the model's numbers.</summary>
internal sealed class Budget(Model model, CancellationToken cancellation)
{
    private long left = 3_000_000 + (30 * model.Rows.Sum(row => (long)(row switch
    {
        LinearRow linear => linear.Terms.Length,
        QuadraticRow quadratic => quadratic.Terms.Length + quadratic.Products.Length,
        ConeRow cone => cone.Terms.Length + cone.Norm.Sum(entry => entry.Terms.Length),
        _ => 0,
    })));

    public CancellationToken Cancellation => cancellation;

    public bool IsSpent => left < 0;

    /// <exception cref="OperationCanceledException">The caller has asked for a stop.</exception>
    public bool TrySpend(long numbers)
    {
        cancellation.ThrowIfCancellationRequested();
        left -= numbers;
        return !IsSpent;
    }
}
