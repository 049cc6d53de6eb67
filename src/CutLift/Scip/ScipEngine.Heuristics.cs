using static CutLift.Scip.Native;

namespace CutLift.Scip;

internal sealed partial class ScipEngine
{
    private const int SettingFast = 2;

    /// <summary>Turns off the heuristics that dive or solve sub-problems.</summary>
    public void KeepOnlyFastHeuristics() => Check(SCIPsetHeuristics(scip, SettingFast, 1));
}
