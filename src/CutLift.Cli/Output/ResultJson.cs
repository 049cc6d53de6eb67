using System.Text.Json;
using CutLift.Modeling;
using CutLift.Solving;

namespace CutLift.Cli.Output;

/// <summary>
/// The result for programs: one JSON object on one line. Fields may be added, but never changed or removed.
/// </summary>
internal static class ResultJson
{
    public static string Of(SolveResult result, string method) => JsonLine.Of(json =>
    {
        json.WriteString("status", Figures.Status(result.Status));
        json.WriteFigure("objective", result.Objective);
        json.WriteFigure("bound", result.Bound);
        json.WriteFigure("gap", result.Gap);
        json.WriteFigure("rootBound", result.RootBound);
        json.WriteNumber("nodes", result.Nodes);
        WriteSeconds(json, "seconds", result.Elapsed);
        json.WriteString("method", method);
        json.WriteString("sense", result.Model.Sense == ObjectiveSense.Maximize ? "maximize" : "minimize");
        WriteStatistics(json, result.Statistics);
        WriteSolution(json, result);
    });

    private static void WriteStatistics(Utf8JsonWriter json, SolveStatistics statistics)
    {
        json.WriteStartObject("statistics");
        WriteSeconds(json, "rootSeconds", statistics.RootTime);
        WriteSeconds(json, "buildSeconds", statistics.BuildTime);
        WriteSeconds(json, "separateSeconds", statistics.SeparateTime);
        WriteSeconds(json, "liftSeconds", statistics.LiftTime);
        WriteSeconds(json, "propagateSeconds", statistics.PropagateTime);
        WriteSeconds(json, "heuristicSeconds", statistics.HeuristicTime);
        json.WriteNumber("separations", statistics.Separations);
        json.WriteNumber("cuts", statistics.Cuts);
        json.WriteNumber("rootCuts", statistics.RootCuts);
        json.WriteNumber("liftedCuts", statistics.LiftedCuts);
        json.WriteNumber("diagramRows", statistics.DiagramRows);
        json.WriteNumber("diagrams", statistics.Diagrams);
        json.WriteNumber("exactDiagrams", statistics.ExactDiagrams);
        json.WriteNumber("diagramNodes", statistics.DiagramNodes);
        json.WriteNumber("diagramWidth", statistics.DiagramWidth);
        json.WriteEndObject();
    }

    private static void WriteSolution(Utf8JsonWriter json, SolveResult result)
    {
        if (result.Solution is null)
        {
            json.WriteNull("solution");
            return;
        }

        json.WriteStartObject("solution");
        foreach (Variable variable in result.Model.Variables)
        {
            json.WriteNumber(variable.Name, result[variable]);
        }

        json.WriteEndObject();
    }

    private static void WriteSeconds(Utf8JsonWriter json, string name, TimeSpan time) =>
        json.WriteNumber(name, Math.Round(time.TotalSeconds, 6));
}
