namespace CutLift.Solving.State;

/// <summary>
/// Decides how many free variables a row may have and still get a diagram, so that diagrams take a steady share of the
/// work. Sparse rows, whose diagrams serve many nodes, settle at larger ones than rows that every branching changes.
/// Work is counted in steps that weigh about a nanosecond, never timed, so that a search can be repeated.
/// </summary>
internal sealed class WorkBalance(Ingredients without)
{
    public const int Most = 26;
    private const int Fewest = 10, Usual = 20;

    /// <summary>The work on diagrams that each unit of other work pays for.</summary>
    private const double Ratio = 0.6;

    // The limit moves by one variable for each such share of all work, and at least this much, that is over or under.
    private const double StepShare = 0.04, LeastStep = 1e7;

    private double onDiagrams, onOthers, aside;

    /// <summary>All work so far: the clock by which heuristics are scheduled.</summary>
    public double Total => onDiagrams + onOthers + aside;

    /// <summary>The work of bounding nodes.</summary>
    public double OnNodes => onDiagrams + onOthers;

    public int MostFree =>
        without.HasFlag(Ingredients.Diagrams) ? 0
        : without.HasFlag(Ingredients.Sizing) ? Usual
        : (int)Math.Clamp(Usual + 0.5 + (((Ratio * onOthers) - onDiagrams) / Step), Fewest, Most);

    private double Step => LeastStep + (StepShare * OnNodes);

    /// <summary>Counts work that grows with the size of diagrams: building and lifting.</summary>
    public void AddDiagramWork(double work) => onDiagrams += work;

    public void AddOtherWork(double work) => onOthers += work;

    /// <summary>Counts work that should neither earn diagrams nor cost them.</summary>
    public void AddAside(double work) => aside += work;

    public void CopyFrom(WorkBalance other) =>
        (onDiagrams, onOthers, aside) = (other.onDiagrams, other.onOthers, other.aside);
}
