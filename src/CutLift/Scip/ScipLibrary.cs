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
            throw new SolverException($"CutLift needs SCIP 10, but the library is SCIP {version}. Check {Override}.");
        }
    }

    public static nint Resolve(string name, Assembly assembly, DllImportSearchPath? searchPath) =>
        name == Native.Library ? Load() : 0;

    private static nint Load()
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
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
        {
            string reason = error.Message.Split('\n', StringSplitOptions.RemoveEmptyEntries)[^1].Trim();
            throw new SolverException(
                $"SCIP could not be loaded from '{name}' on {RuntimeInformation.RuntimeIdentifier} ({reason}). " +
                "The bundled build needs Linux with glibc, macOS, or Windows on x64; " +
                $"set {Override} to the path of another SCIP 10 library.",
                error);
        }
    }
}
