using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.NoEmit;
using CutLift.Formats;
using CutLift.Kernels;
using Perfolizer.Horology;

// The model files come first; what follows them, from the first option on, is for BenchmarkDotNet.
string[] paths = [.. args.TakeWhile(argument => !argument.StartsWith('-'))];
if (paths.Length == 0)
{
    Console.Error.WriteLine("Usage: CutLift.Kernels MODEL... [--filter PATTERN] [other options of BenchmarkDotNet]");
    return 2;
}

try
{
    Instance.All.AddRange(paths.Select(path => new Instance(path)));
}
catch (Exception error) when (error is InputException or IOException or ArgumentException)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}

Job job = Job.Default.WithToolchain(InProcessNoEmitToolchain.Instance)
    .WithWarmupCount(1).WithIterationCount(3).WithIterationTime(TimeInterval.FromMilliseconds(200)).WithUnrollFactor(1);
IConfig config = ManualConfig.CreateEmpty()
    .AddJob(job)
    .AddLogger(ConsoleLogger.Default)
    .AddColumnProvider(DefaultColumnProviders.Instance)
    .WithSummaryStyle(SummaryStyle.Default.WithMaxParameterColumnWidth(40))
    .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results"));
string[] options = args[paths.Length..];
options = options.Contains("--filter") ? options : [.. options, "--filter", "*"];
Type[] kinds = [typeof(Kernels), typeof(CutLps), .. Covers.Instances.Any() ? (Type[])[typeof(Covers)] : []];
Summary[] summaries = [.. BenchmarkSwitcher.FromTypes(kinds).Run(options, config)];

foreach (Instance instance in Instance.All)
{
    Console.WriteLine(instance.Describe());
}

foreach (BenchmarkReport report in summaries.SelectMany(summary => summary.Reports))
{
    if (report is { BenchmarkCase.Descriptor.WorkloadMethod.Name: nameof(Kernels.Slacks), ResultStatistics: { } time })
    {
        var instance = (Instance)report.BenchmarkCase.Parameters[nameof(Kernels.Instance)];
        Console.WriteLine(FormattableString.Invariant(
            $"{instance}: slacks take {time.Mean / instance.Diagram.NodeCount:F1} ns a node."));
    }
}

return summaries.Length > 0 && summaries.All(summary => summary.Reports.All(report => report.Success)) ? 0 : 1;
