using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CutLift.Cli.Processes;

/// <summary>
/// A native build is a program for any x64 processor, with siblings for wider vectors whose names end in their level.
/// </summary>
internal static partial class WidestProgram
{
    private const string LevelThree = "avx avx2 bmi1 bmi2 f16c fma abm movbe";

    /// <summary>Widest first, each with the flags that Linux lists for a processor of that level.</summary>
    private static readonly (string Ending, string Flags)[] Levels =
        [("-v4", $"{LevelThree} avx512f avx512bw avx512cd avx512dq avx512vl"), ("-v3", LevelThree)];

    /// <summary>
    /// The program that runs on any processor, such as another node's. Null if the build is not native.
    /// </summary>
    public static string? Portable =>
        RuntimeFeature.IsDynamicCodeSupported || Environment.ProcessPath is not string path
        ? null
        : Array.Exists(Levels, level => path.EndsWith(level.Ending, StringComparison.Ordinal)) ? path[..^3] : path;

    /// <summary>
    /// Becomes the widest sibling that this processor runs. Returns if there is none, or it cannot start.
    /// </summary>
    public static void HandOver(string[] arguments)
    {
        const string Processors = "/proc/cpuinfo";
        if (Portable is string path && path == Environment.ProcessPath && File.Exists(Processors))
        {
            string flags = File.ReadLines(Processors).FirstOrDefault(
                line => line.StartsWith("flags", StringComparison.Ordinal)) ?? "";
            foreach (string ending in EndingsFor(flags))
            {
                _ = Execute(path + ending, [path, .. arguments, null]);
            }
        }
    }

    public static IEnumerable<string> EndingsFor(string flags) =>
        Levels.Where(level => !level.Flags.Split(' ').Except(flags.Split(' ')).Any()).Select(level => level.Ending);

    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Execute(string path, string?[] arguments);
}
