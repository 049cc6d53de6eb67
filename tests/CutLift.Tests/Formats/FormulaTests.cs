using System.Text;
using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Dispatch;
using CutLift.Solving.State;
using static CutLift.Tests.NlText;

namespace CutLift.Tests.Formats;

public class FormulaTests
{
    private static readonly double[] Means = [0, 5, 4, 6, 3, 7], Variances = [0, 4, 9, 2, 5, 8], Values =
        [0, 8, 7, 9, 4, 9];
    private static readonly string Mean = Sum(0, Means), Variance = Sum(0, Variances);

    /// <summary>
    /// A budget of 20 for the mean and two deviations. Variable 0 is a helper that the spelling may use.
    /// </summary>
    public static TheoryData<string, string, double, double> Budgets => new()
    {
        { $"o0 {Mean} o2 n2 o39 {Variance}", "v0", 0, 0 },
        { $"o0 {Mean} o2 n2 v0", $"o1 v0 o39 {Variance}", 0, 0 },
        { $"o0 {Mean} o2 n2 v0", $"o1 o77 v0 {Variance}", 0, 0 },
        { $"o0 {Mean} o2 n2 v0", $"o1 o77 v0 {Variance}", 0, double.PositiveInfinity },
        { $"o0 {Mean} o2 n2 o39 v0", $"o1 v0 {Variance}", 0, 0 },
    };

    [Fact]
    public void Random_formulas_agree_with_enumeration()
    {
        int solved = 0, cases = 0;
        Seeded.ForAll(150, random =>
        {
            var trial = new FormulaTrial(random);
            solved += trial.AssertAgreesWithEnumeration() && !trial.IsRefused ? 1 : 0;
            cases++;
        });
        Assert.InRange(solved, 0.6 * cases, cases);
    }

    [Fact]
    public void Two_rows_with_one_body_are_solved_inside_scip()
    {
        const string Product = "o2 v0 v1";
        NlText text = new NlText([(0, 4), (0, 4), (0, 1)], 1).Row(Product, upper: 6).Row(Product, lower: 2)
            .Objective(Sum(0, 1, 2, 1), maximize: true);
        using var source = new TextSource("m.nl", new MemoryStream(Encoding.UTF8.GetBytes(text.ToString())));
        Assert.Equal(10.5, Solver.Solve(ModelFile.Read(source)).Objective!.Value, 1e-5);
    }

    [Theory]
    [InlineData(222)]
    [InlineData(246)]
    [InlineData(651)]
    [InlineData(1007)]
    [InlineData(4340)]
    public void A_point_with_no_slack_in_a_row_that_is_not_convex_is_kept(int seed) =>
        Assert.True(new FormulaTrial(new Random(seed)).AssertAgreesWithEnumeration());

    [Theory]
    [MemberData(nameof(Budgets))]
    public void Each_spelling_of_a_budget_is_searched_as_one_cone_over_binaries(
        string budget, string helper, double lower, double upper)
    {
        Model model =
            Read(WithHelper().Row(budget, upper: 20).Row(helper, lower, upper).Objective(Sum(0, Values), true));
        Model searched = Searched(model);
        Assert.All(searched.Variables, variable => Assert.Equal(VariableKind.Binary, variable.Kind));
        Assert.Single(searched.Rows.OfType<ConeRow>());

        Assert.Equal(Best(x => Dot(Means, x) + (2 * Math.Sqrt(Dot(Variances, x))) <= 20, x => Dot(Values, x)),
            Solver.Solve(model).Objective);
    }

    [Fact]
    public void A_deviation_that_something_wants_large_keeps_its_equality()
    {
        Model model = Read(WithHelper().Row($"o1 o77 v0 {Variance}", 0, 0).Row(Mean, upper: 12).Objective("v0", true));
        double best = Best(x => Dot(Means, x) <= 12, x => Math.Sqrt(Dot(Variances, x)));
        Assert.Equal(best, Solver.Solve(model).Objective!.Value, 1e-5);
    }

    [Fact]
    public void Squares_of_sums_in_the_objective_are_multiplied_out_over_the_binaries()
    {
        Model model =
            Read(WithHelper().Objective($"o16 o0 o77 {Sum(-14.5, Means)} o2 n3 o77 {Sum(-16, Variances)}", true));
        Assert.All(Searched(model).Variables, variable => Assert.Equal(VariableKind.Binary, variable.Kind));
        double best =
            Best(_ => true, x => -Math.Pow(Dot(Means, x) - 14.5, 2) - (3 * Math.Pow(Dot(Variances, x) - 16, 2)));
        Assert.Equal(best, Solver.Solve(model).Objective!.Value, 1e-9);
    }

    [Fact]
    public void A_solution_is_priced_on_the_formula_and_not_on_its_helper()
    {
        Model model = Read(Binaries(2).Objective("o39 o2 n9 o2 v0 v1"));
        double[] roomy = [1, 1, 7], tooSmall = [1, 1, 2];
        SolutionCheck.SettleHelpers(model, roomy, isProved: false);
        Assert.Equal([1, 1, 3], roomy);
        Assert.Throws<SolverException>(() => SolutionCheck.SettleHelpers(model, tooSmall, isProved: true));
    }

    private static NlText WithHelper() => new([(0, double.PositiveInfinity), .. Enumerable.Repeat((0.0, 1.0), 5)], 5);

    private static double Dot(double[] weights, int x) => weights.Where((_, j) => ((x >> j) & 1) == 1).Sum();

    private static double Best(Func<int, bool> holds, Func<int, double> value) =>
        Enumerable.Range(0, 64).Where(holds).Max(value);

    private static Model Read(NlText text)
    {
        using var source = new TextSource("m.nl", new MemoryStream(Encoding.UTF8.GetBytes(text.ToString())));
        return ModelFile.Read(source);
    }

    private static Model Searched(Model model)
    {
        using var context = new SolveContext(new SolveOptions(), null, CancellationToken.None);
        return Preparation.Of(model, Methods.Auto, context).Model;
    }
}
