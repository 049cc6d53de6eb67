using CutLift.Solving;

namespace CutLift.Tests.Solving.Numerics;

/// <summary>The ways in which a model with continuous variables can be searched.</summary>
internal static class Routes
{
    public static string[] Names { get; } = ["auto", "auto inside SCIP", "scip", "hybrid"];

    /// <summary>Any SCIP parameter makes <c>auto</c> search inside SCIP.</summary>
    public static SolveOptions Options(string name) => name == "auto inside SCIP"
        ? new() { ScipParameters = new Dictionary<string, string> { ["display/verblevel"] = "0" } }
        : new() { Method = name };
}
