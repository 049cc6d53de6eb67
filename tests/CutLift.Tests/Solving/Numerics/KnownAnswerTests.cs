using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving.Numerics;

/// <summary>Files on which SCIP, left to itself, gives a wrong status or optimum, or none.</summary>
public class KnownAnswerTests
{
    [Theory]
    [InlineData("mean-risk-small-units.lp", 0.0058355)]
    [InlineData("two-risks-small-units.lp", 0.00487325393)]
    [InlineData("overtime-small-units.lp", 0.0113)]
    [InlineData("continuous-under-the-root.lp", 0.00561571177)]
    [InlineData("head-in-equality.lp", 0.00124802432)]
    [InlineData("variance-large-units.lp", 336756.869)]
    [InlineData("variance-small-units.lp", 0.00529336265)]
    [InlineData("free-integers-cone.lp", 65)]
    public void Every_route_finds_the_optimum(string file, double optimum) => OnEveryRoute(file, result =>
    {
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(optimum, result.Objective!.Value, 1e-6 * optimum);
    });

    [Theory]
    [InlineData("unbounded-parabola.lp")]
    [InlineData("unbounded-ray.cbf")]
    [InlineData("unbounded-cone.lp")]
    [InlineData("unbounded-fuel.lp")]
    public void Every_route_finds_the_model_unbounded(string file) =>
        OnEveryRoute(file, result => Assert.Equal((SolveStatus.Unbounded, null), (result.Status, result.Bound)));

    /// <summary>It tells only with a SCIP that looks for symmetries, which the bundled one does not.</summary>
    [Fact]
    public void Symmetries_of_the_linear_rows_alone_are_not_used()
    {
        SolveResult result = Solver.Solve(Read("false-symmetry.lp"), Routes.Options("auto inside SCIP"));
        Assert.Equal((SolveStatus.Optimal, 75), (result.Status, result.Objective));
    }

    [Fact]
    public void Mixed_models_in_random_units_have_the_optimum_of_their_closed_form() =>
        Seeded.ForAll(200, random => Assert.True(MixedTrial.Draw(random).AssertAgreesWithClosedForm()));

    [Theory]
    [InlineData(1215)]
    [InlineData(1540)]
    [InlineData(2406)]
    [InlineData(81135)]
    [InlineData(93160)]
    [InlineData(95637)]
    [InlineData(118087)]
    [InlineData(120861)]
    [InlineData(121175)]
    [InlineData(148139)]
    [InlineData(150011)]
    public void Mixed_models_on_which_the_defaults_of_scip_lose_the_optimum_keep_it(int seed) =>
        Assert.True(MixedTrial.Draw(new Random(seed)).AssertAgreesWithClosedForm());

    private static Model Read(string file) =>
        ModelFile.Read(Repository.PathOf("tests", "CutLift.Tests", "Solving", "Numerics", "Files", file));

    private static void OnEveryRoute(string file, Action<SolveResult> check)
    {
        using var folder = new ScratchFolder();
        var recorded = new SolveOptions { Work = new WorkOptions(folder.PathOf("work")) };

        // The second solve in the folder reads the first one's solution back.
        SolveOptions[] all = [.. Routes.Names.Select(Routes.Options), new() { Threads = 2 }, recorded, recorded];
        Assert.All(all, options => check(Solver.Solve(Read(file), options)));
    }
}
