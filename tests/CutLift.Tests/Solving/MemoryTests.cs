using System.Runtime.CompilerServices;
using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving;

public class MemoryTests
{
    private static readonly Model Wide =
        new InstanceGenerator(InstanceFamily.Chance, 17, 2, 3, 0.2) { Density = 1 }.Draw(1);

    [Fact]
    public void Garbage_goes_first_then_diagrams_and_only_then_the_solve()
    {
        (long live, long garbage) = (1000, 0);
        using var guard = new MemoryGuard(2000, collect => live + (garbage = collect ? 0 : garbage));
        Assert.Equal((250, false, false), After(nowLive: 1100, nowGarbage: 800));
        Assert.Equal(0, garbage);
        Assert.Equal((62, true, false), After(nowLive: 1850, nowGarbage: 0));
        Assert.Equal((15, true, false), After(nowLive: 1700, nowGarbage: 200));
        Assert.Equal((3, true, true), After(nowLive: 1850, nowGarbage: 0));

        (long, bool, bool) After(long nowLive, long nowGarbage)
        {
            (live, garbage) = (nowLive, nowGarbage);
            guard.Look();
            return (guard.DiagramBytes, guard.IsTight, guard.IsExhausted);
        }
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("flow+lift")]
    public void Scarce_memory_gives_smaller_diagrams_and_true_answers(string method)
    {
        var options = new SolveOptions { Method = method, Width = 200, NodeLimit = method == "auto" ? null : 1 };
        SolveResult ample = Solver.Solve(Wide, options);
        SolveResult scarce = Solver.Solve(Wide, options with { Memory = SolveTrial.Scarce() });
        Assert.True(scarce.Statistics.DiagramWidth < ample.Statistics.DiagramWidth / 2);
        Assert.InRange(Solver.Solve(Wide).Objective!.Value, scarce.Objective ?? 0, scarce.Bound!.Value);
    }

    [Theory]
    [InlineData("auto", 1)]
    [InlineData("auto", 2)]
    [InlineData("scip", 1)]
    [InlineData("scip", 2)]
    [InlineData("target", 1)]
    public void A_limit_below_what_is_in_use_ends_the_solve_with_its_start(string method, int threads)
    {
        var options = new SolveOptions { Method = method, Threads = threads, MemoryLimitBytes = 1 };
        SolveResult result = Solver.Solve(Wide, options with { Start = new double[17] });
        Assert.Equal((SolveStatus.MemoryLimit, 0), (result.Status, result.Objective));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("scip")]
    [InlineData("flow+lift")]
    public void A_finished_solve_keeps_nothing_alive(string method)
    {
        WeakReference model = SolveAndForget(method);
        GC.Collect();
        Assert.False(model.IsAlive);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference SolveAndForget(string method)
    {
        Model model = new InstanceGenerator(InstanceFamily.Knapsack, 8, 2, 3, 0.5).Draw(1);
        Solver.Solve(model, new SolveOptions { Method = method, TimeLimit = TimeSpan.FromHours(1) });
        return new WeakReference(model);
    }
}
