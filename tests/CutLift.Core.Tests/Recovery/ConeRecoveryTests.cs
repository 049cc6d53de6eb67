using CutLift.Modeling;
using CutLift.Recovery;
using static CutLift.Modeling.Expression;

namespace CutLift.Tests.Recovery;

public class ConeRecoveryTests
{
    private const double Infinity = double.PositiveInfinity, Root2 = 1.414213562373095, HalfRoot2 = 0.7071067811865476;

    private readonly Model model = new();
    private readonly Variable[] x;

    public ConeRecoveryTests() => x = model.AddBinaries(3);

    private Expression Room => 13 - Dot([4, 3, 2], x);

    [Fact]
    public void A_model_with_nothing_to_recover_comes_back_itself()
    {
        model.Add(Norm(x) <= 1);
        model.Add(x[0] * x[1] <= Sum(x));
        Assert.Same(model, ConeRecovery.Run(model).Model);
        model.Add(Helper() + x[0] <= 3);
        Assert.Same(model, ConeRecovery.Run(model).Model);
        Assert.Empty(ConeRecovery.Run(model).Notes);
    }

    [Fact]
    public void Rows_with_no_binary_row_underneath_are_left_alone_and_counted()
    {
        Variable risk = Helper();
        model.Add(Norm(x) <= risk);
        model.Add(Norm(Helper(), x[0]) <= 3);
        model.Add(Norm(Helper(), x[1]) <= Helper());
        model.Minimize(risk - Sum(x));
        RecoveredModel recovered = ConeRecovery.Run(model);
        Assert.Same(model, recovered.Model);
        Assert.Equal(
            [
                $"1 cone or quadratic row stays non-binary: {Reasons.Cost}",
                $"2 cone or quadratic rows stay non-binary: {Reasons.InsideNorm}",
            ],
            recovered.Notes);
    }

    [Fact]
    public void The_textbook_form_comes_back_as_the_same_integer_row()
    {
        Variable t = Defined(Room, 0), first = Defined((3 * x[0]) - x[1] - 2), second = Defined(5 * x[2]);
        model.Add((9 * first * first) + (9 * second * second) <= t * t, "risk");
        AssertCone("risk: 4 3 2 + 3 |3 -1 - 2, 5 - 0| <= 13");
    }

    [Fact]
    public void A_rotated_cone_with_a_rounded_root_comes_back_diagonal_and_whole()
    {
        Variable t = Helper();
        model.Add(t <= Room);
        Variable[] z = [.. x.Select((one, i) => Defined(Root2 * Defined((i + 3) * one, 0)))];
        (Variable u, Variable v) = (Defined(Root2 * t, 0), Defined(HalfRoot2 * t, 0));
        model.Add(Norm([.. z, .. z, u - v]) <= u + v, "risk");
        AssertCone("risk: 4 3 2 + 1 |3 - 0, 4 - 0, 5 - 0| <= 13");
    }

    [Fact]
    public void A_factor_in_the_link_moves_into_the_scale()
    {
        Variable t = Helper();
        model.Add(3 * t <= Room);
        model.Add(Dot([4, 9, 25], x) <= t * t, "risk");
        AssertCone("risk: 4 3 2 + 3 |2 - 0, 3 - 0, 5 - 0| <= 13");
    }

    [Fact]
    public void Weights_with_a_common_factor_keep_the_entries_whole()
    {
        Variable t = Defined(Room, 0);
        model.Add(Dot([8, 18, 50], x.Select(one => one * one)) <= t * t, "risk");
        AssertCone("risk: 4 3 2 + 1.41421356237 |2 - 0, 3 - 0, 5 - 0| <= 13");
    }

    [Fact]
    public void Integers_that_rows_make_binary_and_fixed_variables_with_a_cost_are_recognised()
    {
        Variable pick = model.AddInteger(0, Infinity, "pick"), fee = Helper();
        model.Add(0.1 * pick <= 0.1);
        model.Add(2 * fee == 6);
        model.Add(Norm(3 * pick, 4 * x[0]) <= fee + 1);
        model.Maximize(pick + (2 * x[0]) + (10 * fee));
        RecoveredModel recovered = AssertBinary(point => point[0] + point[3] < 2);
        Assert.Equal(32, Enumeration.Optimum(recovered.Model));
        Assert.Equal(("pick", 3), (recovered.Model.Variables[3].Name, recovered.OriginalIndex(3)));
    }

    [Fact]
    public void A_variance_may_be_a_helper_and_may_fall_with_a_binary()
    {
        Variable t = Helper(), variance = Defined(20 + Dot([29, -19, 70], x), 0);
        model.Add(t <= Room);
        model.Add(t * t >= variance);
        AssertBinary(p => Math.Sqrt(20 + (29 * p[0]) - (19 * p[1]) + (70 * p[2])) <= RoomAt(p));
    }

    [Fact]
    public void A_singular_quadratic_form_is_a_norm()
    {
        Variable t = Helper();
        Expression form = Dot([3, 7, -2], x);
        model.Add(t <= Room);
        model.Add(form * form <= t * t);
        AssertBinary(p => Math.Abs((3 * p[0]) + (7 * p[1]) - (2 * p[2])) <= RoomAt(p));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_rotated_cone_with_a_constant_side_is_a_knapsack(bool quadratic)
    {
        Variable u = Helper(), v = model.AddContinuous(2, 2);
        Expression[] y = [3 * x[0], 4 * x[1], 5 * x[2]];
        model.Add(u <= Room);
        model.Add(quadratic ? Sum(y.Select(one => one * one)) <= 2 * u * v : Norm([.. y, .. y, u - v]) <= u + v);
        RecoveredModel recovered = AssertBinary(p => (9 * p[0]) + (16 * p[1]) + (25 * p[2]) <= 4 * RoomAt(p));
        Assert.IsType<QuadraticRow>(Assert.Single(recovered.Model.Rows));
    }

    [Fact]
    public void Both_sides_of_a_rotated_cone_may_be_tied_by_inequalities()
    {
        Variable u = Helper(), v = Helper();
        model.Add(u <= Room);
        model.Add(v <= 1 + (3 * x[2]));
        model.Add(Dot([9, 16, 25], x.Select(one => one * one)) <= u * v);
        AssertBinary(p => (9 * p[0]) + (16 * p[1]) + (25 * p[2]) <= RoomAt(p) * (1 + (3 * p[2])));
    }

    [Fact]
    public void A_shared_t_gives_a_row_for_each_cone_and_each_limit_that_can_bind()
    {
        Variable t = model.AddContinuous(0, 13);
        model.Add(t <= Room);
        model.Add(t + (6 * x[2]) <= 12);
        model.Add(Norm(6 * x[0], 8 * x[1]) <= t);
        model.Add(Norm(7 * x[1], 6 * x[2]) <= t);
        RecoveredModel recovered = AssertBinary(p =>
            Math.Max(double.Hypot(6 * p[0], 8 * p[1]), double.Hypot(7 * p[1], 6 * p[2]))
            <= Math.Min(RoomAt(p), 12 - (6 * p[2])));
        Assert.Equal(4, recovered.Model.Rows.Count);
    }

    [Fact]
    public void A_defined_t_of_either_sign_gives_a_quadratic_row_and_no_cone()
    {
        Variable t = Defined(Room - 9);
        model.Add(Dot([4, 9, 1], x) <= t * t);
        AssertBinary(p => (4 * p[0]) + (9 * p[1]) + p[2] <= Math.Pow(RoomAt(p) - 9, 2));
    }

    [Fact]
    public void A_quadratic_row_may_have_a_slack_variable()
    {
        model.Add((5 * x[0] * x[1]) - (3 * x[1] * x[2]) + x[2] + Helper() == 2);
        AssertBinary(p => (5 * p[0] * p[1]) - (3 * p[1] * p[2]) + p[2] <= 2);
    }

    [Fact]
    public void A_large_right_side_does_not_widen_what_a_small_cone_allows()
    {
        // The 0-1 rule alone would allow 1e-3 here, and the checker allows the cone 5e-6.
        Variable t = Defined(1_000_004.9999 - (1e6 * x[0]), 0);
        model.Add(Norm(3 * x[1], 4 * x[2]) <= t);
        AssertBinary(point => point.Sum() < 3);
    }

    [Fact]
    public void An_implied_row_gets_a_name_of_its_own()
    {
        Variable t = Helper();
        model.Add(t <= Room, "risk_2");
        model.Add(9 * Norm(x) <= t, "risk");
        model.Minimize(t);
        RecoveredModel recovered = ConeRecovery.Run(model);
        Assert.Equal(["risk_2", "risk", "risk_3"], recovered.Model.Rows.Select(row => row.Name));
        Assert.Same(recovered.Model.Rows[2], Assert.Single(recovered.ImpliedRows));
    }

    [Fact]
    public void A_long_chain_of_running_sums_is_substituted_without_recursion()
    {
        Variable sum = Defined(x[0]);
        for (int i = 1; i < 30_000; i++)
        {
            sum = Defined(sum + x[i % 3]);
        }

        model.Add(Norm(sum) <= 20_000);
        AssertBinary(point => point.Sum() < 3);
    }

    private static double RoomAt(double[] p) => 13 - (4 * p[0]) - (3 * p[1]) - (2 * p[2]);

    private Variable Helper() => model.AddContinuous(0, Infinity);

    private Variable Defined(Expression formula, double lower = -Infinity)
    {
        Variable helper = model.AddContinuous(lower, Infinity);
        model.Add(helper == formula);
        return helper;
    }

    private RecoveredModel AssertBinary(Func<double[], bool> feasible)
    {
        RecoveredModel recovered = ConeRecovery.Run(model);
        Assert.Empty(recovered.Notes);
        Assert.All(recovered.Model.Variables, variable => Assert.Equal(VariableKind.Binary, variable.Kind));
        foreach (double[] point in Enumeration.Cube(recovered.Model.Variables.Count))
        {
            Assert.Equal(feasible(point), Checker.Check(recovered.Model, point).Count == 0);
            Assert.Equal(feasible(point), Checker.Check(model, recovered.Restore(point)).Count == 0);
        }

        return recovered;
    }

    private void AssertCone(string expected)
    {
        var cone = (ConeRow)Assert.Single(ConeRecovery.Run(model).Model.Rows);
        string norm = string.Join(", ", cone.Norm.Select(entry => $"{Text(entry.Terms)} - {entry.Offset}"));
        Assert.Equal(expected, FormattableString.Invariant(
            $"{cone.Name}: {Text(cone.Terms)} + {cone.Scale:G12} |{norm}| <= {cone.Upper}"));
        Assert.Equal(double.IsInteger(cone.Scale), !expected.Contains('.'));

        static string Text(Term[] terms) => string.Join(' ', terms.Select(term => term.Coefficient));
    }
}
