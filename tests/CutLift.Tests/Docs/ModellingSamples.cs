using CutLift.Modeling;
using CutLift.Solving;
using static CutLift.Modeling.Expression;

namespace CutLift.Tests.Docs;

/// <summary>The samples of docs/modelling.md.</summary>
public class ModellingSamples
{
    [Fact]
    public void The_first_model_takes_the_first_two_items()
    {
        var model = new Model();
        Variable[] x = model.AddBinaries(3, "take");
        model.Add(Dot([4, 3, 2], x) + Norm(3 * x[0], 4 * x[1], 2 * x[2]) <= 13, "weight");
        model.Maximize(Dot([5, 6, 2], x));

        SolveResult result = Solver.Solve(model);
        Console.WriteLine($"{result.Status}: {result.Objective}, take1 = {result[x[0]]}"); // Optimal: 11, take1 = 1

        Assert.Equal((SolveStatus.Optimal, 11, 1), (result.Status, result.Objective, result[x[0]]));
    }

    [Fact]
    public void The_chance_constraint_leaves_out_one_of_two_costs_that_rise_together()
    {
        var model = new Model();
        Variable[] x = model.AddBinaries(3);

        double[,] covariance = { { 9, 6, 0 }, { 6, 16, 0 }, { 0, 0, 4 } };
        var costs = NormalCoefficients.Correlated([10, 12, 7], covariance);
        model.Add(costs.SumAtMost(x, 31, probability: 0.95), "budget");

        model.Maximize(Dot([5, 6, 2], x));
        Assert.Equal([0, 1, 1], Solver.Solve(model).Solution!);
    }

    [Fact]
    public void The_best_bad_case_takes_the_two_returns_that_offset_each_other()
    {
        var model = new Model();
        Variable[] x = model.AddBinaries(3);

        double[,] covariance = { { 9, -5, 0 }, { -5, 4, 0 }, { 0, 0, 64 } };
        var returns = NormalCoefficients.Correlated([5, 4, 6], covariance);
        model.Maximize(returns.Quantile(x, probability: 0.05));

        SolveResult result = Solver.Solve(model);
        Assert.Equal([1, 1, 0], result.Solution!);
        Assert.Equal(9 - (1.6448536269514722 * Math.Sqrt(3)), result.Objective!.Value, 1e-9);
    }

    [Fact]
    public void The_open_site_buys_the_smallest_lot_to_take_two_items()
    {
        var model = new Model();
        Variable[] x = model.AddBinaries(3);

        Variable open = model.AddBinary("open"), lot = model.AddSemiContinuous(3, double.PositiveInfinity, "lot");
        model.AddIndicator(open, true, Sum(x) + Norm(3 * x[0], 3 * x[1], 3 * x[2]) <= 4 + lot, "capacity");
        model.AddIndicator(open, false, Sum(x) == 0, "closed");

        model.Maximize(Dot([5, 6, 1], x) - lot - open);
        Assert.Equal([1, 1, 0, 1, 3], Solver.Solve(model).Solution!.Select(value => Math.Round(value, 6)));
    }

    [Fact]
    public void The_recursion_keeps_neighbours_apart()
    {
        var model = new Model();
        Variable[] x = model.AddBinaries(5);

        model.AddRecursion(x, new NoNeighbours(), "spacing");

        model.Maximize(Dot([1, 5, 3, 4, 2], x));
        Assert.Equal([0, 1, 0, 1, 0], Solver.Solve(model).Solution!);
    }

    private sealed class NoNeighbours : IRecursion<bool>
    {
        public bool Start => false; // The state: was the last variable 1?

        public bool TryDecide(bool state, int position, bool value, out bool following)
        {
            following = value;
            return !(state && value);
        }

        public bool Accepts(bool state) => true;
    }
}
