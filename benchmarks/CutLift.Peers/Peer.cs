using System.CommandLine.Parsing;
using System.Text.Json;
using System.Text.Json.Nodes;
using CutLift.Cli.Campaigns;

namespace CutLift.Peers;

/// <summary>What one solver made of one model.</summary>
internal sealed record Answer(string Status, double? Objective, MeasuredProcess Process)
{
    public double? Bound { get; init; }

    public double? Gap => Math.Abs(Bound - Objective ?? double.NaN) / Math.Abs(Objective ?? 1) is >= 0 and double gap
        ? gap
        : null;

    public bool IsProved => Status is "optimal" or "infeasible" or "unbounded";

    public bool Failed => Status is "failed" or "killed";

    /// <summary>Two proofs must agree, and no solution stands beside a proof that there is none.</summary>
    public bool Contradicts(Answer other) =>
        (Status == "infeasible" && other.Objective is not null)
        || (IsProved && other.IsProved && (Status != other.Status || (Status == "optimal" && Differs(other))));

    private bool Differs(Answer other) =>
        Math.Abs(Objective - other.Objective ?? 0) > 1e-6 * Math.Max(1, Math.Abs(Objective ?? 0));
}

/// <summary>A solver's command, which prints a line of JSON with a <c>status</c> and an <c>objective</c>.</summary>
internal sealed record Peer(string Name, string Command)
{
    public Answer Solve(string model, double limit, TimeSpan? killAfter)
    {
        string[] words =
        [
            .. CommandLineParser.SplitCommandLine(Command)
                .Select(word => word.Replace("{limit}", $"{limit}").Replace("{model}", model)),
        ];
        var process = MeasuredProcess.Run(words, killAfter);
        if (process.Overran || process.ExitCode != 0)
        {
            return new Answer(process.Overran ? "killed" : "failed", null, process);
        }

        try
        {
            JsonNode? line = JsonNode.Parse(process.Output.Split('\n').Last(text => text.StartsWith('{')));
            return new Answer((string?)line?["status"] ?? "failed", (double?)line?["objective"], process)
            {
                Bound = (double?)line?["bound"],
            };
        }
        catch (Exception unreadable) when (unreadable is JsonException or InvalidOperationException)
        {
            return new Answer("failed", null, process with { Error = "It printed no line of JSON with a result." });
        }
    }
}
