namespace CutLift.Solving.State;

/// <summary>The parts of a work folder, as one who has other processes search them needs to see them.</summary>
internal interface IRecordedParts
{
    /// <summary>The parts that may hold a better solution, beyond the gap that the user accepts.</summary>
    IEnumerable<int> Unsettled { get; }

    /// <summary>The solve's log, and its signal to stop.</summary>
    SolveContext Context { get; }

    /// <summary>The nodes that have been searched in a part, over all sittings.</summary>
    long NodesOf(int part);

    /// <summary>Reads and reports what other processes have recorded. False once the solve should end.</summary>
    bool Refresh();
}
