using System.CommandLine;
using CutLift.Cli.Output;
using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;

namespace CutLift.Cli.Commands;

/// <summary><c>cutlift solve MODEL</c>.</summary>
internal sealed class SolveCommand : Command
{
    private readonly Argument<string> modelFile = new("MODEL") { Description = "The model file." };
    private readonly Option<string> method = Flag.Of("--method", "NAME", MethodsHelp());
    private readonly Option<string> start = Flag.Of("--start", "FILE", "Start from the solution in this file.");
    private readonly Option<string> solution = Flag.Of("--solution", "FILE", "Write the best solution to this file.");
    private readonly Option<string> debugSolution =
        Flag.Of("--debug-solution", "FILE", "Check every cut and fixing against this optimal solution.");
    private readonly Option<bool> json = new("--json") { Description = "Print the result as one JSON object." };
    private readonly Option<bool> quiet = new("--quiet") { Description = "Print no log." };
    private readonly SolveFlags flags = new();

    public SolveCommand()
        : base("solve", "Find a best solution of a model, and prove it.")
    {
        Arguments.Add(modelFile);
        Options.Add(method);
        flags.AddTo(this);
        Array.ForEach<Option>([start, solution, debugSolution, json, quiet], Options.Add);
        SetAction(Run);
    }

    private static string MethodsHelp() =>
        string.Join('\n', Methods.All.Select(row => $"{row.Name}: {row.Summary}").Prepend("One of (default auto):"));

    private int Run(ParseResult parsed)
    {
        TextWriter output = parsed.InvocationConfiguration.Output, error = parsed.InvocationConfiguration.Error;
        SolveOptions options = flags.Read(parsed);
        options = options with { Method = parsed.GetValue(method) ?? options.Method };
        string? solutionFile = parsed.GetValue(solution);
        if (solutionFile is not null)
        {
            AtomicFile.EnsureWritable(solutionFile);
        }

        Model model = ModelFile.Read(parsed.GetRequiredValue(modelFile));
        if (parsed.GetValue(start) is string startFile)
        {
            options = options with { Start = SolutionFile.Read(startFile, model) };
        }

        if (parsed.GetValue(debugSolution) is string debugFile)
        {
            options = options with { DebugSolution = SolutionFile.Read(debugFile, model) };
        }

        using var signals = new StopSignals();
        SolveLog? log = parsed.GetValue(quiet) ? null : new SolveLog(error, model);
        SolveResult result = Solver.Solve(model, options, log, signals.Token);
        output.WriteLine(parsed.GetValue(json) ? ResultJson.Of(result, options.Method) : ResultSummary.Of(result));
        if (solutionFile is not null && result.Solution is not null)
        {
            SolutionFile.Write(solutionFile, model, result.Solution);
        }
        else if (solutionFile is not null)
        {
            error.WriteLine($"There is no solution, so {solutionFile} was not written.");
        }

        return ExitCode.Done;
    }
}
