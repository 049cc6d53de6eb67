using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using static CutLift.Modeling.Expression;

namespace CutLift.Tests.Solving.Numerics;

public class UnboundedTests
{
    private const double Endless = double.PositiveInfinity;

    /// <summary>Each maximises, with x free, b binary, n a free integer, and the others not negative.</summary>
    [Theory]
    [InlineData("x", "- y + [ x ^2 ] <= 0")]
    [InlineData("x", "y + [ - x ^2 ] >= 3; y - 2 z + b = 0")]
    [InlineData("1e-6 x", "- 1e5 y + [ 1e-4 x ^2 ] <= 0")]
    [InlineData("x", "- y + [ x ^2 ] <= 0; - z + [ y ^2 ] <= 0")]
    [InlineData("x", "- y + [ x ^2 + 2 x * z + 3 z ^2 ] <= 0; x - z <= 4")]
    [InlineData("x", "[ x ^2 - 2 y * z ] <= 0; z = 1")]
    [InlineData("x", "[ x ^2 - 3 y * z ] <= 0; z - 5 b <= 0")]
    [InlineData("x", "[ x ^2 + u ^2 - z ^2 ] <= 0; z - u = 1")]
    [InlineData("x + u - 1.3 z", "[ x ^2 + u ^2 - z ^2 ] <= 0")]
    [InlineData("x - z", "[ x ^2 - 2 x * z + z ^2 ] <= 4; z - y = 0", false)]
    [InlineData("x + z", "[ x ^2 - 2 x * z + z ^2 ] <= 4")]
    [InlineData("n", "- y + [ n ^2 ] <= 0")]
    [InlineData("3 n - 2 y", "[ n ^2 + b ^2 - y ^2 ] <= 0")]
    [InlineData("y + [ - 2 x ^2 ] / 2", "x + b >= 1")]
    [InlineData("x + y + [ - 2 x ^2 + 4 x * y - 2 y ^2 ] / 2", "x + b >= 1")]
    [InlineData("[ 2 x ^2 ] / 2", "x + b <= 1")]
    [InlineData("- y + [ 2 y * z ] / 2", "y - z + b <= 1")]
    [InlineData("y - z", "y + [ - z ^2 ] <= 0")]
    [InlineData("y", "[ y * z ] >= 1")]
    [InlineData("u", "u + [ - y * z ] <= 0")]
    [InlineData("u", "[ y * z ] = 1; u - x + y <= 0; y + z <= 9")]
    [InlineData("x", "- y + [ x ^2 ] = 0")]
    [InlineData("x", "[ x ^2 - 2 y * z ] <= 0; z + b <= 0", false)]
    [InlineData("x - y", "- y + [ x ^2 ] <= 0", false)]
    [InlineData("x + u - 1.5 z", "[ x ^2 + u ^2 - z ^2 ] <= 0", false)]
    [InlineData("x + [ - 2 x ^2 ] / 2", "x + b >= 1", false)]
    public void A_model_is_unbounded_only_where_it_gains_without_end(string gain, string rows, bool endless = true) =>
        OnEveryRoute(
            Read(gain, rows),
            result => Assert.Equal(endless ? SolveStatus.Unbounded : SolveStatus.Optimal, result.Status));

    [Theory]
    [InlineData("- y + [ x ^2 ] <= 0; 2 b = 1")]
    [InlineData("- y + [ x ^2 ] <= 0; [ u ^2 + z ^2 ] <= 1; u + z >= 2")]
    public void A_model_with_an_endless_direction_and_no_solution_is_infeasible(string rows) =>
        OnEveryRoute(Read("x", rows), result => Assert.Equal(SolveStatus.Infeasible, result.Status));

    [Theory]
    [InlineData("x", "- y + [ x ^2 ] <= 0; y <= 1e12", 1e6)]
    [InlineData("x - 1e-4 y", "- y + [ x ^2 ] <= 0", 2500)]
    [InlineData("x - 1e-6 y", "- y + [ x ^2 ] <= 0", 250_000)]
    [InlineData("x - 1e-5 y + b", "- y + b + [ x ^2 ] <= 0", 25_001)]
    [InlineData("x", "[ x ^2 - z ^2 ] <= 0; z - 0.999999 x <= 1", 1e6)]
    [InlineData("x", "- 2e7 x + [ x ^2 ] <= 0", 2e7)]
    public void An_optimum_far_from_the_origin_is_optimal(string gain, string rows, double optimum) =>
        OnEveryRoute(Read(gain, rows), result =>
        {
            Assert.Equal(SolveStatus.Optimal, result.Status);
            Assert.Equal(optimum, result.Objective!.Value, 1e-5 * optimum);
        });

    [Fact]
    public void A_parabola_spelt_as_a_norm_is_unbounded()
    {
        var model = new Model();
        Variable x = model.AddContinuous(-Endless, Endless), y = model.AddContinuous(0, Endless);
        model.Add(Norm(2 * x, y - 1) <= y + 1);
        model.Minimize(x + model.AddBinary());
        OnEveryRoute(model, result => Assert.Equal(SolveStatus.Unbounded, result.Status));
    }

    [Fact]
    public void A_solve_with_no_time_claims_nothing()
    {
        Model model = Read("x", "- y + [ x ^2 ] <= 0");
        Assert.Equal(SolveStatus.TimeLimit, Solver.Solve(model, new() { TimeLimit = TimeSpan.Zero }).Status);
    }

    private static void OnEveryRoute(Model model, Action<SolveResult> check) =>
        Assert.All(Routes.Names, name => check(Solver.Solve(model, Routes.Options(name) with { NodeLimit = 10_000 })));

    private static Model Read(string gain, string rows)
    {
        using var folder = new ScratchFolder();
        return ModelFile.Read(folder.Write(
            "model.lp",
            $"Maximize\n {gain}\nSubject To\n {rows.Replace(';', '\n')}\n"
                + "Bounds\n x free\n n free\nBinaries\n b\nGenerals\n n\nEnd\n"));
    }
}
