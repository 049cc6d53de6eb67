using System.Runtime.InteropServices;
using static CutLift.Scip.Native;

namespace CutLift.Scip;

/// <summary>Keeps SCIP from printing: its log goes to a callback, and its errors into our exceptions.</summary>
internal static unsafe class ScipMessages
{
    [ThreadStatic]
    private static string? errors;

    /// <summary>SCIP has one error printer for the whole process; it runs on the thread that failed.</summary>
    public static void CatchErrors()
    {
        errors = null;
        SCIPmessageSetErrorPrinting((delegate* unmanaged<nint, nint, byte*, void>)&OnError, 0);
    }

    public static void Redirect(ScipEngine engine, Action<string> log)
    {
        void* print = (delegate* unmanaged<nint, nint, byte*, void>)&OnMessage;
        nint data = engine.Pin(new Sink(engine, log));
        ScipEngine.Check(SCIPmessagehdlrCreate(out nint handler, 1, 0, 0, null, print, print, null, data));
        ScipEngine.Check(SCIPsetMessagehdlr(engine.Handle, handler));
        ScipEngine.Check(SCIPmessagehdlrRelease(ref handler));
    }

    /// <summary>The first error that this thread met since the last call, less its place in SCIP's source.</summary>
    public static string TakeError()
    {
        string first = (errors ?? "no cause given").Split('\n')[0];
        errors = null;
        return first.Split("ERROR: ")[^1].Trim();
    }

    [UnmanagedCallersOnly]
    private static void OnError(nint data, nint file, byte* text)
    {
        if (errors is null || !errors.Contains('\n', StringComparison.Ordinal))
        {
            errors += Marshal.PtrToStringUTF8((nint)text);
        }
    }

    [UnmanagedCallersOnly]
    private static void OnMessage(nint handler, nint file, byte* text)
    {
        var sink = ScipEngine.Pinned<Sink>(SCIPmessagehdlrGetData(handler));
        sink.Engine.Shield((sink.Log, Line: Marshal.PtrToStringUTF8((nint)text)), Print, ScipResult.DidNotRun);

        static ScipResult Print((Action<string> Log, string? Line) message)
        {
            if (!string.IsNullOrWhiteSpace(message.Line))
            {
                message.Log(message.Line.TrimEnd());
            }

            return ScipResult.DidNotRun;
        }
    }

    private sealed record Sink(ScipEngine Engine, Action<string> Log);
}
