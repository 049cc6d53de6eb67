using System.Reflection;
using System.Runtime.InteropServices;

namespace CutLift.Scip;

/// <summary>Finds SCIP's shared library, and says why where it cannot be used.</summary>
internal static class ScipLibrary
{
    /// <summary>The environment variable that names another build of SCIP 10.</summary>
    public const string Override = "CUTLIFT_SCIP_LIBRARY";

    private static nint handle;

    /// <summary>Loads the library if that has not happened yet.</summary>
    public static void EnsureUsable()
    {
        Load();

        // Status numbers and other constants differ between major versions.
        if (Native.SCIPmajorVersion() is not 10 and int version)
        {
            throw new SolverException(
                $"CutLift needs SCIP 10, but the library is SCIP {version}. Set {Override} to the path of SCIP 10.");
        }
    }

    public static nint Resolve(string name, Assembly assembly, DllImportSearchPath? searchPath) =>
        name == Native.Library ? Load() : 0;

    public static nint Load()
    {
        if (handle != 0)
        {
            return handle;
        }

        string? chosen = Environment.GetEnvironmentVariable(Override);
        string name = !string.IsNullOrEmpty(chosen) ? chosen
            : OperatingSystem.IsWindows() ? "libscip.dll"
            : OperatingSystem.IsMacOS() ? "libscip.10.0.dylib"
            : "libscip.so.10.0";
        try
        {
            nint loaded = NativeLibrary.Load(name, typeof(ScipLibrary).Assembly, null);
            NativeLibrary.GetExport(loaded, "SCIPmajorVersion");
            return handle = loaded;
        }
        catch (Exception error)
            when (error is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
        {
            string platform = RuntimeInformation.RuntimeIdentifier;
            string remedy = name == chosen
                ? $"{Override} must name a SCIP 10 library for this platform, or be unset."
                : "The bundled SCIP comes from the package Google.OrTools.runtime.PLATFORM, and needs Linux with glibc "
                    + $"(not Alpine), macOS or Windows on x64. Set {Override} to the path of another SCIP 10 library.";
            throw new SolverException(
                $"SCIP could not be loaded from '{name}' on {platform}: {CauseOf(error, name)}. {remedy}",
                error);
        }
    }

    /// <summary>The loader lists each spelling that it tried. The one that is not missing has the cause.</summary>
    private static string CauseOf(Exception error, string name)
    {
        string[] lines =
            error.Message.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return error is EntryPointNotFoundException ? "it is not SCIP"
            : lines.Length == 1 ? lines[0].TrimEnd('.')
            : lines.Skip(1).FirstOrDefault(line => !IsOnlyMissing(line))
                ?? (File.Exists(name) ? "it is built for another platform" : "there is no such file");

        bool IsOnlyMissing(string line) =>
            line.Contains(Path.GetFileName(name), StringComparison.Ordinal)
            && line.Contains("no such file", StringComparison.OrdinalIgnoreCase)
            && !line.Contains("needed by", StringComparison.Ordinal);
    }
}
