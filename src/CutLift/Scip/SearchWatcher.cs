using System.Runtime.InteropServices;
using static CutLift.Scip.Native;
using static CutLift.Scip.ScipEvents;

namespace CutLift.Scip;

/// <summary>Hears of the search's progress, and changes nothing in it.</summary>
internal abstract unsafe class SearchWatcher(ScipEngine engine)
{
    protected ScipEngine Engine { get; } = engine;

    protected void Include()
    {
        nint scip = Engine.Handle, self = Engine.Pin(this);
        void* execute = (delegate* unmanaged<nint, nint, nint, nint, int>)&OnEvent;
        ScipEngine.Check(SCIPincludeEventhdlrBasic(scip, out nint handler, "cutlift", "progress", execute, self));
        ScipEngine.Check(SCIPsetEventhdlrInit(scip, handler, (delegate* unmanaged<nint, nint, int>)&OnStart));

        // A branching rule that goes first and does nothing sees the root after its cuts, before strong branching.
        ScipEngine.Check(
            SCIPincludeBranchruleBasic(scip, out nint rule, "cutlift", "root", int.MaxValue / 4, 0, 1, self));
        void* branch = (delegate* unmanaged<nint, nint, uint, ScipResult*, int>)&OnBranch;
        ScipEngine.Check(SCIPsetBranchruleExecLp(scip, rule, branch));
    }

    /// <summary>Called after each LP, node, round of presolving and better solution.</summary>
    protected abstract void Advanced();

    /// <summary>Called when the root is about to branch or has branched; perhaps more than once.</summary>
    protected abstract void RootCuttingEnded();

    [UnmanagedCallersOnly]
    private static int OnStart(nint scip, nint handler) =>
        SCIPcatchEvent(scip, PresolveRound | NodeSolved | LpSolved | BestSolution, handler, 0, 0);

    [UnmanagedCallersOnly]
    private static int OnEvent(nint scip, nint handler, nint happening, nint data)
    {
        const ulong NodeBranched = 0x400000;
        Tell(SCIPeventhdlrGetData(handler), SCIPeventGetType(happening) == NodeBranched && SCIPgetDepth(scip) == 0);
        return 1;
    }

    [UnmanagedCallersOnly]
    private static int OnBranch(nint scip, nint rule, uint mayAddRows, ScipResult* result)
    {
        *result = Tell(SCIPbranchruleGetData(rule), rootEnded: true);
        return 1;
    }

    private static ScipResult Tell(nint pinned, bool rootEnded)
    {
        var self = ScipEngine.Pinned<SearchWatcher>(pinned);
        return self.Engine.Shield((self, rootEnded), call => call.self.Tell(call.rootEnded), ScipResult.DidNotRun);
    }

    private ScipResult Tell(bool rootEnded)
    {
        if (rootEnded)
        {
            RootCuttingEnded();
        }

        Advanced();
        return ScipResult.DidNotRun;
    }
}
