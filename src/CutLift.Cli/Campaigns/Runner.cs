using System.ComponentModel;
using System.Text.Json;
using CutLift.Cli.Exits;
using CutLift.Cli.Flags;
using CutLift.Cli.Processes;
using CutLift.Solving;

namespace CutLift.Cli.Campaigns;

/// <summary>One model under one method.</summary>
internal sealed record Run(string Instance, string Path, string Method);

/// <summary>Executes one run in a process of its own. It knows nothing of other runs, or where results go.</summary>
internal sealed class Runner(SolveOptions options)
{
    /// <summary>The words that start this program.</summary>
    public IReadOnlyList<string> Launcher { get; init; } = ThisProgram.Command();

    /// <summary>How long a run may outlast its time limit, for start-up and for reading the model.</summary>
    public TimeSpan Grace { get; init; } = TimeSpan.FromSeconds(10) + (0.1 * (options.TimeLimit ?? TimeSpan.Zero));

    /// <summary>The run's result, good or bad; null if a signal interrupted it, so that it is still to do.</summary>
    public RunResult? Execute(Run run, CancellationToken cancellation)
    {
        string[] command =
        [
            .. Launcher, "solve", run.Path, "--method", run.Method, "--json", "--quiet",
            .. SolveFlags.ToArguments(options),
        ];
        MeasuredProcess process;
        try
        {
            process = MeasuredProcess.Run(command, options.TimeLimit + Grace, cancellation: cancellation);
        }
        catch (Win32Exception failure)
        {
            throw new InvalidOperationException($"A run could not be started: {failure.Message}", failure);
        }

        // Ctrl-C reaches the runs as well, and may end one before this process has heard of it.
        const int hangUp = 129, interrupt = 130, terminate = 143, controlCOnWindows = unchecked((int)0xC000013A);
        if (process.ExitCode is hangUp or interrupt or terminate or controlCOnWindows)
        {
            return null;
        }

        RunResult result = Interpret(run, process);
        var figures = new Dictionary<string, double>(result.Figures)
        {
            ["wallSeconds"] = Math.Round(process.Seconds, 3),
        };
        if (process.PeakMegabytes is double peak)
        {
            figures["peakMegabytes"] = Math.Round(peak, 1);
        }

        return result.Status == "interrupted" ? null : result with { Figures = figures, Version = Sitting.ThisVersion };
    }

    private static RunResult Interpret(Run run, MeasuredProcess process)
    {
        string said = process.Error.Trim().Split('\n')[0].Trim();
        return process switch
        {
            { Overran: true } => Failure(RunResult.Killed, "It did not stop at its time limit."),
            { ExitCode: ExitCode.BadInput } => Failure(RunResult.BadInput, said),
            { ExitCode: not ExitCode.Done } => Failure(RunResult.Crashed, $"Exit code {process.ExitCode}. {said}"),
            _ => Parse(run, process.Output) ?? Failure(RunResult.Crashed, "It printed no result."),
        };

        RunResult Failure(string status, string message) =>
            new(run.Instance, run.Method, status) { Message = message.TrimEnd() };
    }

    private static RunResult? Parse(Run run, string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            JsonElement root = document.RootElement;
            return new RunResult(run.Instance, run.Method, root.GetProperty("status").ToString())
            {
                Sense = root.GetProperty("sense").ToString(),
                Figures = root.EnumerateObject().Concat(root.GetProperty("statistics").EnumerateObject())
                    .Where(field => field.Value.ValueKind == JsonValueKind.Number)
                    .IntersectBy(RunResult.FigureNames, field => field.Name)
                    .ToDictionary(field => field.Name, field => field.Value.GetDouble()),
            };
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException or KeyNotFoundException)
        {
            return null;
        }
    }
}
