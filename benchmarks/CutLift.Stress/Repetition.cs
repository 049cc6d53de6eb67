using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;

namespace CutLift.Stress;

/// <summary>Shows whether solves leave memory behind, native memory too.</summary>
internal static class Repetition
{
    private const int WarmUp = 150;
    private const double MostGrowthMegabytes = 10;

    /// <summary>1 if the process grew.</summary>
    public static int Run(int count)
    {
        double before = MegabytesAfter(WarmUp), after = MegabytesAfter(count);
        Console.WriteLine($"repeat: {before:F1} MB after {WarmUp} solves, {after:F1} MB after {count:N0} more");
        return after > before + MostGrowthMegabytes ? 1 : 0;
    }

    private static double MegabytesAfter(int solves)
    {
        string[] methods = ["auto", "scip", "flow+lift"];
        for (int solve = 0; solve < solves; solve++)
        {
            Model model = new InstanceGenerator(InstanceFamily.Knapsack, 10, 3, 3, 0.5).Draw(solve % 50);
            Solver.Solve(model, new SolveOptions { Method = methods[solve % 3], TimeLimit = TimeSpan.FromHours(1) });
        }

        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return Environment.WorkingSet / (double)(1 << 20);
    }
}
