using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;
using static CutLift.Modeling.Expression;

namespace CutLift.Tests.Solving.Tree;

public class BigMTests
{
    private const int Jobs = 4;

    [Theory]
    [InlineData("auto", 100, false)]
    [InlineData("auto", double.PositiveInfinity, false)]
    [InlineData("scip", 100, false)]
    [InlineData("auto", 100, true)]
    public void A_solution_does_not_live_on_what_the_rule_forgives_a_big_m(string method, double latest, bool starts)
    {
        var model = new Model();
        (Variable first, Variable second) = (model.AddContinuous(0, latest), model.AddContinuous(9.5, latest));
        (Variable before, Variable other) = (model.AddBinary(), model.AddBinary());
        model.Add(first + 10 <= second + (1e6 * (1 - before)));
        model.Add(second + 10 <= first + (1e6 * before));
        Variable risk = model.AddContinuous(0, 100);
        model.Add(Norm(2 * before, 3 * other) <= risk);
        model.Minimize(first + second - (5 * before) + risk);
        double[] overlapping = [0, 9.5, 1, 0, 2];
        Assert.Empty(Checker.Check(model, overlapping));
        var options = new SolveOptions { Method = method, Start = starts ? overlapping : null };
        Assert.Equal(7, Solver.Solve(model, options).Objective!.Value, 1e-5);
    }

    [Theory]
    [InlineData("auto", 1e6, double.PositiveInfinity)]
    [InlineData("auto", 1e5, 1e3)]
    [InlineData("scip", 1e6, double.PositiveInfinity)]
    public void The_size_of_a_big_m_does_not_change_the_optimum(string method, double bigM, double latest) =>
        Seeded.ForAll(15, random =>
        {
            int seed = random.Next();
            double expected = Solver.Solve(Schedule(new Random(seed), 300, 200)).Objective!.Value;
            SolveResult result = Solver.Solve(Schedule(new Random(seed), bigM, latest), new() { Method = method });
            Assert.Equal(SolveStatus.Optimal, result.Status);
            Assert.Equal(expected, result.Objective!.Value, 1e-5 * (1 + expected));
        });

    [Fact]
    public void A_big_m_beyond_the_tolerances_gives_the_optimum_or_names_the_trouble() => Seeded.ForAll(20, random =>
    {
        int seed = random.Next();
        double expected = Solver.Solve(Schedule(new Random(seed), 300, 200)).Objective!.Value;
        try
        {
            SolveResult result = Solver.Solve(Schedule(new Random(seed), 1e8, double.PositiveInfinity));
            Assert.Equal(expected, result.Objective!.Value, 1e-5 * (1 + expected));
        }
        catch (SolverException trouble)
        {
            Assert.StartsWith("Numerical trouble", trouble.Message, StringComparison.Ordinal);
        }
    });

    [Fact]
    public void A_leaf_that_cannot_be_proved_hands_the_model_on()
    {
        bool wasHandedOn = false;
        var log = new Relay(progress => wasHandedOn |= progress.Note == new LeafTroubleException().Message);
        Seeded.ForAll(20, random =>
        {
            int seed = random.Next();
            double expected = Solver.Solve(Schedule(new Random(seed), 300, 200)).Objective!.Value;
            SolveResult result = Solver.Solve(Schedule(new Random(seed), 1e6, 1e7), progress: log);
            Assert.Equal(SolveStatus.Optimal, result.Status);
            Assert.Equal(expected, result.Objective!.Value, 1e-5 * (1 + expected));
        });
        Assert.True(wasHandedOn);
    }

    [Fact]
    public void Lot_sizing_is_hard_for_its_linear_rows_however_little_of_a_setup_the_lp_pays()
    {
        var (model, random) = (new Model(), new Random(1));
        Variable[] setups = model.AddBinaries(60);
        Variable risk = model.AddContinuous(0, 1e6);
        (Expression stock, Expression cost) = (0, risk);
        foreach (Variable setup in setups)
        {
            (Variable made, Variable left) = (model.AddContinuous(0, 1e6), model.AddContinuous(0, 1e6));
            model.Add(stock + made - left == random.Next(10, 60));
            model.Add(made <= 1e6 * setup);
            cost += (random.Next(50, 200) * setup) + (random.Next(1, 4) * made) + left;
            stock = left;
        }

        model.Add(Norm(setups) <= risk);
        model.Minimize(cost);
        using var context = new SolveContext(new SolveOptions { NodeLimit = 20_000 }, null, default);
        using var search = new TreeSearch(model, context);
        search.Run([Part.Whole], pauseWhen: null);
        Assert.True(search.HasGivenUp);
    }

    /// <summary>Weighted tardiness on one machine, with a binary for the order of each pair, and a risk term.</summary>
    private static Model Schedule(Random random, double bigM, double latest)
    {
        var model = new Model();
        double[] lengths = [.. Enumerable.Range(0, Jobs).Select(_ => Draw(1, 20))];
        Variable[] starts = [.. lengths.Select(_ => model.AddContinuous(Draw(0, 10), latest))];
        Variable risk = model.AddContinuous(0, latest);
        (List<Expression> costs, List<Expression> deviations) = ([risk], []);
        for (int i = 0; i < Jobs; i++)
        {
            Variable late = model.AddContinuous(0, latest);
            model.Add(starts[i] + lengths[i] - late <= Draw(10, 40));
            costs.Add(Draw(1, 5) * late);
            for (int j = 0; j < i; j++)
            {
                Variable before = model.AddBinary();
                model.Add(starts[i] + lengths[i] <= starts[j] + (bigM * (1 - before)));
                model.Add(starts[j] + lengths[j] <= starts[i] + (bigM * before));
                deviations.Add(Draw(1, 6) * before);
            }
        }

        model.Add(Norm([.. deviations]) <= risk);
        model.Minimize(Sum(costs));
        return model;

        double Draw(int least, int most) => random.Next(100 * least, 100 * most) / 100.0;
    }
}
