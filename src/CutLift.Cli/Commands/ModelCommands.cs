using System.CommandLine;

namespace CutLift.Cli.Commands;

/// <summary>The commands that check, explain, convert, strengthen and generate model files.</summary>
internal static class ModelCommands
{
    public static Command[] All() =>
    [
        CheckCommand.Create(), ExplainCommand.Create(), ConvertCommand.Create(), StrengthenCommand.Create(),
        GenerateCommand.Create(),
    ];
}
