using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Searches.InScip;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving.Numerics;

/// <summary>SCIP solves independent blocks in copies of the problem, which must hold our rows too.</summary>
public class ScipCopyTests
{
    private const int Block = 8;

    [Theory]
    [InlineData("auto inside SCIP")]
    [InlineData("scip")]
    public void Independent_blocks_have_the_sum_of_their_optima(string route) => Seeded.ForAll(40, random =>
    {
        Model[] blocks = [.. Enumerable.Range(0, 4).Select(_ => SolvableBlock(random))];
        Model model = RandomModels.Binaries(Block * blocks.Length);
        List<Term> costs = [];
        foreach ((int at, Model block) in blocks.Index())
        {
            foreach (Row row in block.Rows)
            {
                Row moved = row.Renumber(j => j + (at * Block));
                moved.Name = "";
                model.AddRow(moved);
            }

            costs.AddRange(block.Objective.Terms.Select(term => term with { Variable = term.Variable + (at * Block) }));
        }

        model.Objective = new Objective(ObjectiveSense.Maximize, costs);
        Assert.Equal(blocks.Sum(Enumeration.Optimum), Solver.Solve(model, Routes.Options(route)).Objective);
    });

    [Fact]
    public void Independent_knapsacks_are_solved_apart_in_fewer_nodes_than_there_are_knapsacks()
    {
        var random = new Random(1);
        var model = new Model();
        Expression profit = 0 * model.AddBinary();
        for (int knapsack = 0; knapsack < 25; knapsack++)
        {
            Variable[] x = model.AddBinaries(12);
            for (int row = 0; row < 3; row++)
            {
                model.Add(x.Aggregate(0 * x[0], (sum, item) => sum + (random.Next(10, 100) / 3.0 * item)) <= 100);
            }

            profit = x.Aggregate(profit, (sum, item) => sum + (random.Next(50, 100) * item));
        }

        model.Maximize(profit);
        SolveResult result = Solver.Solve(model, new() { Method = "scip", NodeLimit = 2000 });
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.InRange(result.Nodes, 0, 24);
    }

    [Theory]
    [InlineData(2, 4, 4.0)]
    [InlineData(6, 20, 9.0)]
    [InlineData(10, 20, null)]
    public void A_part_holds_an_integer_to_its_range(double lower, double upper, double? optimum)
    {
        var model = new Model();
        model.Maximize(model.AddInteger(0, 9));
        using var context = new SolveContext(new SolveOptions(), null, default)
        {
            Part = Part.Whole with { Ranges = [new IntegerRange(0, lower, upper)] },
        };
        Assert.Equal(optimum, ScipSearch.Run(model, context, RowPlan.EngineFirst(model), _ => { }).Solution?[0]);
    }

    private static Model SolvableBlock(Random random)
    {
        Model model = RandomModels.Binaries(Block);
        model.AddRow(RandomModels.Cone(random, Block, random.Next(2) == 0, RandomModels.AnyNumbers(random)));
        model.AddRow(RandomModels.Linear(random, Block, RandomModels.AnyNumbers(random)));
        model.Objective =
            new Objective(ObjectiveSense.Maximize, RandomModels.Terms(random, Block, 1, Numbers.SmallIntegers));
        return Enumeration.Optimum(model) is null ? SolvableBlock(random) : model;
    }
}
