using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Strengthening;

namespace CutLift.Tests.Solving;

public class StrengthenTests
{
    [Fact]
    public void Strengthening_keeps_the_feasible_set()
    {
        int cuts = 0;
        Seeded.ForAll(60, random =>
        {
            Model model = RandomModels.Model(random, 8);
            List<double[]> before = [.. Enumeration.FeasiblePoints(model)];
            cuts += Strengthener.AddCuts(model, new SolveOptions(), default).Cuts;
            Assert.Equal(before, Enumeration.FeasiblePoints(model));
        });
        Assert.True(cuts > 30);
    }

    [Fact]
    public void Cuts_found_behind_helper_variables_keep_every_feasible_point_of_the_file()
    {
        int cuts = 0;
        Seeded.ForAll(48, random =>
        {
            Role[] roles = Enum.GetValues<Role>();
            var hidden = new HiddenCone(random, roles[random.Next(roles.Length)], Numbers.SmallIntegers);
            bool IsFeasible(double[] point) => Checker.Check(hidden.Model, point).Count == 0;
            List<double[]> before =
                [.. Enumeration.Cube(HiddenCone.Binaries).SelectMany(hidden.Completions).Where(IsFeasible)];
            cuts += Strengthener.AddCuts(hidden.Model, new SolveOptions(), default).Cuts;
            Assert.All(before, point => Assert.True(IsFeasible(point)));
        });
        Assert.True(cuts > 5);
    }

    [Fact]
    public void With_no_time_no_cut_is_added()
    {
        Model model = new InstanceGenerator(InstanceFamily.Knapsack, 12, 2, 3, 0.5).Draw(1);
        var options = new SolveOptions { TimeLimit = TimeSpan.Zero };
        Assert.Equal(new Strengthened(0, null, null), Strengthener.AddCuts(model, options, default));
        Assert.Equal(2, model.Rows.Count);
    }

    [Fact]
    public void The_added_cuts_are_whole_and_carry_the_bound_that_is_reported()
    {
        Model model = new InstanceGenerator(InstanceFamily.Knapsack, 40, 8, 3, 0.5).Draw(1);
        Strengthened first = Strengthener.AddCuts(model, new SolveOptions(), default);
        Assert.All(model.Rows.OfType<LinearRow>(), cut => Assert.Equal(0, Feasibility.Allowance(cut, cut.Upper)));
        Strengthened second = Strengthener.AddCuts(model, new SolveOptions(), default);
        Assert.True(first.BoundAfter < 0.995 * first.BoundBefore);
        Assert.Equal(first.BoundAfter!.Value, second.BoundBefore!.Value, 1e-3 * first.BoundAfter.Value);
    }
}
