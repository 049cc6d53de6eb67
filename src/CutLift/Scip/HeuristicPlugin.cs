using System.Runtime.InteropServices;
using static CutLift.Scip.Native;

namespace CutLift.Scip;

/// <summary>
/// Runs before each node, as a SCIP heuristic. There it may prune the tree, which in an event handler would leave
/// SCIP's other handlers with nodes that are gone.
/// </summary>
internal abstract unsafe class HeuristicPlugin(ScipEngine engine)
{
    private const uint BeforeNodeTiming = 0x001;

    protected ScipEngine Engine { get; } = engine;

    protected void Include(string name)
    {
        void* run = (delegate* unmanaged<nint, nint, uint, uint, ScipResult*, int>)&OnRun;
        nint self = Engine.Pin(this);
        ScipEngine.Check(SCIPincludeHeurBasic(
            Engine.Handle, out _, name, name, (byte)'c', 1_000_000, 1, 0, -1, BeforeNodeTiming, 0, run, self));
    }

    protected abstract ScipResult BeforeNode();

    [UnmanagedCallersOnly]
    private static int OnRun(nint scip, nint heuristic, uint timing, uint nodeInfeasible, ScipResult* result)
    {
        var self = ScipEngine.Pinned<HeuristicPlugin>(SCIPheurGetData(heuristic));
        *result = self.Engine.Shield(self, plugin => plugin.BeforeNode(), ScipResult.DidNotRun);
        return 1;
    }
}
