using System.Runtime.InteropServices;

namespace CutLift.Scip;

/// <summary>
/// SoPlex writes some messages straight to C++'s <c>std::cerr</c>, past SCIP's message handler and whatever its own
/// verbosity. So that stream is put in its failed state, in which it drops its input, while any engine lives. The
/// process's standard error itself, and so .NET's console, is left alone.
/// </summary>
internal static unsafe class NativeErrorStream
{
    private const int Good = 0, Bad = 1;

    /// <summary>The linker's names for <c>cerr</c> and for <c>clear(state)</c>, in libstdc++ and in libc++.</summary>
    private static readonly (string Stream, string Clear)[] Names =
    [
        ("_ZSt4cerr", "_ZNSt9basic_iosIcSt11char_traitsIcEE5clearESt12_Ios_Iostate"),
        ("_ZNSt3__14cerrE", "_ZNSt3__18ios_base5clearEj"),
    ];

    private static readonly Lock Gate = new();
    private static int engines;

    public static void Mute() => Count(1);

    public static void Release() => Count(-1);

    private static void Count(int change)
    {
        lock (Gate)
        {
            engines += change;
            if (engines == Math.Max(0, change))
            {
                SetState(engines > 0 ? Bad : Good);
            }
        }
    }

    private static void SetState(int state)
    {
        foreach ((string streamName, string clearName) in Names)
        {
            if (Find(streamName) is not 0 and nint stream && Find(clearName) is not 0 and nint clear)
            {
                // The state is in a virtual base, whose offset stands three words before the table of methods.
                nint offset = (*(nint**)stream)[-3];
                ((delegate* unmanaged<nint, int, void>)clear)(stream + offset, state);
            }
        }
    }

    /// <summary>Looks where the loader does: the program may have the copy that SCIP is bound to.</summary>
    private static nint Find(string name) =>
        NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), name, out nint address)
        || NativeLibrary.TryGetExport(ScipLibrary.Load(), name, out address)
            ? address
            : 0;
}
