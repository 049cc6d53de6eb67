using System.CommandLine;

namespace CutLift.Cli.Commands;

/// <summary>The commands that run campaigns, report on them and picture diagrams.</summary>
internal static class StudyCommands
{
    public static Command[] All() => [DiagramCommand.Create(), BenchCommand.Create(), ReportCommand.Create()];
}
