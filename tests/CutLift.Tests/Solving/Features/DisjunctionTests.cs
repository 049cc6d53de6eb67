using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Resuming;
using CutLift.Solving.State;
using CutLift.Solving.Strengthening;
using static CutLift.Modeling.Expression;

namespace CutLift.Tests.Solving.Features;

public class DisjunctionTests
{
    private static readonly string[] Methods = ["auto", "scip", "flow+lift"];

    [Fact]
    public void Every_method_agrees_with_enumeration_on_integers() => Seeded.ForAll(25, random =>
    {
        Model model = OverIntegers(random);
        double? optimum = Enumeration.Optimum(model);
        double[]? best = Enumeration.FeasiblePoints(model).MaxBy(point => Checker.ObjectiveValue(model, point));
        foreach (string method in Methods)
        {
            var options = new SolveOptions { Method = method, DebugSolution = best, Threads = random.Next(1, 3) };
            AssertAnswer(optimum, Solver.Solve(model, options));
        }
    });

    [Fact]
    public void Every_method_agrees_with_trying_each_choice_on_free_variables() => Seeded.ForAll(12, random =>
    {
        var problem = new DisjunctiveProblem(random.Next());
        double? optimum = problem.Optimum();
        Model model = problem.InUnits(Math.Pow(1000, random.Next(-1, 2)));
        Assert.All(Methods, method => AssertAnswer(optimum, Solver.Solve(model, new() { Method = method })));
    });

    [Theory]
    [InlineData("lp")]
    [InlineData("mps")]
    public void A_written_file_keeps_the_optimum(string format) => Seeded.ForAll(8, random =>
    {
        using var folder = new ScratchFolder();
        Model model = OverIntegers(random);
        ModelFile.Write(model, folder.PathOf($"m.{format}"));
        AssertAnswer(Enumeration.Optimum(model), Solver.Solve(ModelFile.Read(folder.PathOf($"m.{format}"))));
    });

    [Fact]
    public void A_work_folder_that_one_method_began_is_ended_by_another() => Seeded.ForAll(6, random =>
    {
        using var folder = new ScratchFolder();
        Model model = OverIntegers(random);
        var options = new SolveOptions { Work = new WorkOptions(folder.Root) { Parts = 3 } };
        Solver.Solve(model, options with { NodeLimit = 1 });
        AssertAnswer(Enumeration.Optimum(model), Solver.Solve(model, options with { Method = "scip" }));
        Assert.Equal(0, Solver.Solve(model, options).Nodes);
    });

    [Fact]
    public void Strengthening_keeps_the_feasible_points() => Seeded.ForAll(8, random =>
    {
        Model model = OverIntegers(random);
        List<double[]> before = [.. Enumeration.FeasiblePoints(model)];
        Strengthener.AddCuts(model, new SolveOptions(), default);
        Assert.Equal(before, Enumeration.FeasiblePoints(model));
    });

    [Theory]
    [InlineData(10)]
    [InlineData(double.PositiveInfinity)]
    public void A_cone_and_a_switched_one_keep_their_diagrams(double most)
    {
        var model = new Model();
        Variable[] x = model.AddBinaries(4);
        Variable open = model.AddBinary(), lot = model.AddSemiContinuous(3, most);
        model.Add(Sum(x) + Norm(x.Select(each => 2 * each)) <= 6.5);
        model.AddIndicator(open, true, Sum(x) + Norm(x.Select(each => 3 * each)) <= 6.5);
        model.Add(lot >= x[0] + x[1]);
        model.Maximize(Dot([9, 8, 2, 1], x) + (5 * open) - lot);
        SolveResult result = Solver.Solve(model);
        Assert.Equal((SolveStatus.Optimal, 2), (result.Status, result.Statistics.DiagramRows));
        Assert.Equal(19, result.Objective!.Value, 1e-6);
    }

    [Theory]
    [InlineData(true, double.PositiveInfinity)]
    [InlineData(false, 7)]
    public void A_ray_counts_only_where_a_solution_can_take_it(bool mayBeOff, double optimum)
    {
        var model = new Model();
        Variable on = model.AddBinary(), x = model.AddContinuous(0, double.PositiveInfinity);
        Variable y = model.AddContinuous(0, double.PositiveInfinity);
        model.AddIndicator(on, true, x <= 7);
        model.AddIndicator(on, false, y <= (mayBeOff ? 3 : 1));
        model.Add(y >= 2);
        model.Maximize(x);
        Assert.All(Methods, method => AssertAnswer(optimum, Solver.Solve(model, new() { Method = method })));
    }

    [Fact]
    public void The_checker_names_what_is_broken_and_by_how_much()
    {
        var model = new Model();
        Variable z = model.AddBinary("z"), lot = model.AddSemiContinuous(4, 9, "lot");
        Variable y = model.AddContinuous(-9, 9, "y");
        model.AddSos1([lot, y], "one");
        model.AddSos2([lot, z, y], "two");
        model.AddIndicator(z, false, y >= 1, "when");
        Assert.Equal(["lot 1", "one 2", "two 2", "when 3"], Broken(0, 3, -2));
        Assert.Equal(["lot 1"], Broken(1, 10, 0));
        Assert.Empty(Broken(1, 1e-7, -5));

        IEnumerable<string> Broken(params double[] point) =>
            Checker.Check(model, point).Select(each => FormattableString.Invariant($"{each.Name} {each.Amount}"));
    }

    [Fact]
    public void Misuse_is_refused_and_leaves_the_model_as_it_was()
    {
        var model = new Model();
        Variable z = model.AddBinary(), y = model.AddContinuous(0, 1), stranger = new Model().AddBinary();
        (string Cause, Action Misuse)[] all =
        [
            ("is not binary", () => model.AddIndicator(y, true, z <= 0)),
            ("linear or a cone", () => model.AddIndicator(z, true, y * y <= 1)),
            ("another model", () => model.AddIndicator(stranger, true, y <= 0)),
            ("another model", () => model.AddSos2([y, stranger])),
            ("listed twice", () => model.AddSos1([y, z, y])),
            ("no range", () => model.AddSemiInteger(double.NaN, 3)),
        ];
        Assert.All(all, each => Assert.Contains(
            each.Cause, Assert.Throws<ArgumentException>(each.Misuse).Message, StringComparison.Ordinal));
        Assert.Equal((2, 0), (model.Variables.Count, model.Rows.Count));
    }

    [Fact]
    public void Each_detail_enters_the_hash()
    {
        Action<Model, Variable[]>[] details =
        [
            (model, x) => model.AddSos1(x),
            (model, x) => model.AddSos2(x),
            (model, x) => model.AddSos2([x[1], x[0], x[2]]),
            (model, x) => model.Add(x[1] <= 0),
            (model, x) => model.AddIndicator(x[0], true, x[1] <= 0),
            (model, x) => model.AddIndicator(x[0], false, x[1] <= 0),
            (model, x) => model.AddIndicator(x[2], true, x[1] <= 0),
            (model, _) => model.AddContinuous(0, 5),
            (model, _) => model.AddSemiContinuous(1, 5),
            (model, _) => model.AddSemiContinuous(2, 5),
        ];
        Assert.Distinct(Array.ConvertAll(details, add =>
        {
            var model = new Model();
            add(model, model.AddBinaries(3));
            return ModelHash.Of(model);
        }));
    }

    private static void AssertAnswer(double? optimum, SolveResult result)
    {
        Assert.Equal(
            optimum switch
            {
                null => SolveStatus.Infeasible,
                double.PositiveInfinity => SolveStatus.Unbounded,
                _ => SolveStatus.Optimal,
            },
            result.Status);
        if (result.Status == SolveStatus.Optimal)
        {
            Assert.Equal(optimum!.Value, result.Objective!.Value, 1e-5 * Math.Max(1, Math.Abs(optimum.Value)));
        }
    }

    private static Model OverIntegers(Random random)
    {
        var model = new Model();
        Variable[] z = model.AddBinaries(5);
        Variable lot = random.Next(3) == 0 ? model.AddSemiInteger(-4, -2) : model.AddSemiInteger(2, 4);
        Variable[] all = [.. z, lot, model.AddInteger(-2, 2), model.AddInteger(0, 2)];
        double unit = random.Next(2) == 0 ? 1 : 0.37;
        model.Add(Linear(z) + Norm(z.Select(each => random.Next(5) * each)) <= random.Next(4, 14));
        model.AddSos1(Some(3));
        model.AddSos2(Some(4));
        for (int k = 0; k < 3; k++)
        {
            Variable[] over = random.Next(2) == 0 ? z : all;
            model.AddIndicator(z[random.Next(5)], random.Next(2) == 0, random.Next(5) switch
            {
                0 => Linear(Some(2)) == unit * random.Next(3),
                1 => Linear(over) >= random.Next(-4, 6),
                2 => Norm(Linear(over), Linear(over)) + Norm(Linear(z) - 1) <= random.Next(3, 12) + 0.01,
                _ => Linear(over) + Norm(Linear(over), Linear(over) - 2) <= random.Next(2, 12),
            });
        }

        model.Maximize(Dot(all.Select(_ => random.Next(-3, 10)), all));
        return model;

        Expression Linear(Variable[] over) => Dot(over.Select(_ => unit * random.Next(-2, 5)), over);

        Variable[] Some(int count) => [.. all.OrderBy(_ => random.Next()).Take(count)];
    }
}
