using System.CommandLine;
using CutLift.Cli.Exits;
using CutLift.Cli.Flags;
using CutLift.Cli.Output;
using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;

namespace CutLift.Cli.Commands;

/// <summary><c>cutlift explain MODEL [SOLUTION]</c>: why a model is infeasible, or what a solution means.</summary>
internal static class ExplainCommand
{
    public static Command Create()
    {
        var modelPath = new Argument<string>("MODEL") { Description = "The model file." };
        var solutionPath = new Argument<string?>("SOLUTION")
        {
            Description = "A solution file. Without one, the rows and bounds that make the model infeasible are named.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<string> timeLimit = Flag.Of("--time-limit", "S", "Seconds for finding a conflict (default 60).");
        var json = new Option<bool>("--json") { Description = "Print one JSON object." };
        var command = new Command("explain", "Say why a model is infeasible, or what a solution means.")
        {
            modelPath, solutionPath, timeLimit, json,
        };
        command.SetAction(parsed =>
        {
            TimeSpan? limit = parsed.GetValue(timeLimit) is null
                ? null
                : Flag.Seconds(parsed, timeLimit) ?? TimeSpan.MaxValue;
            Model model = ModelFile.Read(parsed.GetRequiredValue(modelPath));
            TextWriter output = parsed.InvocationConfiguration.Output;
            if (parsed.GetValue(solutionPath) is string path)
            {
                var given = GivenSolution.Read(path, model);
                var meaning = new SolutionMeaning(model, given.Point, given.Notice);
                output.WriteLine(parsed.GetValue(json) ? meaning.Json() : meaning.Text());
                return ExitCode.Done;
            }

            using var signals = new StopSignals();
            var conflict = Conflict.Find(model, limit, signals.Token);
            output.WriteLine(parsed.GetValue(json) ? ConflictReport.Json(conflict) : ConflictReport.Text(conflict));
            return ExitCode.Done;
        });
        return command;
    }
}
