using System.CommandLine;

namespace CutLift.Cli.Commands;

/// <summary>The commands that check, convert and draw model files.</summary>
internal static class ModelCommands
{
    public static Command[] All() => [CheckCommand.Create(), ConvertCommand.Create(), GenerateCommand.Create()];
}
