using System.Reflection;
using System.Runtime.InteropServices;

namespace CutLift.Cli.Campaigns;

/// <summary>The program and the machine that made some of a campaign's runs, and how many ran at once.</summary>
internal sealed record Sitting(
    string Version, string Processor, int Cores, long MemoryMegabytes, string System, string Runtime, int Jobs)
{
    public static string ThisVersion =>
        typeof(Sitting).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static Sitting Here(int jobs) => new(
        ThisVersion,
        ProcessorName(),
        Environment.ProcessorCount,
        GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20,
        RuntimeInformation.OSDescription,
        RuntimeInformation.FrameworkDescription,
        jobs);

    /// <summary>Slurm chooses the machines, so the one that submits says nothing about the times.</summary>
    public static Sitting OnSlurm() => new(ThisVersion, "a Slurm cluster", 0, 0, "", "", 0);

    public override string ToString() => Cores == 0 ? $"CutLift {Version} on {Processor}" : FormattableString.Invariant(
        $"CutLift {Version} on {Processor}, {Cores} cores, {MemoryMegabytes / 1024.0:F0} GB, {System}; --jobs {Jobs}");

    private static string ProcessorName()
    {
        const string cpuInfo = "/proc/cpuinfo";
        string? name = File.Exists(cpuInfo)
            ? File.ReadLines(cpuInfo).FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
            : Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER");
        return name?.Split(':', 2)[^1].Trim() ?? RuntimeInformation.ProcessArchitecture.ToString();
    }
}
