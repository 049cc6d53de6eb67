using System.CommandLine;
using CutLift.Cli.Exits;
using CutLift.Cli.Flags;
using CutLift.Cli.Output;
using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Strengthening;

namespace CutLift.Cli.Commands;

/// <summary><c>cutlift strengthen IN OUT</c>: writes a model again with lifted cuts as further rows.</summary>
internal static class StrengthenCommand
{
    public static Command Create()
    {
        var input = new Argument<string>("IN") { Description = "The model to read." };
        var output = new Argument<string>("OUT") { Description = "The file to write: .cbf, .lp, .mps or .txt." };
        Option<string> timeLimit = Flag.Of("--time-limit", "S", "Stop cutting after this many seconds.");
        var command = new Command("strengthen", "Add lifted cuts to a model, for another solver.")
        {
            input, output, timeLimit,
        };
        command.SetAction(parsed =>
        {
            var options = new SolveOptions { TimeLimit = Flag.Seconds(parsed, timeLimit) };
            string path = parsed.GetRequiredValue(output);
            ModelFile.EnsureWritable(path);
            Model model = ModelFile.Read(parsed.GetRequiredValue(input));
            using var signals = new StopSignals();
            Strengthened result = Strengthener.AddCuts(model, options, signals.Token);
            ModelFile.Write(model, path);
            parsed.InvocationConfiguration.Output.WriteLine(Describe(result));
        });
        return command;
    }

    private static string Describe(Strengthened result)
    {
        double? moved = SolveResult.RelativeGap(result.BoundBefore, result.BoundAfter);
        return $"Added {result.Cuts} {(result.Cuts == 1 ? "cut" : "cuts")}. The root bound went from " +
            $"{Figures.Value(result.BoundBefore, 8)} to {Figures.Value(result.BoundAfter, 8)} " +
            $"({Figures.Percent(moved)}).";
    }
}
