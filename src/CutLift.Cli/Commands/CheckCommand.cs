using System.CommandLine;
using CutLift.Cli.Exits;
using CutLift.Formats;
using CutLift.Modeling;

namespace CutLift.Cli.Commands;

/// <summary><c>cutlift check MODEL SOLUTION</c>: judges a solution by the feasibility rule.</summary>
internal static class CheckCommand
{
    public static Command Create()
    {
        var modelPath =
            new Argument<string>("MODEL") { Description = "The model: .cbf, .lp, .mps, .nl, .opb or .txt." };
        var solutionPath =
            new Argument<string>("SOLUTION") { Description = "A solution file of ours, or of another solver." };
        var command = new Command("check", "Check a solution against a model.") { modelPath, solutionPath };
        command.SetAction(parsed =>
        {
            Model model = ModelFile.Read(parsed.GetRequiredValue(modelPath));
            var given = GivenSolution.Read(parsed.GetRequiredValue(solutionPath), model);
            return Report(model, given.Point, given.Notice, parsed.InvocationConfiguration.Output);
        });
        return command;
    }

    private static int Report(Model model, double[] point, string? notice, TextWriter output)
    {
        IReadOnlyList<Violation> violations = Checker.Check(model, point);
        output.WriteLine(violations.Count switch
        {
            0 => "feasible",
            1 => "infeasible: 1 violation",
            _ => $"infeasible: {violations.Count} violations",
        });
        output.WriteLine($"objective: {NumberText.Format(Checker.ObjectiveValue(model, point))}");
        if (notice is not null)
        {
            output.WriteLine(notice);
        }

        foreach (Violation violation in violations)
        {
            (ViolationKind kind, string name, double amount) = (violation.Kind, violation.Name, violation.Amount);
            output.WriteLine(FormattableString.Invariant(kind switch
            {
                ViolationKind.Bound => $"variable {name} is outside its bounds by {amount:G6}",
                ViolationKind.Integrality => $"variable {name} is off a whole number by {amount:G6}",
                _ => (FormattableString)$"row {name} is violated by {amount:G6}",
            }));
        }

        return violations.Count == 0 ? ExitCode.Done : ExitCode.Violation;
    }
}
