using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using CutLift.Cuts;
using CutLift.Cuts.Paper;
using CutLift.Tests.Solving.Paper;

namespace CutLift.Kernels;

/// <summary>
/// The two cut-generating LPs for one point, by column generation and arc by arc in SCIP. Both start from nothing.
/// Column generation also pays for making its separator, while the time to state the arc LP is left out.
/// </summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory, BenchmarkLogicalGroupRule.ByParams)]
[InvocationCount(1)] // SCIP solves a stated LP only once
public class CutLps
{
    private ArcLp? lp;

    public static IEnumerable<Instance> Instances => Instance.All;

    [ParamsSource(nameof(Instances))]
    public Instance Instance { get; set; } = null!;

    private double[] Point => Instance.Points[0];

    [IterationSetup(Target = nameof(GeneralByArcs))]
    public void StateGeneral() => lp = ArcLp.General(Instance.Diagram, Instance.ByLayer(Point));

    [IterationSetup(Target = nameof(TargetByArcs))]
    public void StateTarget() => lp = ArcLp.Target(
        Instance.Diagram, Instance.ByLayer(Point), new TargetSeparator(Instance.Diagram).Centre.ToArray());

    [IterationCleanup(Targets = [nameof(GeneralByArcs), nameof(TargetByArcs)])]
    public void Release() => lp?.Dispose();

    [Benchmark(Baseline = true), BenchmarkCategory("general")]
    public Cut? GeneralByColumns() => Separators.GeneralFlow(Instance.Diagram).Separate(Point);

    [Benchmark, BenchmarkCategory("general")]
    public double GeneralByArcs() => lp!.Solve();

    [Benchmark(Baseline = true), BenchmarkCategory("target")]
    public Cut? TargetByColumns() => Separators.Target(Instance.Diagram).Separate(Point);

    [Benchmark, BenchmarkCategory("target")]
    public double TargetByArcs() => lp!.Solve();
}
