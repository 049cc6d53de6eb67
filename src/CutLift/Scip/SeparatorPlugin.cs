using System.Runtime.InteropServices;
using static CutLift.Scip.Native;

namespace CutLift.Scip;

/// <summary>A SCIP separator: it offers cuts for LP solutions, and has no say in what is feasible.</summary>
internal abstract unsafe class SeparatorPlugin(ScipEngine engine)
{
    protected ScipNode Node => engine.Node;

    private ScipEngine Engine => engine;

    /// <summary>Adds the separator to the engine.</summary>
    /// <param name="name">Its parameters are under <c>separating/name/</c>.</param>
    /// <param name="inTree">Whether it runs at every node, and not at the root only.</param>
    protected void Include(string name, bool inTree)
    {
        void* separate = (delegate* unmanaged<nint, nint, ScipResult*, uint, int, int>)&OnSeparate;
        ScipEngine.Check(SCIPincludeSepaBasic(
            engine.Handle, out _, name, name, 100, inTree ? 1 : 0, 1, 0, 0, separate, null, engine.Pin(this)));
        engine.Set($"separating/{name}/expbackoff", 1); // or SCIP would call it at depths 1, 4, 16 and so on only
    }

    /// <summary>One round of cuts for the node's LP solution.</summary>
    protected abstract ScipResult Separate();

    [UnmanagedCallersOnly]
    private static int OnSeparate(nint scip, nint separator, ScipResult* result, uint allowLocal, int depth)
    {
        var self = ScipEngine.Pinned<SeparatorPlugin>(SCIPsepaGetData(separator));
        *result = self.Engine.Shield(self, plugin => plugin.Separate(), ScipResult.DidNotRun);
        return 1;
    }
}
