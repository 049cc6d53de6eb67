namespace CutLift.Solving;

/// <summary>
/// Counts of CutLift's own cuts and diagrams, and where the time of a solve went, summed over its threads.
/// </summary>
public sealed class SolveStatistics
{
    internal SolveStatistics()
    {
    }

    /// <summary>The time from the start until cutting at the root ended.</summary>
    public TimeSpan RootTime { get; internal set; }

    /// <summary>The time spent building diagrams.</summary>
    public TimeSpan BuildTime { get; internal set; }

    /// <summary>The time spent looking for cuts, without lifting them.</summary>
    public TimeSpan SeparateTime { get; internal set; }

    /// <summary>The time spent lifting cuts.</summary>
    public TimeSpan LiftTime { get; internal set; }

    /// <summary>The time spent propagating fixings through diagrams.</summary>
    public TimeSpan PropagateTime { get; internal set; }

    /// <summary>The time spent in CutLift's own search for good solutions.</summary>
    public TimeSpan HeuristicTime { get; internal set; }

    /// <summary>How often a separator was asked for a cut from one row.</summary>
    public long Separations { get; internal set; }

    /// <summary>The cuts handed to the search.</summary>
    public long Cuts { get; internal set; }

    /// <summary>Those of <see cref="Cuts"/> that were found at the root.</summary>
    public long RootCuts { get; internal set; }

    /// <summary>Those of <see cref="Cuts"/> that lifting changed.</summary>
    public long LiftedCuts { get; internal set; }

    /// <summary>The rows that diagrams stand for.</summary>
    public int DiagramRows { get; internal set; }

    /// <summary>The diagrams built, for whole rows and for subtrees.</summary>
    public long Diagrams { get; internal set; }

    /// <summary>Those of <see cref="Diagrams"/> that are exact.</summary>
    public long ExactDiagrams { get; internal set; }

    /// <summary>The nodes of all diagrams together.</summary>
    public long DiagramNodes { get; internal set; }

    /// <summary>The most nodes in one layer of any diagram.</summary>
    public int DiagramWidth { get; internal set; }

    /// <summary>Moves another thread's counts and times into these.</summary>
    internal void Absorb(SolveStatistics other)
    {
        (BuildTime, other.BuildTime) = (BuildTime + other.BuildTime, default);
        (SeparateTime, other.SeparateTime) = (SeparateTime + other.SeparateTime, default);
        (LiftTime, other.LiftTime) = (LiftTime + other.LiftTime, default);
        (PropagateTime, other.PropagateTime) = (PropagateTime + other.PropagateTime, default);
        (HeuristicTime, other.HeuristicTime) = (HeuristicTime + other.HeuristicTime, default);
        (Separations, other.Separations) = (Separations + other.Separations, 0);
        (Cuts, other.Cuts) = (Cuts + other.Cuts, 0);
        (RootCuts, other.RootCuts) = (RootCuts + other.RootCuts, 0);
        (LiftedCuts, other.LiftedCuts) = (LiftedCuts + other.LiftedCuts, 0);
        (Diagrams, other.Diagrams) = (Diagrams + other.Diagrams, 0);
        (ExactDiagrams, other.ExactDiagrams) = (ExactDiagrams + other.ExactDiagrams, 0);
        (DiagramNodes, other.DiagramNodes) = (DiagramNodes + other.DiagramNodes, 0);
        DiagramWidth = Math.Max(DiagramWidth, other.DiagramWidth);
    }

    internal void Count(Diagrams.Diagram diagram)
    {
        Diagrams++;
        ExactDiagrams += diagram.IsExact ? 1 : 0;
        DiagramNodes += diagram.NodeCount;
        DiagramWidth = Math.Max(DiagramWidth, diagram.Width);
    }
}
