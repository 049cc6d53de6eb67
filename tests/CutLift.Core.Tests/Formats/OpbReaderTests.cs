using CutLift.Formats;
using CutLift.Modeling;

namespace CutLift.Tests.Formats;

public class OpbReaderTests
{
    [Theory]
    [InlineData("min: -3 x1 -2 x2; -1 x1 x2 >= 0;", "min -3 x1 -2 x2 | c1: -1 x1*x2 in 0.. | x1 bin; x2 bin")]
    [InlineData("* #variable= 2 #constraint= 1\nmax: 2 ~x2 ;\n+1*x2\n<=1;",
        "max -2 x2 2 | c1: 1 x2 in ..1 | x2 bin; x1 bin")]
    [InlineData("+ 2 ~a ~b +1 a a +5 a ~a = 2 ;", "min | c1: -1 a -2 b 2 a*b in 0..0 | a bin; b bin")]
    [InlineData("min: ;\n+18446744073709551616 x1 >= 1;", "min | c1: 1.8446744073709552E+19 x1 in 1.. | x1 bin")]
    public void Terms_are_multiplied_out(string text, string expected) =>
        Assert.Equal(expected, Files.Show(Files.Read("opb", text)));

    [Fact]
    public void The_scale_and_offset_of_scip_give_the_true_objective()
    {
        Model model = Files.Read("opb", """
            * SCIP STATISTICS
            *   Obj. scale       : -0.1
            *   Obj. offset      : -60
            min: -25 x0 -15 x1 -40 x2 -5 x3;
             -3 x0 -2 x1 -4 x2 -1 x3 >= -7;
             +1 x1 +1 x3 >= +1;
            """);
        Assert.Equal("max 2.5 x0 1.5 x1 4 x2 0.5 x3 6", Files.ShowObjective(model));
        Assert.Equal(12, Enumeration.Optimum(model));
    }

    [Theory]
    [InlineData("* Obj. scale : 0.1\nmin: 3 a 7 a b;", "min 0.3 a 0.7 a*b")]
    [InlineData("* Obj. scale : 2.5\n* Obj. offset : 1\nmin: 2 ~a;", "min -5 a 7.5")]
    [InlineData("* Obj. scale : -1\n* Obj. offset : 4\n1 a >= 1;", "max -4")]
    [InlineData("* Obj. value : none\nmin:\u20092 a\u200E;", "min 2 a")]
    public void Scale_and_offset_reach_every_part_of_the_objective(string text, string expected) =>
        Assert.Equal(expected, Files.ShowObjective(Files.Read("opb", text)));

    [Theory]
    [InlineData("* Obj. scale : 0\nmin: 1 a;", 1, "scale is 0")]
    [InlineData("*\n* Obj. offset : 1,5\nmin: 1 a;", 2, "decimal comma")]
    [InlineData("min: 1 a\n –3 b;", 2, "type '–' as '-'")]
    [InlineData("min: 3×a;", 1, "not a number")]
    public void A_bad_scale_or_a_typeset_sign_is_refused(string text, int line, string cause) =>
        Files.AssertRefused("opb", text, line, cause);

    [Fact]
    public void Products_of_any_length_keep_their_value_at_every_point() => Seeded.ForAll(60, random =>
    {
        var terms = Enumerable.Range(0, 3).Select(_ => (
            Weight: random.Next(-9, 10),
            Factors: Enumerable.Range(0, random.Next(1, 6))
                .Select(_ => new Literal(random.Next(4), random.Next(2) == 0)).ToList()))
            .ToList();
        string sum = string.Concat(terms.Select(term => $" {term.Weight}"
            + string.Concat(term.Factors.Select(factor => $" {(factor.Negated ? "~" : "")}x{factor.Variable}"))));
        Model model = Files.Read("opb", $"min: 0 x0 0 x1 0 x2 0 x3 {sum};");
        double[][] points = [.. Enumeration.FeasiblePoints(model)];
        Assert.Equal(16, points.Length);
        Assert.All(points, x => Assert.Equal(
            terms.Sum(term => term.Factors.All(factor => x[factor.Variable] == 1 != factor.Negated) ? term.Weight : 0),
            model.Objective.ValueAt(x)));
    });

    [Fact]
    public void A_solution_need_not_list_the_helpers()
    {
        using var folder = new ScratchFolder();
        Model model = Files.Read("opb", "+1 x1 ~x2 x3 >= 1;");
        Assert.Equal([1, 0, 1, 1], SolutionFile.Read(folder.Write("s.sol", "x1 1\nx3 1"), model));
    }

    [Theory]
    [InlineData("+9007199254740993 x1 >= 1;", 1, "big integers")]
    [InlineData("+9007199254740992 x1 +1 x1 >= 1;", 1, "big integers")]
    [InlineData("+1 x1 >= 1;\n+1 x2 >= 1", 2, "cut short")]
    [InlineData("* #variable= 1 #constraint= 2\n+1 x1 >= 1;", 2, "cut short")]
    [InlineData("* #variable= 2000000000", 1, "limit")]
    [InlineData("min: +1 x1\n+1 x1 >= 1;", 2, "expected ';'")]
    [InlineData("+1,5 x1 >= 1;", 1, "decimal comma")]
    [InlineData("+1 000 x1 >= 1;", 1, "expected a variable")]
    [InlineData("soft: 5;", 1, "soft constraints")]
    public void A_fault_or_feature_is_named_with_its_line(string text, int line, string cause) =>
        Files.AssertRefused("opb", text, line, cause);
}
