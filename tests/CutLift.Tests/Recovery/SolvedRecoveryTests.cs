using CutLift.Modeling;
using CutLift.Solving;

namespace CutLift.Tests.Recovery;

public class SolvedRecoveryTests
{
    public static TheoryData<Role> Roles => [.. Enum.GetValues<Role>()];

    [Theory]
    [MemberData(nameof(Roles))]
    public void A_model_with_helpers_is_solved_to_the_enumerated_optimum(Role role) => Seeded.ForAll(4, random =>
    {
        var hidden = new HiddenCone(random, role, Numbers.SmallIntegers);
        SolveResult result = Solver.Solve(hidden.Model);
        double? optimum = hidden.Optimum();
        Assert.Equal(optimum is null ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Status);
        if (optimum is double best)
        {
            Assert.Empty(Checker.Check(hidden.Model, result.Solution!));
            Assert.Equal(best, result.Objective!.Value, 1e-3);
        }
    });
}
