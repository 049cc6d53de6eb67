using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Resuming;
using CutLift.Solving.State;
using CutLift.Solving.Strengthening;
using static CutLift.Modeling.Expression;

namespace CutLift.Tests.Solving.Features;

public class RiskObjectiveTests
{
    private const int Size = 7;

    [Theory]
    [InlineData("auto", 40)]
    [InlineData("scip", 6)]
    [InlineData("flow+lift", 4)]
    public void Norms_in_the_objective_and_sums_of_them_in_a_row_give_the_optimum(string method, int cases) =>
        Seeded.ForAll(cases, random =>
        {
            Model model = Draw(random);
            double[][] points = [.. Enumeration.FeasiblePoints(model)];
            double optimum = Enumeration.Optimum(model)!.Value;
            SolveResult result = Solver.Solve(model, new SolveOptions
            {
                Method = method,
                Start = points[random.Next(points.Length)],
                DebugSolution = points.First(point => Checker.ObjectiveValue(model, point) == optimum),
            });
            Assert.Equal((SolveStatus.Optimal, Size), (result.Status, result.Solution!.Count));
            Assert.Equal(optimum, result.Objective!.Value, 1e-6);
            Assert.Equal((Size, 1), (model.Variables.Count, model.Rows.Count));
        });

    [Fact]
    public void The_checker_adds_up_the_norms()
    {
        var model = new Model();
        Variable[] x = model.AddBinaries(2);
        Expression risk = Norm(3 * x[0], 4 * x[1]) + (2 * Norm(x[0] - 7));
        model.Add(16 >= risk, "risk");
        model.Maximize(x[0] - risk);
        Assert.Equal(-16, Checker.ObjectiveValue(model, [1, 1]));
        Violation broken = Assert.Single(Checker.Check(model, [1, 1]));
        Assert.Equal(("risk", 1), (broken.Name, broken.Amount));
        Assert.Empty(Checker.Check(model, [1, 0]));
    }

    [Theory]
    [InlineData("lp")]
    [InlineData("mps")]
    [InlineData("cbf")]
    public void A_written_file_keeps_the_optimum(string format) => Seeded.ForAll(5, random =>
    {
        Model model = Draw(random);
        Assert.Equal(Enumeration.Optimum(model)!.Value, Solver.Solve(Reread(model, format)).Objective!.Value, 1e-4);
    });

    [Fact]
    public void A_work_folder_resumes_and_tells_the_norms_apart()
    {
        using var folder = new ScratchFolder();
        Model model = Draw(new Random(1));
        var options = new SolveOptions { Work = new WorkOptions(folder.Root) };
        Assert.Equal(Enumeration.Optimum(model)!.Value, Solver.Solve(model, options).Objective!.Value, 1e-6);
        SolveResult again = Solver.Solve(model, options);
        Assert.Equal((SolveStatus.Optimal, 0), (again.Status, again.Nodes));

        Variable x = model.Variables[0];
        Expression[] objectives = [x, x + Norm(x), x + (2 * Norm(x)), x + Norm(x - 1), x + Norm(x) + Norm(x)];
        Assert.Distinct(objectives.Select(objective =>
        {
            model.Minimize(objective);
            return ModelHash.Of(model);
        }).ToList());
    }

    [Theory]
    [InlineData("lp")]
    [InlineData("cbf")]
    public void Cuts_on_a_head_move_the_bound_and_keep_every_feasible_point(string format)
    {
        int moved = 0;
        Seeded.ForAll(6, random =>
        {
            var model = new Model();
            Variable[] x = model.AddBinaries(Size);
            Variable head = model.AddContinuous(0, double.PositiveInfinity, "head");
            int[] deviations = [.. x.Select(_ => random.Next(5, 30))];
            model.Add(Norm(x.Select((each, i) => deviations[i] * each)) <= head);
            model.Add(Sum(x) == 3);
            model.Maximize(Dot(x.Select(_ => random.Next(10)), x) - (2 * head));
            Model file = Reread(model, format);
            int rows = file.Rows.Count;
            Strengthened done = Strengthener.AddCuts(file, new SolveOptions(), default);
            moved += done.Cuts > 0 && done.BoundAfter < done.BoundBefore - 1 ? 1 : 0;
            foreach (double[] point in Enumeration.Cube(Size).Where(point => point.Sum() == 3))
            {
                double[] y = [.. point.Select((value, i) => deviations[i] * value)];
                double norm = Math.Sqrt(y.Sum(value => value * value));
                foreach (double t in new[] { norm, norm + 100 })
                {
                    double[] whole = format == "lp" ? [.. point, t, .. y, t] : [.. point, t];
                    Assert.Empty(Checker.Check(file, whole));
                }
            }

            Assert.Equal(rows + done.Cuts, file.Rows.Count);
        });
        Assert.True(moved >= 5);
    }

    private static Model Reread(Model model, string format)
    {
        using var folder = new ScratchFolder();
        ModelFile.Write(model, folder.PathOf($"model.{format}"));
        return ModelFile.Read(folder.PathOf($"model.{format}"));
    }

    private static Model Draw(Random random)
    {
        var model = new Model();
        Variable[] x = model.AddBinaries(Size);
        model.Add(Linear(0, 6) + Risk() + (1.5 * Risk()) <= random.Next(30, 45));
        Expression gain = Linear(0, 12) - (1.645 * Risk()) - (random.Next(2) * Risk()) + 3;
        if (random.Next(2) == 0)
        {
            model.Maximize(gain);
        }
        else
        {
            model.Minimize(-gain);
        }

        return model;

        Expression Linear(int least, int most) => Dot(x.Select(_ => random.Next(least, most)), x);

        Expression Risk() => random.Next(2) == 0
            ? Norm(x.Select(each => random.Next(8) * each))
            : Norm(Linear(-3, 5) - 1, Linear(-3, 5), Linear(0, 3));
    }
}
