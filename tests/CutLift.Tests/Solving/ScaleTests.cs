using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Searches.InScip;
using CutLift.Solving.Splitting;
using CutLift.Solving.State;
using static CutLift.Modeling.Expression;

namespace CutLift.Tests.Solving;

/// <summary>Models on which SCIP, left to itself, gives a wrong status or optimum.</summary>
public sealed class ScaleTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("auto")]
    [InlineData("scip")]
    public void A_huge_cone_behind_helpers_is_kept_from_scip(string method)
    {
        Model model = Read("""
            Maximize
             3 a + 4 b + 5 c
            Subject To
             - 1 y1 + 4000000000000.5 a = 0
             - 1 y2 + 0.0002 b + 3000000000000 c = 0
             t + 0.1 b = 5000000100000
             [ y1 ^2 + y2 ^2 - t ^2 ] <= 0
            Binaries
             a b c
            End
            """);
        SolveResult result = Solver.Solve(model, new SolveOptions { Method = method });
        Assert.Equal((SolveStatus.Optimal, 12), (result.Status, result.Objective));
    }

    [Fact]
    public void A_square_past_the_infinity_of_scip_is_scaled_into_its_range()
    {
        Model model = Read("Maximize\n t\nSubject To\n y = 4e12\n big: t = 4e12\n [ y ^2 - t ^2 ] <= 0\nEnd\n");
        SolveResult result = Solver.Solve(model);
        Assert.Equal((SolveStatus.Optimal, 4e12), (result.Status, result.Objective));
    }

    [Fact]
    public void A_row_that_is_uneven_in_any_units_is_proved_twice()
    {
        Model model = Read("Minimize\n 7 a + y + 9 z\nSubject To\n y - 1e9 a <= 0\n y + z >= 3\nBinaries\n a\nEnd\n");
        var notes = new List<string?>();
        SolveResult result = Solver.Solve(model, null, new Relay(progress => notes.Add(progress.Note)));
        Assert.Equal((SolveStatus.Optimal, 10), (result.Status, result.Objective));
        Assert.Contains(notes, note => note?.Contains("two searches", StringComparison.Ordinal) == true);
    }

    [Theory]
    [InlineData(SolveStatus.Optimal)]
    [InlineData(SolveStatus.Infeasible)]
    public void A_proof_that_a_second_search_beats_is_a_failure(SolveStatus claim)
    {
        var model = new Model();
        model.Maximize(model.AddBinary());
        var first = new SearchOutcome(claim, claim == SolveStatus.Optimal ? [0] : null);
        Assert.Throws<SolverException>(() => SecondProof.Run(model, first, null, _ => new(SolveStatus.Optimal, [1])));
    }

    [Fact]
    public void A_square_past_the_infinity_of_scip_in_any_units_is_refused_there()
    {
        Model model = Read("""
            Maximize
             y + a
            Subject To
             y - 4e12 a + 4e12 b = 0
             [ y ^2 ] <= 1
            Binaries
             a b
            End
            """);
        var plain = new SolveOptions { Method = "scip" };
        SolverException refusal = Assert.Throws<SolverException>(() => Solver.Solve(model, plain));
        Assert.Contains("Rescale", refusal.Message, StringComparison.Ordinal);
        Assert.Equal(1, Solver.Solve(model).Objective);
    }

    [Fact]
    public void A_point_with_no_slack_survives_the_propagation_of_scip()
    {
        var model = new Model();
        Variable[] x = model.AddBinaries(5);
        model.Add((-4 * x[0]) + x[1] - x[2] + (6 * x[3]) + (9 * x[4]) + Norm(9 * x[0], x[2], 2 * x[4]) <= 1);
        model.Add((-0.2 * x[0]) + (1.1e7 * x[2]) + (9e6 * x[3]) + (3e7 * x[4]) >= 10999999.8);
        model.Minimize((21 * x[0]) - (7 * x[1]) + (13 * x[2]) - (8 * x[3]) - (3 * x[4]) + 1);
        Assert.Equal(7, Solver.Solve(model, new SolveOptions { Method = "cover" }).Objective);
    }

    [Fact]
    public void A_small_cost_beside_a_huge_one_is_not_lost()
    {
        var model = new Model();
        (Variable x, Variable one) = (model.AddBinary(), model.AddInteger(1, 1));
        model.Add(Norm(11 * x, 4 * one) <= 11);
        model.Minimize((6e10 * x) + (0.6 * one));
        Assert.Equal(0.6, Solver.Solve(model, new SolveOptions { Method = "flow" }).Objective);
    }

    [Fact]
    public void A_norm_whose_square_is_tiny_still_holds()
    {
        var model = new Model();
        Variable t = model.AddContinuous(0, double.PositiveInfinity);
        model.Add(3 * t <= 3 * 2e-5);
        model.AddRow(new ConeRow(null, [new(t.Index, -1)], 1, [new NormEntry([], -2e-5)], 0));
        Assert.Equal(SolveStatus.Optimal, Solver.Solve(model).Status);
    }

    private Model Read(string text) => ModelFile.Read(folder.Write("model.lp", text));
}
