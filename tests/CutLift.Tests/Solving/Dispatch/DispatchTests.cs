using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Dispatch;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;
using static CutLift.Modeling.Expression;

namespace CutLift.Tests.Solving.Dispatch;

public class DispatchTests
{
    private readonly List<string> notes = [];

    [Theory]
    [InlineData("nothing", "our own search")]
    [InlineData("many rows", "our own search")]
    [InlineData("many columns", "our own search")]
    [InlineData("columns of each kind", "our own search")]
    [InlineData("products", "our own search")]
    [InlineData("continuous under the root", "inside SCIP, since row 'odd'")]
    [InlineData("product of integers", "inside SCIP, since the objective")]
    public void The_log_names_the_route_and_size_alone_does_not_change_it(string added, string route)
    {
        Model model = new InstanceGenerator(InstanceFamily.Knapsack, 25, 3, 3, 0.5).Draw(1);
        Variable[] x = [.. model.Variables];
        switch (added)
        {
            case "many rows":
                Enumerable.Range(0, 300).ToList().ForEach(i => model.Add(x[i % 25] + x[i / 25] + x[(i * 7) % 25] <= 3));
                break;
            case "many columns":
                model.Add(Sum(model.AddBinaries(2000)) <= 5);
                break;
            case "columns of each kind":
                (Variable whole, Variable real) =
                    (model.AddInteger(0, double.PositiveInfinity), model.AddContinuous(0, 1e9));
                model.Add(Sum(x) <= (4 * whole) + real);
                model.Maximize((3 * Sum(x)) - (5 * whole) - (2 * real));
                break;
            case "products":
                model.Maximize(Sum(x) + (3 * x[0] * x[1]));
                break;
            case "continuous under the root":
                model.Add(Norm(x[0], model.AddContinuous(0.5, 2)) <= 2, "odd");
                break;
            case "product of integers":
                model.Maximize(Sum(x) + (model.AddInteger(0, 3) * x[0]));
                break;
        }

        Assert.Equal(SolveStatus.Optimal, Solve(model, new SolveOptions()).Status);
        Assert.StartsWith(
            $"Route: {route}", Assert.Single(notes, note => note.StartsWith("Route", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_model_that_is_hard_for_its_linear_rows_is_handed_to_scip()
    {
        // Groups of which one may be chosen, written as pairs: SCIP finds the cliques at once.
        const int Groups = 25, Size = 7;
        Model model = RandomModels.Binaries(Groups * Size);
        Variable[] x = [.. model.Variables];
        foreach (Variable[] group in x.Chunk(Size))
        {
            group.SelectMany((a, i) => group.Take(i).Select(b => a + b <= 1)).ToList().ForEach(pair => model.Add(pair));
        }

        model.Add(Sum(x) + Norm(x) <= 120);
        model.Maximize(Sum(x.Select(item => (100 + (item.Index % Size)) * item)));
        SolveResult result = Solve(model, new SolveOptions());
        Assert.Equal((SolveStatus.Optimal, Groups * (99 + Size)), (result.Status, result.Objective));
        Assert.Contains("Route: inside SCIP, since its linear rows are too hard for our own search.", notes);
    }

    [Theory]
    [InlineData("auto", new double[] { 1, 0, 0, 1, 0, 0, 0 }, "completed", new double[] { 1, 0, 0, 1, 0, 0, 5 })]
    [InlineData("scip", new double[] { 1, 0, 0, 1, 0, 0, 0 }, "completed", new double[] { 1, 0, 0, 1, 0, 0, 5 })]
    [InlineData("auto", new double[] { 0, 1, 0, 0, 0, 0, 0 }, "completed", new double[] { 0, 1, 0, 0, 0, 1, 7 })]
    [InlineData("auto", new double[] { 1, 0, 1, 0, 1, 0, 0 }, "repaired", null)]
    public void A_start_that_is_infeasible_is_completed_or_repaired(
        string method, double[] start, string verb, double[]? expected)
    {
        var model = new Model();
        Variable[] x = model.AddBinaries(6);
        Variable risk = model.AddContinuous(0, 100);
        model.Add(x[0] + x[1] + x[2] == 1);
        model.Add(x[3] + x[4] + x[5] == 1);
        model.Add(Norm(3 * x[0], 7 * x[1], x[2], 4 * x[3], x[4]) <= risk);
        model.Minimize(risk + x[3] + x[4]);
        using var context = new SolveContext(new SolveOptions(), new Relay(Note), default);
        IModelMap searched = Preparation.Of(model, Methods.Find(method)!, context);
        double[] made = searched.Restore(StartRepair.Run(model, searched, start, context)!);
        Assert.Empty(Checker.Check(model, made));
        Assert.Contains(notes, note => note.StartsWith($"The start is {verb}", StringComparison.Ordinal));
        Assert.Equal(expected ?? [made[0], 0, 1 - made[0], 0, 1, 0, made[6]], made, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    private SolveResult Solve(Model model, SolveOptions options) => Solver.Solve(model, options, new Relay(Note));

    private void Note(SolveProgress progress) => notes.AddRange(progress.Note is null ? [] : [progress.Note]);
}
