using System.Globalization;
using CutLift.Solving;

namespace CutLift.Cli.Output;

/// <summary>How the log and the summary write numbers and statuses.</summary>
internal static class Figures
{
    public static string Value(double? value, int digits = 10) =>
        value?.ToString("G" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) ?? "-";

    public static string Percent(double? fraction) =>
        fraction is double share ? (100 * share).ToString("F2", CultureInfo.InvariantCulture) + "%" : "-";

    public static string Seconds(TimeSpan time) => time.TotalSeconds.ToString("F2", CultureInfo.InvariantCulture);

    /// <summary>The status as the command-line contract spells it.</summary>
    public static string Status(SolveStatus status) => status switch
    {
        SolveStatus.Optimal => "optimal",
        SolveStatus.Infeasible => "infeasible",
        SolveStatus.Unbounded => "unbounded",
        SolveStatus.TimeLimit => "timeLimit",
        SolveStatus.NodeLimit => "nodeLimit",
        SolveStatus.GapLimit => "gapLimit",
        SolveStatus.MemoryLimit => "memoryLimit",
        _ => "interrupted",
    };
}
