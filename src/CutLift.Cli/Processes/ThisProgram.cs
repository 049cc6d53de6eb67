using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.InteropServices;

namespace CutLift.Cli.Processes;

/// <summary>How to start this program again.</summary>
internal static class ThisProgram
{
    [UnconditionalSuppressMessage("SingleFile", "IL3000", Justification = "A native build returns before it asks.")]
    public static string[] Command()
    {
        if (WidestProgram.Portable is string native)
        {
            return [native];
        }

        Assembly program = typeof(ThisProgram).Assembly;
        string process = Environment.ProcessPath ?? "";
        string hostName = OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet";
        if (Path.GetFileName(process).Equals(hostName, StringComparison.OrdinalIgnoreCase))
        {
            return [process, program.Location];
        }

        // Inside another program, use the host of the running runtime, which lies in HOST/shared/NAME/VERSION.
        string host = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../..", hostName));
        return Assembly.GetEntryAssembly() == program ? [process] : [host, program.Location];
    }
}
