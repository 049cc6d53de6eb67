using BenchmarkDotNet.Attributes;
using CutLift.Cuts;
using CutLift.Cuts.Paper;

namespace CutLift.Kernels;

/// <summary>
/// Cover cuts, on the instances with SOC-K rows. The points are rounded up until each has a violated cover.
/// </summary>
public class Covers
{
    private ISeparator plain = null!, lifted = null!;
    private double[][] points = [];

    public static IEnumerable<Instance> Instances => Instance.All.Where(instance => ConeKnapsack.Fits(instance.Row));

    [ParamsSource(nameof(Instances))]
    public Instance Instance { get; set; } = null!;

    [GlobalSetup]
    public void Prepare()
    {
        (plain, lifted) = (Separators.Cover(Instance.Row), Separators.ContinuouslyLiftedCover(Instance.Row));
        points = [.. Instance.Points.Select(Raised)];
    }

    [Benchmark(OperationsPerInvoke = Instance.PointCount)]
    public int Cover() => points.Count(point => plain.Separate(point) is not null);

    [Benchmark(OperationsPerInvoke = Instance.PointCount)]
    public int ContinuouslyLiftedCover() => points.Count(point => lifted.Separate(point) is not null);

    private double[] Raised(double[] point)
    {
        for (int step = 0; step < 20 && plain.Separate(point) is null; step++)
        {
            point = [.. point.Select(Math.Sqrt)];
        }

        return point;
    }
}
