using BenchmarkDotNet.Attributes;
using CutLift.Cuts;
using CutLift.Cuts.Paper;
using CutLift.Diagrams;

namespace CutLift.Kernels;

/// <summary>Building, slacks, lifting and the separators that solve no LP. All but building work on one row.</summary>
public class Kernels
{
    private LongestPaths paths = null!;
    private Lifter lifter = null!;
    private ISeparator flow = null!, projected = null!;
    private Cut[] cuts = [];
    private double[] weights = [], withZero = [], withOne = [];

    public static IEnumerable<Instance> Instances => Instance.All;

    [ParamsSource(nameof(Instances))]
    public Instance Instance { get; set; } = null!;

    [GlobalSetup]
    public void Prepare()
    {
        Diagram diagram = Instance.Diagram;
        (paths, lifter) = (new LongestPaths(diagram), new Lifter(diagram));
        (flow, projected) = (Separators.Flow(diagram), Separators.Projected(diagram));
        cuts = [.. Instance.Points.Select(point => Separators.GeneralFlow(diagram).Separate(point)!)];
        weights = Instance.ByLayer(Instance.Points[0]);
        (withZero, withOne) = (new double[diagram.Depth], new double[diagram.Depth]);
    }

    [Benchmark]
    public int BuildAllRows() => Instance.Model.Rows.Sum(row => Diagram.Of(row).NodeCount);

    [Benchmark]
    public double Slacks() => paths.LongestByValue(weights, withZero, withOne);

    [Benchmark(OperationsPerInvoke = Instance.PointCount)]
    public double LiftGeneralCut() => cuts.Sum(cut => lifter.Lift(cut).RightSide);

    [Benchmark(OperationsPerInvoke = Instance.PointCount)]
    public int Flow() => Instance.CountCuts(flow);

    [Benchmark(OperationsPerInvoke = Instance.PointCount)]
    public int Projected() => Instance.CountCuts(projected);
}
