using System.CommandLine;
using CutLift.Cli.Exits;
using CutLift.Cli.Flags;
using CutLift.Cli.Output;
using CutLift.Cli.Slurm;
using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Dispatch;
using CutLift.Solving.State;

namespace CutLift.Cli.Commands;

/// <summary><c>cutlift solve MODEL</c>.</summary>
internal sealed class SolveCommand : Command
{
    private const string Summary = """
        Find a best solution of a model, and prove it.
        For example: cutlift solve plan.lp --time-limit 60 --solution plan.sol
        """;

    private readonly Argument<string> modelFile =
        new("MODEL") { Description = "The model: .cbf, .lp, .mps, .nl, .opb or .txt, with or without .gz." };
    private readonly Option<string> method = Flag.Of("--method", "NAME", MethodsHelp());
    private readonly Option<string> start = Flag.Of("--start", "FILE", "Start from the solution in this file.");
    private readonly Option<string> solution = Flag.Of("--solution", "FILE", "Write the best solution to this file.");
    private readonly Option<string> debugSolution =
        Flag.Of("--debug-solution", "FILE", "Check every cut and fixing against this optimal solution.");
    private readonly Option<bool> json = new("--json") { Description = "Print the result as one JSON object." };
    private readonly Option<bool> quiet = new("--quiet") { Description = "Print no log." };
    private readonly Option<string> workDir =
        Flag.Of("--work-dir", "DIR", "Record the solve in this folder. The same command goes on from there.");
    private readonly Option<string> parts = Flag.Of("--parts", "N", "Split the search in --work-dir into N parts.");
    private readonly Option<string> onlyPart = new(SlurmParts.TaskFlag) { Hidden = true };
    private readonly SolveFlags flags = new();
    private readonly SlurmFlags slurm = new("Search the parts of --work-dir as a Slurm job array.");

    public SolveCommand()
        : base("solve", Summary)
    {
        Arguments.Add(modelFile);
        flags.AddTo(this);
        Array.ForEach<Option>([start, solution, debugSolution, json, quiet, workDir, parts, onlyPart], Options.Add);
        slurm.AddTo(this);
        Options.Add(method);
        SetAction(Run);
    }

    /// <summary>Gets the result before it is printed.</summary>
    public Action<SolveResult>? Answer { get; init; }

    private static string MethodsHelp() =>
        string.Join('\n', Methods.All.Select(row => $"{row.Name}: {row.Summary}").Prepend("One of (default auto):"));

    private WorkOptions? ReadWork(ParseResult parsed, bool onSlurm)
    {
        int? count = Flag.Whole<int>(parsed, parts, least: 1, most: WorkOptions.MostParts);
        if (parsed.GetValue(workDir) is string folder)
        {
            return new WorkOptions(folder) { Parts = count, OnlyPart = Flag.Whole<int>(parsed, onlyPart, least: 0) };
        }

        return count is null && !onSlurm
            ? null
            : throw new UsageException($"{(onSlurm ? "--slurm" : "--parts")} needs --work-dir DIR.");
    }

    private int Run(ParseResult parsed)
    {
        TextWriter output = parsed.InvocationConfiguration.Output, error = parsed.InvocationConfiguration.Error;
        string[]? sbatch = slurm.Read(parsed);
        int cores = Math.Min(Environment.ProcessorCount, SolveOptions.MostThreads);
        SolveOptions options = flags.Read(parsed, usualThreads: sbatch is null ? cores : 1);
        options = options with
        {
            Method = parsed.GetValue(method) ?? options.Method,
            Work = ReadWork(parsed, onSlurm: sbatch is not null),
        };
        string? solutionFile = parsed.GetValue(solution);
        if (solutionFile is not null)
        {
            AtomicFile.EnsureWritable(solutionFile);
        }

        Model model = ModelFile.Read(parsed.GetRequiredValue(modelFile));
        options = parsed.GetValue(start) is string startFile
            ? FileStart.From(startFile, model, options)
            : FileStart.FromInitialValues(model, options);
        if (parsed.GetValue(debugSolution) is string debugFile)
        {
            options = options with { DebugSolution = SolutionFile.Read(debugFile, model) };
        }

        SlurmParts? cluster = sbatch is null ? null : new(parsed.GetRequiredValue(modelFile), options, sbatch);
        if (cluster is not null)
        {
            options = options with { Work = options.Work! with { SearchElsewhere = cluster.Search } };
        }

        using var signals = new StopSignals();
        SolveLog? log = parsed.GetValue(quiet) ? null : new SolveLog(error, model);
        SolveResult result = Solver.Solve(model, options, log, signals.Token);
        Answer?.Invoke(result);
        output.WriteLine(
            parsed.GetValue(json) ? ResultJson.Of(result, options.Method) : ResultSummary.Of(result, options.Threads));
        if (solutionFile is not null && result.Solution is not null)
        {
            SolutionFile.Write(solutionFile, model, result.Solution);
        }
        else if (solutionFile is not null)
        {
            error.WriteLine($"There is no solution, so {solutionFile} was not written.");
        }

        return SlurmArray.Conclude(cluster?.Failures ?? [], error);
    }
}
