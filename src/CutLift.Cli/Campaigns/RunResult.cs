namespace CutLift.Cli.Campaigns;

/// <summary>One line of <c>results.csv</c>: what a method made of a model.</summary>
/// <param name="Instance">The model's name in the campaign.</param>
/// <param name="Method">The method's name.</param>
/// <param name="Status">The status of <c>solve</c>, or one of the three for a run that gave no result.</param>
internal sealed record RunResult(string Instance, string Method, string Status)
{
    public const string BadInput = "badInput";
    public const string Crashed = "crashed";
    public const string Killed = "killed";

    /// <summary>The columns that hold numbers. All but two are named as in the JSON of <c>solve</c>.</summary>
    public static readonly string[] FigureNames =
    [
        "objective", "bound", "gap", "rootBound", "nodes", "seconds", "wallSeconds", "peakMegabytes",
        "rootSeconds", "buildSeconds", "separateSeconds", "liftSeconds", "propagateSeconds", "heuristicSeconds",
        "separations", "cuts", "rootCuts", "liftedCuts",
        "diagramRows", "diagrams", "exactDiagrams", "diagramNodes", "diagramWidth",
    ];

    /// <summary>"minimize" or "maximize"; empty where the run gave no result.</summary>
    public string Sense { get; init; } = "";

    /// <summary>Why the run gave no result.</summary>
    public string Message { get; init; } = "";

    /// <summary>The version of the program that made the run.</summary>
    public string Version { get; init; } = "";

    /// <summary>The figures that exist, by column.</summary>
    public IReadOnlyDictionary<string, double> Figures { get; init; } = new Dictionary<string, double>();

    /// <summary>The cells, as written, of columns that this release does not know. They are kept.</summary>
    public IReadOnlyDictionary<string, string> OtherCells { get; init; } = new Dictionary<string, string>();

    public double? Objective => this["objective"];

    public double? Bound => this["bound"];

    public double? Nodes => this["nodes"];

    public double? Seconds => this["seconds"];

    public double? WallSeconds => this["wallSeconds"];

    public bool Maximizes => Sense == "maximize";

    public bool IsSolved => Status is "optimal" or "infeasible" or "unbounded";

    public bool Failed => Status is BadInput or Crashed or Killed;

    public double? FinalGap => IsSolved ? 0 : this["gap"];

    /// <summary>Whether a limit ended the solve before cutting at the root did.</summary>
    public bool StoppedInRoot => Status is "timeLimit" or "memoryLimit"
        && !(Nodes > 1)
        && !(this["rootBound"] is not null && this["rootSeconds"] is > 0 and double root && root < 0.95 * Seconds);

    /// <summary>The bound after the root's cuts, or as far as they got.</summary>
    public double? RootBound => this["rootBound"] ?? (StoppedInRoot ? Bound : null);

    public double? RootSeconds => StoppedInRoot ? Seconds : this["rootSeconds"];

    public double? this[string figure] => Figures.TryGetValue(figure, out double value) ? value : null;
}
