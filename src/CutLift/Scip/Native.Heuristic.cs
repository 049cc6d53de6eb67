using System.Runtime.InteropServices;

namespace CutLift.Scip;

// Heuristic plugins.
internal static unsafe partial class Native
{
    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SCIPincludeHeurBasic(
        nint scip, out nint heuristic, string name, string description, byte mark, int priority, int frequency,
        int firstDepth, int deepest, uint timing, uint usesSubScip, void* onRun, nint data);

    [LibraryImport(Library)]
    public static partial nint SCIPheurGetData(nint heuristic);
}
