using CutLift.Modeling;
using CutLift.Solving;

namespace CutLift.Tests.Solving;

public class ConflictTests
{
    [Fact]
    public void A_conflict_has_no_point_and_gains_one_without_any_of_its_members()
    {
        int conflicts = 0;
        Seeded.ForAll(150, random =>
        {
            Model model = RandomModels.Model(random, 6, Numbers.SmallIntegers);
            var conflict = Conflict.Find(model);
            Assert.Equal(Enumeration.Optimum(model) is null ? ConflictStatus.Irreducible : ConflictStatus.Feasible,
                conflict.Status);
            Func<double[], bool>[] members =
            [
                .. conflict.Rows.Select(row => (Func<double[], bool>)(x => Feasibility.Violation(model, row, x) == 0)),
                .. conflict.LowerBounds.Select(v => (Func<double[], bool>)(x => x[v.Index] >= v.Lower)),
                .. conflict.UpperBounds.Select(v => (Func<double[], bool>)(x => x[v.Index] <= v.Upper)),
            ];
            Assert.Equal(conflict.Status == ConflictStatus.Feasible, HasPoint(members));
            Assert.All(members, member => Assert.True(HasPoint([.. members.Where(other => other != member)])));
            conflicts += members.Length > 1 ? 1 : 0;
        });
        Assert.True(conflicts > 10);

        static bool HasPoint(Func<double[], bool>[] members) =>
            Enumeration.Cube(6).Any(x => members.All(holds => holds(x)));
    }

    [Fact]
    public void Crossed_bounds_are_a_conflict_of_their_own()
    {
        var model = new Model();
        (Variable crossed, Variable other) = (model.AddContinuous(3, 2), model.AddInteger(0, 5));
        model.Add(crossed + other <= 9);
        var conflict = Conflict.Find(model);
        Assert.Empty(conflict.Rows);
        Assert.Equal([crossed, crossed], conflict.LowerBounds.Concat(conflict.UpperBounds));
    }
}
