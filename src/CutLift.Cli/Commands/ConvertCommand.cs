using System.CommandLine;
using CutLift.Formats;

namespace CutLift.Cli.Commands;

/// <summary><c>cutlift convert IN OUT</c>: writes a model in another format.</summary>
internal static class ConvertCommand
{
    public static Command Create()
    {
        var input =
            new Argument<string>("IN") { Description = "The model to read: .cbf, .lp, .mps, .nl, .opb or .txt." };
        var output = new Argument<string>("OUT") { Description = "The file to write: .cbf, .lp, .mps or .txt." };
        var command = new Command("convert", "Write a model in another format; add .gz to pack it.") { input, output };
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(output);
            ModelFile.EnsureWritable(path);
            ModelFile.Write(ModelFile.Read(parsed.GetRequiredValue(input)), path);
        });
        return command;
    }
}
