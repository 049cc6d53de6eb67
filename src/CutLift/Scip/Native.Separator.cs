using System.Runtime.InteropServices;

namespace CutLift.Scip;

// Separator plugins.
internal static unsafe partial class Native
{
    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPincludeSepaBasic(
        nint scip, out nint separator, string name, string description, int priority, int frequency,
        double boundDistance, uint usesSubScip, uint delay, void* onLp, void* onSolution, nint data);

    [LibraryImport(Library)]
    public static partial nint SCIPsepaGetData(nint separator);
}
