using CutLift.Modeling;
using CutLift.Solving;

namespace CutLift.Tests.Solving.Parts;

/// <summary>A model with its enumerated optimum, against which any result can be held.</summary>
internal sealed record Truth(Model Model, double? Optimum)
{
    private const double Tolerance = 1e-6;

    public static Truth Of(Model model) => new(model, Enumeration.Optimum(model));

    public static Truth OfBlocks(Random random, int count)
    {
        (Model model, double? optimum) = Tangled.Blocks(random, count);
        return new Truth(model, optimum);
    }

    public void AssertProved(SolveResult result)
    {
        Assert.Equal(Optimum is null ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Status);
        AssertHonest(result);
    }

    /// <summary>The optimum lies between the solution and the bounds, which meet in a proof.</summary>
    public void AssertHonest(SolveResult result)
    {
        if (Optimum is not double optimum)
        {
            Assert.Null(result.Solution);
            return;
        }

        int sign = Model.Sense == ObjectiveSense.Maximize ? 1 : -1;
        Assert.NotEqual(SolveStatus.Infeasible, result.Status);
        Assert.False(sign * (result.Objective - optimum) > Tolerance, $"{result.Objective} beats {optimum}.");
        Assert.False(sign * (optimum - result.Bound) > Tolerance, $"The bound {result.Bound} cuts off {optimum}.");
        Assert.False(sign * (optimum - result.RootBound) > Tolerance, $"The root's bound cuts off {optimum}.");
        Assert.True(result.Status != SolveStatus.Optimal || result.Bound == result.Objective);
    }
}
