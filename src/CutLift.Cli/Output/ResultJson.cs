using System.Buffers;
using System.Text;
using System.Text.Json;
using CutLift.Modeling;
using CutLift.Solving;

namespace CutLift.Cli.Output;

/// <summary>
/// The result for programs: one JSON object on one line. Fields may be added, but never changed or removed.
/// </summary>
internal static class ResultJson
{
    public static string Of(SolveResult result, string method)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("status", Figures.Status(result.Status));
            WriteFigure(json, "objective", result.Objective);
            WriteFigure(json, "bound", result.Bound);
            WriteFigure(json, "gap", result.Gap);
            WriteFigure(json, "rootBound", result.RootBound);
            json.WriteNumber("nodes", result.Nodes);
            WriteSeconds(json, "seconds", result.Elapsed);
            json.WriteString("method", method);
            json.WriteString("sense", result.Model.Sense == ObjectiveSense.Maximize ? "maximize" : "minimize");
            WriteStatistics(json, result.Statistics);
            WriteSolution(json, result);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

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

    private static void WriteFigure(Utf8JsonWriter json, string name, double? figure)
    {
        if (figure is double value && double.IsFinite(value))
        {
            json.WriteNumber(name, value + 0.0);
        }
        else
        {
            json.WriteNull(name);
        }
    }
}
