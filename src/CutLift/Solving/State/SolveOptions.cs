using CutLift.Solving.State;

namespace CutLift.Solving;

/// <summary>How to solve, and when to stop. By default a solve goes on until it has a proof.</summary>
public sealed record SolveOptions
{
    internal const int MostThreads = 1024;

    /// <summary>The method's name: "auto" for the fast path, "scip" for plain SCIP, or one of the paper's.</summary>
    public string Method { get; init; } = "auto";

    /// <summary>The wall-clock time after which the solve ends.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The number of search nodes after which the solve ends; 1 is the root alone.</summary>
    public long? NodeLimit { get; init; }

    /// <summary>The solve ends once <see cref="SolveResult.Gap"/> is at most this fraction.</summary>
    public double GapLimit { get; init; }

    /// <summary>
    /// The most resident memory of the whole process; by default most of the machine's or the container's. Diagrams
    /// give way first, and near the limit the solve forces garbage collections.
    /// </summary>
    public long? MemoryLimitBytes { get; init; }

    /// <summary>The most threads that search. With several, the nodes and the choice among ties may vary.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>The most nodes in a layer of a relaxed diagram, for the paper's methods.</summary>
    public int Width { get; init; } = 4000;

    /// <summary>Shifts every random choice. The same seed gives the same search.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// A solution to start from, by variable index. One that is not feasible is completed or repaired.
    /// </summary>
    public IReadOnlyList<double>? Start { get; init; }

    /// <summary>SCIP parameters by name, such as "lp/pricing", applied after the method's own.</summary>
    public IReadOnlyDictionary<string, string> ScipParameters { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// An optimal solution against which the fast path checks every cut and fixing, to find its own faults.
    /// </summary>
    internal IReadOnlyList<double>? DebugSolution { get; init; }

    /// <summary>The variables that the start's file gives, if it came from one. The others may change first.</summary>
    internal IReadOnlySet<string>? StartNames { get; init; }

    /// <summary>The guard of the outer solve, which the searches inside it share.</summary>
    internal MemoryGuard? Memory { get; init; }

    /// <summary>The parts of the fast path that are switched off.</summary>
    internal Ingredients Without { get; init; }

    /// <summary>Overrules the choice between the dense and the sparse LP, so that tests can have both.</summary>
    internal bool? IsLpDense { get; init; }

    /// <summary>Forces the dense search, with this many steps of enumeration at a node, for tests.</summary>
    internal double? DenseSteps { get; init; }

    /// <summary>The folder in which the solve is recorded, so that it can go on later or elsewhere.</summary>
    internal WorkOptions? Work { get; init; }

    /// <summary>How long SCIP has a model or a part to itself before that is split.</summary>
    internal TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(2);
}
