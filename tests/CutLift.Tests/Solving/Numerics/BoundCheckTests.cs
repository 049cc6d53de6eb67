using CutLift.Modeling;
using CutLift.Recovery;
using CutLift.Solving;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving.Numerics;

/// <summary>Each search here claims a solution of value 7.</summary>
public class BoundCheckTests
{
    [Theory]
    [InlineData(SolveStatus.TimeLimit, 6.999, 9)]
    [InlineData(SolveStatus.TimeLimit, 8, 6.999)]
    [InlineData(SolveStatus.Optimal, 6.999, 9)]
    [InlineData(SolveStatus.Optimal, 7, 6.999)]
    public void A_bound_that_the_solution_beats_is_a_failure(SolveStatus status, double bound, double rootBound) =>
        Assert.Throws<SolverException>(() => Conclude(status, bound, rootBound));

    [Fact]
    public void A_bound_that_misses_by_rounding_moves_onto_the_solution()
    {
        SolveResult result = Conclude(SolveStatus.TimeLimit, 7 - 1e-12, 7 - 1e-12);
        Assert.Equal((7, 7, 7 - 1e-12), (result.Bound, result.RootBound, result.ProvedBounds.Root));
    }

    private static SolveResult Conclude(SolveStatus status, double bound, double rootBound)
    {
        var model = new Model();
        model.Maximize((7 * model.AddBinary()) + (2 * model.AddBinary()));
        using var context = new SolveContext(new SolveOptions(), null, default);
        var outcome = new SearchOutcome(status, [1, 0], bound, rootBound);
        return Solver.Conclude(model, new RecoveredModel(model, []), context, outcome);
    }
}
