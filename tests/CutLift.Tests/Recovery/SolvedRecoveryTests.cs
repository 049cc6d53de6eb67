using CutLift.Modeling;
using CutLift.Recovery;
using CutLift.Solving;

namespace CutLift.Tests.Recovery;

public class SolvedRecoveryTests
{
    public static TheoryData<Role> Roles => [.. Enum.GetValues<Role>().Where(role => role != Role.MayBeNegative)];

    [Theory]
    [MemberData(nameof(Roles))]
    public void The_recovered_model_has_the_enumerated_optimum(Role role) => Seeded.ForAll(4, random =>
    {
        var hidden = new HiddenCone(random, role, Numbers.SmallIntegers);
        RecoveredModel recovered = ConeRecovery.Run(hidden.Model);
        SolveResult result = Solver.Solve(recovered.Model);
        double? optimum = hidden.Optimum();
        Assert.Equal(optimum is null ? SolveStatus.Infeasible : SolveStatus.Optimal, result.Status);
        if (optimum is double best)
        {
            double[] restored = recovered.Restore(result.Solution!);
            Assert.Empty(Checker.Check(hidden.Model, restored));
            Assert.Equal(best, Checker.ObjectiveValue(hidden.Model, restored), 1e-3);
        }
    });
}
