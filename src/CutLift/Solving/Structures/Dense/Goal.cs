namespace CutLift.Solving.Structures.Dense;

/// <summary>What the bound maximises: a form that reaches a threshold wherever the profit reaches a level.</summary>
/// <param name="form">The profit itself.</param>
/// <param name="isLinear">Whether the form has entries only in its first row and column.</param>
internal class Goal(Form form, bool isLinear)
{
    public Form Form => form;

    public bool IsLinear => isLinear;

    /// <summary>A row that holds wherever the threshold is meant.</summary>
    public Slab? Sign { get; init; }

    /// <summary>Whether it is the goal to use for this level.</summary>
    public virtual bool Suits(double level) => true;

    public virtual double ThresholdFor(double level) => level;

    /// <summary>The bound on profits that follows from one on the form, which is not below the threshold.</summary>
    public virtual double ProfitBound(double bound) => bound;
}

/// <summary>
/// A profit <c>c·x − ‖Dx − h‖</c> reaches a level where <c>ℓ = c·x − level</c> is at least the norm. So ℓ is not
/// negative there, and neither is the form <c>ℓ² − ‖Dx − h‖²</c>.
/// </summary>
/// <param name="form">That form.</param>
/// <param name="ownLevel">The level.</param>
/// <param name="leastRoom">ℓ is never less than this.</param>
internal sealed class HeadGoal(Form form, double ownLevel, double leastRoom) : Goal(form, isLinear: false)
{
    public override bool Suits(double level) => level == ownLevel;

    public override double ThresholdFor(double level) => 0;

    /// <summary>The gain <c>g = ℓ − norm</c> has <c>g·(2ℓ − g) ≤ bound</c>, and is at most ℓ.</summary>
    public override double ProfitBound(double bound)
    {
        double room = Math.Max(leastRoom, 0), rest = ((1 - 1e-12) * room * room) - bound;
        double gain = rest > 0 ? bound / (room + Math.Sqrt(rest)) : Math.Sqrt(bound);
        return ownLevel + ((1 + 1e-9) * gain) + (1e-15 * Math.Abs(ownLevel));
    }
}
