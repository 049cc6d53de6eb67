using System.Runtime.InteropServices;
using static CutLift.Scip.Native;
using static CutLift.Scip.ScipEvents;

namespace CutLift.Scip;

/// <summary>
/// Carries a cancellation into the searches that SCIP's heuristics start, which an interruption of the main search
/// does not reach. It is an event handler that copies itself into each of them.
/// </summary>
internal static unsafe class StopRelay
{
    public static void Include(ScipEngine engine, CancellationToken cancellation) =>
        ScipEngine.Check(Include(engine.Handle, engine.Pin(cancellation)));

    private static int Include(nint scip, nint cancellation)
    {
        void* execute = (delegate* unmanaged<nint, nint, nint, nint, int>)&OnEvent;
        int code = SCIPincludeEventhdlrBasic(scip, out nint handler, "cutlift-stop", "stop", execute, cancellation);
        code = code == 1 ? SCIPsetEventhdlrInit(scip, handler, (delegate* unmanaged<nint, nint, int>)&OnStart) : code;
        return code == 1 ? SCIPsetEventhdlrCopy(scip, handler, (delegate* unmanaged<nint, nint, int>)&OnCopy) : code;
    }

    [UnmanagedCallersOnly]
    private static int OnCopy(nint copy, nint handler) => Include(copy, SCIPeventhdlrGetData(handler));

    [UnmanagedCallersOnly]
    private static int OnStart(nint scip, nint handler) =>
        SCIPcatchEvent(scip, PresolveRound | NodeSolved | LpSolved, handler, 0, 0);

    [UnmanagedCallersOnly]
    private static int OnEvent(nint scip, nint handler, nint happening, nint data) =>
        ScipEngine.Pinned<CancellationToken>(SCIPeventhdlrGetData(handler)).IsCancellationRequested
            ? SCIPinterruptSolve(scip)
            : 1;
}
