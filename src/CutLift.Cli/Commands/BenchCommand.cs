using System.CommandLine;
using CutLift.Cli.Campaigns;
using CutLift.Cli.Exits;
using CutLift.Cli.Flags;
using CutLift.Cli.Reports;
using CutLift.Cli.Slurm;
using CutLift.Solving;
using CutLift.Solving.Dispatch;

namespace CutLift.Cli.Commands;

/// <summary><c>cutlift bench</c>: solves many models under several methods, and records each run.</summary>
internal sealed class BenchCommand
{
    private readonly Argument<string[]> models = new("MODELS")
    {
        Description = "Model files, or folders to search for them.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string[]> lists = new("--list")
    {
        HelpName = "FILE",
        Description = "A file that names a model a line, relative to itself; may be repeated.",
    };

    private readonly Option<string> folder = Flag.Of("--out", "DIR", "The campaign's folder. Use it again to resume.");
    private readonly Option<string> methods = Flag.Of("--methods", "A,B", "The methods, or 'all' (default auto).");
    private readonly Option<string> jobs =
        Flag.Of("--jobs", "N", "Runs at a time (default 1; on Slurm, as many as it grants).");
    private readonly Option<string> reference =
        Flag.Of("--reference", "CSV", "Known values to check against: columns instance, objective and bound.");

    private readonly Option<string> tolerance =
        Flag.Of("--tolerance", "T", "Relative difference that is a contradiction (default 1e-4; whole numbers exact).");

    private readonly SolveFlags solveFlags = new();
    private readonly SlurmFlags slurm = new("Make the runs as a Slurm job array.");
    private readonly Option<string> task = new(SlurmRuns.TaskFlag) { Hidden = true };

    private delegate void Scheduler(Action<RunResult> record, Action<string> note, CancellationToken cancellation);

    public static Command Create()
    {
        var bench = new BenchCommand();
        bench.folder.Required = true;
        var command = new Command("bench", "Solve many models under several methods, and record each run.")
        {
            bench.models, bench.lists, bench.folder, bench.methods, bench.reference, bench.tolerance, bench.jobs,
            bench.task,
        };
        bench.solveFlags.AddTo(command);
        bench.slurm.AddTo(command);
        command.SetAction(bench.Run);
        return command;
    }

    private static string[] ReadMethods(string text)
    {
        string[] known = [.. Methods.All.Select(method => method.Name)];
        string[] names = text == "all" ? known : text.Split(',', StringSplitOptions.TrimEntries);
        return [.. names.Select(name => Methods.Find(name)?.Name ?? throw Unknown(name)).Distinct()];

        UsageException Unknown(string name) => new($"'{name}' is no method. Choose from {string.Join(", ", known)}.");
    }

    /// <summary>Makes the runs until they are done or a signal comes, and gives the number recorded.</summary>
    private static int Execute(CampaignFolder records, int left, int total, TextWriter log, Scheduler runAll)
    {
        using var stop = new StopSignals();
        int before = records.Campaign.Results.Count;
        ProgressLog.Show(log, total - left, total, progress => runAll(
            result => progress.Add(result, records.Record(result)), progress.WriteLine, stop.Token));
        records.Tidy();
        return records.Campaign.Results.Count - before;
    }

    private static void Announce(TextWriter log, Manifest manifest, bool hasReference, int left, int total)
    {
        log.WriteLine($"{Table.Count(left, "run")} to do" + (left < total ? $", {total - left} done before" : ""));
        string[] uncovered = [.. manifest.Instances.Where(each => each.Reference is null).Select(each => each.Name)];
        if (hasReference && uncovered.Length > 0)
        {
            string names = Table.Some(uncovered);
            log.WriteLine($"The reference has no values for {Table.Count(uncovered.Length, "model")}: {names}");
        }

        if (left > 0 && manifest.Sittings.Count > 1)
        {
            log.WriteLine("Times may not compare: this campaign spans several versions, machines or values of --jobs");
        }
    }

    private string[] FindModels(ParseResult parsed)
    {
        string[] paths = parsed.GetValue(models) ?? [];
        if (paths.FirstOrDefault(path => path.StartsWith('-') && !Path.Exists(path)) is string flag)
        {
            throw new UsageException($"bench has no option '{flag}'. See 'cutlift bench --help'.");
        }

        string[] files = ModelList.Find(paths, parsed.GetValue(lists) ?? []);
        return files.Length > 0 ? files : throw new UsageException("bench needs model files, folders or --list FILE.");
    }

    private int Run(ParseResult parsed)
    {
        TextWriter output = parsed.InvocationConfiguration.Output;
        TextWriter log = parsed.InvocationConfiguration.Error;
        SolveOptions options = solveFlags.Read(parsed);
        if (Flag.Whole<int>(parsed, task, least: 0) is int number)
        {
            return SlurmRuns.RunTask(parsed.GetRequiredValue(folder), number, options);
        }

        string[]? sbatch = slurm.Read(parsed);
        string[] chosen = ReadMethods(parsed.GetValue(methods) ?? options.Method);
        int? atOnce = Flag.Whole<int>(parsed, jobs, least: 1);
        double? slack = Flag.Number(parsed, tolerance, least: 0, most: 1);
        string[] files = FindModels(parsed);
        ReferenceFile? known = parsed.GetValue(reference) is string path ? ReferenceFile.Read(path) : null;

        using var records = CampaignFolder.Open(parsed.GetRequiredValue(folder), SolveFlags.ToArguments(options));
        if (records.LockNotice is string notice)
        {
            log.WriteLine(notice);
        }

        Sitting sitting = sbatch is null ? Sitting.Here(atOnce ?? 1) : Sitting.OnSlurm();
        List<Run> runs = records.Plan(files, chosen, known, slack, sitting);
        int total = files.Length * chosen.Length;
        Announce(log, records.Campaign.Manifest, known is not null, runs.Count, total);
        SlurmRuns? cluster = sbatch is null ? null : new SlurmRuns(records.Campaign, runs, options, sbatch, atOnce);
        int left = runs.Count - Execute(records, runs.Count, total, log, cluster is not null
            ? cluster.RunAll
            : (record, _, stop) => LocalScheduler.RunAll(runs, atOnce ?? 1, new Runner(options), record, stop));
        if (cluster?.Failures is [_, ..] failures)
        {
            return SlurmArray.Conclude(failures, log);
        }

        if (left > 0)
        {
            log.WriteLine($"Interrupted with {Table.Count(left, "run")} to do. The same command resumes.");
            return ExitCode.Interrupted;
        }

        TextSummary.Write(output, new Study(records.Campaign), [ModelClass.All(records.Campaign)]);
        return records.Campaign.Contradictions().Count > 0 ? ExitCode.Violation : ExitCode.Done;
    }
}
