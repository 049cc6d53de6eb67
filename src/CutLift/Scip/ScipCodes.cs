namespace CutLift.Scip;

/// <summary>The masks of SCIP's events.</summary>
internal static class ScipEvents
{
    public const ulong PresolveRound = 0x40000, NodeSolved = 0x700000, LpSolved = 0x6000000, BestSolution = 0x10000000;
}

/// <summary>What a callback tells SCIP that it did.</summary>
internal enum ScipResult
{
    DidNotRun = 1,
    DidNotFind = 3,
    Feasible = 4,
    Infeasible = 5,
    Cutoff = 7,
    Separated = 8,
    ReducedDomain = 10,
    Branched = 13,
    SolveLp = 14,
}

/// <summary>Why SCIP stopped, as version 10 numbers it.</summary>
internal enum ScipStatus
{
    Unknown = 0,
    Optimal = 1,
    Infeasible = 2,
    Unbounded = 3,
    InfeasibleOrUnbounded = 4,
    Interrupted = 10,
    NodeLimit = 20,
    TotalNodeLimit = 21,
    StallNodeLimit = 22,
    TimeLimit = 23,
    MemoryLimit = 24,
    GapLimit = 25,
}

internal enum ScipVariableType
{
    Binary = 0,
    Integer = 1,
    Continuous = 3,
}
