using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Presolve;
using static CutLift.Modeling.Expression;

namespace CutLift.Tests.Solving.Numerics;

public class ScalingTests
{
    [Fact]
    public void A_model_over_integers_is_left_as_it_is() => Seeded.ForAll(20, random =>
    {
        Model model = RandomModels.Model(random, 8);
        Assert.Same(model, Scaling.Of(model).Model);
    });

    [Fact]
    public void A_big_M_a_generous_bound_and_a_penalty_leave_an_ordinary_model_as_it_is()
    {
        Model model = Supply(1);
        Assert.Same(model, Scaling.Of(model).Model);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-4)]
    [InlineData(1e9)]
    public void The_unit_of_a_variable_follows_its_rows_and_not_its_big_M(double unit)
    {
        Assert.InRange(Scaling.Of(Supply(unit)).Units![1], unit, 1000 * unit);
        Assert.Equal(7 + (2 * 30), Solver.Solve(Supply(unit)).Objective!.Value, 1e-6);
    }

    [Fact]
    public void A_point_keeps_its_value_and_is_feasible_wherever_the_scaled_one_is() => Seeded.ForAll(40, random =>
    {
        Model model = MixedTrial.Draw(random).Spelling.Model;
        var scaling = Scaling.Of(model);
        double[] best = scaling.Project(Solver.Solve(model).Solution ?? new double[model.Variables.Count]);
        for (double noise = 1e-3; noise > 1e-16; noise /= 3)
        {
            double[] point = [.. model.Variables.Select(
                variable => best[variable.Index] + (variable.IsIntegral ? 0 : noise * random.Next(-1, 2)))];
            double[] given = scaling.Restore(point);
            Assert.Equal(model.Objective.ValueAt(given), scaling.Model.Objective.ValueAt(point));
            Assert.All(model.Rows.Zip(scaling.Model.Rows), rows => Assert.True(
                Feasibility.Violation(scaling.Model, rows.Second, point) > 0
                || Feasibility.Violation(model, rows.First, given) == 0));
        }
    });

    [Fact]
    public void A_polish_works_out_helpers_and_heads_from_the_integers()
    {
        var model = new Model();
        Variable[] x = model.AddBinaries(2);
        Variable helper = model.AddContinuous(-9, 9), head = model.AddContinuous(0, 99);
        Variable overtime = model.AddContinuous(0, 99);
        model.Add(helper - (3 * x[0]) == 0);
        model.Add(Norm(helper, 4 * x[1]) <= head);
        model.Add(x[0] + head <= 2 + overtime);
        model.Minimize(overtime);
        double[] point = [1, 1, 2.9, 4.9, 17];
        new Polish(model).Apply(point);
        Assert.Equal([1, 1, 3, 5, 4], point);
    }

    /// <summary>A demand of 30, met by a plant that costs 7 to open and 2 a piece, or else at a penalty.</summary>
    private static Model Supply(double unit)
    {
        var model = new Model();
        Variable open = model.AddBinary();
        Variable made = model.AddContinuous(0, 1e9 * unit), missed = model.AddContinuous(0, double.PositiveInfinity);
        model.Add(made <= 1e5 * unit * open);
        model.Add(made + missed >= 30 * unit);
        model.Minimize((7 * open) + (2 / unit * made) + (1e6 / unit * missed));
        return model;
    }
}
