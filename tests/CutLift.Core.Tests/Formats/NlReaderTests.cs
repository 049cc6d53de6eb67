using CutLift.Formats;
using CutLift.Modeling;

namespace CutLift.Tests.Formats;

public class NlReaderTests
{
    private static readonly string Sample =
        File.ReadAllText(Repository.PathOf("tests", "CutLift.Core.Tests", "Formats", "Samples", "every-section.nl"));

    [Fact]
    public void Every_segment_is_read()
    {
        Model model = Files.Read("nl", Sample);
        Assert.Equal("max 5 x1 2 x5 -1 x4*x4", Files.ShowObjective(model));
        Assert.StartsWith("x1 bin; x2 bin; x3 ..; x4 0..; x5 bin; c3_", Files.ShowVariables(model));
        Assert.StartsWith(
            "c1: 4 x1 3 x2 + 2 norm(3 x1, 4 x2) <= 13; c2: 1 x3 in ..3; c2_2: -1 x3 in ..1; ", Files.ShowRows(model));
        Assert.EndsWith("c4: 1 x1 1 x2 1 x5 in 1..1; sos1: S1 x3 x4", Files.ShowRows(model));
        Assert.Equal([new Term(0, 1), new Term(3, 0.25)], model.InitialValues);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_binary_file_is_the_same_model(bool isBigEndian) => Assert.Equal(
        Files.Show(Files.Read("nl", Sample)), Files.Show(Files.Read("nl", BinaryNl.Of(Sample, isBigEndian))));

    [Fact]
    public void A_binary_file_cut_at_any_byte_is_refused()
    {
        byte[] bytes = BinaryNl.Of(Sample);
        Assert.All(Enumerable.Range(0, bytes.Length),
            end => Assert.Throws<InputException>(() => Files.Read("nl", bytes[..end])));
    }

    [Fact]
    public void Integers_are_known_by_their_place_in_each_group()
    {
        string text = "g3 1 1 0\n9 0 0\n0 0\n0 0\n4 6 2\n0 0\n1 1 1 1 1\n0 0\n0 0\n0 0 0 0 0\nb\n"
            + string.Concat(Enumerable.Repeat("0 0 5\n", 9));
        Assert.Equal("CICICICBI", string.Concat(Files.Read("nl", text).Variables.Select(v => v.Kind.ToString()[0])));
    }

    [Theory]
    [InlineData("o39 o0 o2 n9 v0 o2 n16 v1", " + 1 norm(3 x1, 4 x2) <= 7")]
    [InlineData("o5 o0 o77 o2 n3 v0 o5 o2 n4 v1 n2 n0.5", " + 1 norm(3 x1, 4 x2) <= 7")]
    [InlineData("o3 o39 o0 o2 o2 n9 v0 v0 n16 n2", " + 0.5 norm(3 x1, 4) <= 7")]
    [InlineData("o39 o2 o2 n4 o1 v0 v1 o1 v0 v1", " + 1 norm(2 x1 -2 x2) <= 7")]
    [InlineData("o39 o2 n9 o1 n1 v0", " + 1 norm(-3 x1 3) <= 7")]
    [InlineData("o39 o0 o77 o15 o1 v0 v1 o77 o39 o2 n4 v1", " + 1 norm(1 x1 -1 x2, 2 x2) <= 7")]
    [InlineData("o0 v0 o39 o2 v0 v1", "-1 c1_root1")]
    [InlineData("o39 o2 v0 v1", " 1 x1*x2 in ..49")]
    [InlineData("o0 o44 n0 o5 o2 n2 v0 n3", " 8 x1 in ..6")]
    public void A_root_is_found_however_it_is_written(string tree, string row)
    {
        string rows = Files.ShowRows(Files.Read("nl", NlText.Binaries(2).Row(tree, upper: 7).ToString()));
        Assert.Contains(row.StartsWith(' ') ? $"c1:{row}" : row, rows, StringComparison.Ordinal);
    }

    [Fact]
    public void A_side_that_always_holds_is_dropped() => Assert.Equal(
        "c1: 1 x1 + 1 norm(1 x1, 1 x2) <= 2",
        Files.ShowRows(Files.Read("nl", NlText.Binaries(2).Row("o0 v0 o39 o0 v0 v1", 0, 2).ToString())));

    [Fact]
    public void A_score_is_multiplied_out_into_a_cone() => Assert.Equal(
        "c1: 5 x1 6 x2 + 2 norm(3 x1, 4 x2) <= 20; c1_defined: 1 x1 1 x2 in 1..",
        Files.ShowRows(Files.Read(
            "nl", NlText.Binaries(2).Row(
                $"o3 {NlText.Sum(20, -5, -6)} o39 {NlText.Sum(0, 9, 16)}", lower: 2).ToString())));

    [Theory]
    [InlineData("o44 v0", "the function exp")]
    [InlineData("o43 o0 v0 v1", "the function log")]
    [InlineData("o5 v0 n1.5", "the power 1.5")]
    [InlineData("o5 v0 v1", "a power with a variable exponent")]
    [InlineData("o3 v0 v1", "a division by variables")]
    [InlineData("o0 v1 o3 n1 o0 v0 n1", "a division by variables")]
    [InlineData("o2 v0 o39 v1", "a product or power of nonlinear terms")]
    [InlineData("o5 o1 v0 v1 n3", "a product or power of nonlinear terms")]
    [InlineData("o3 v0 n0", "a division by 0")]
    [InlineData("o39 n-1", "the root of a negative number")]
    [InlineData("o35 o22 v0 v1 v0 v1", "a comparison")]
    [InlineData("o64 2 n1 n0 n2 v0", "a piecewise-linear term")]
    [InlineData("o2 n1e300 o2 n1e300 v0", "a number too large for a double")]
    public void What_cannot_be_solved_is_refused_with_its_row_and_operator(string tree, string feature)
    {
        NlText direct = new([(0, 5), (0, 5)], 0), named = new([(0, 5), (0, 5)], 0);
        Files.AssertRefused("nl", direct.Row("v0", 1).Row(tree, 1).ToString(), 13, $"row 'c2' has {feature}");
        named.Objective(named.Define(tree));
        Assert.Contains(
            $"the objective has {feature}",
                Assert.Throws<InputException>(() => Files.Read("nl", named.ToString())).Message);
    }

    [Theory]
    [InlineData(" 5 4 1 1 1", " 5 4 2 1 1", 3, "several objectives are not supported")]
    [InlineData(" 5 4 1 1 1", " 50000000 4 1 1 1", 3, "more variables than the limit")]
    [InlineData(" 3 1 0 0", " 3 1 1 0", 3, "complementarity constraints are not supported")]
    [InlineData(" 1 0 2 0 0", " 1 0 3 0 0", 7, "do not fit together")]
    [InlineData("g3 1 1 0", "begin", 1, "starts with 'g' or 'b'")]
    [InlineData("o39\nv5", "o39\nv6", 28, "6 is out of range for a variable")]
    [InlineData("n16\nv1", "n16\nv5", 23, "v5 is used before it is defined")]
    [InlineData("o39", "o7", 27, "there is no operator 7")]
    [InlineData("1 13", "1 13 14", 63, "'14' is one item too many")]
    [InlineData("n16", "n1,6", 22, "decimal comma")]
    [InlineData("C3", "C2", 50, "given twice")]
    [InlineData("C3\nn0", "C3\nn0\nL0\no24\nv0\nv1", 52, "a logical constraint")]
    public void A_faulty_file_is_refused_with_its_line(string old, string replacement, int line, string cause) =>
        Files.AssertRefused("nl", Sample.Replace(old, replacement, StringComparison.Ordinal), line, cause);

    [Fact]
    public void Sums_may_nest_without_limit_but_roots_may_not()
    {
        string chain = string.Concat(Enumerable.Repeat("o0 v0 ", 200_000)) + "v1";
        Assert.Equal(
            "c1: 200000 x1 1 x2 in ..1",
                Files.ShowRows(Files.Read("nl", NlText.Binaries(2).Row(chain, upper: 1).ToString())));
        string roots = string.Concat(Enumerable.Repeat("o39 ", 200_000)) + "v1";
        Files.AssertRefused(
            "nl", NlText.Binaries(2).Row(roots, upper: 1).ToString(), 11, "nested deeper than the limit");
    }

    [Fact]
    public void Names_come_from_the_files_beside_it()
    {
        using var folder = new ScratchFolder();
        string path = folder.PathOf("plan.v2.nl");
        File.WriteAllText(path, new NlText([(0, 5), (0, 5)], 0).Row("v0", 1).ToString());
        File.WriteAllText(folder.PathOf("plan.v2.col"), "staff['São Paulo',#2]\r\nx\r\n");
        File.WriteAllText(folder.PathOf("plan.v2.row"), "wage bill\ngoal\n");
        Assert.Equal("wage bill: 1 staff['São Paulo',#2] in 1..", Files.ShowRows(ModelFile.Read(path)));

        File.WriteAllText(path, new NlText([(0, 5), (0, 5)], 0).Row("o44 v0", 1).ToString());
        Assert.EndsWith(
            "row 'wage bill' has the function exp, which is not supported",
            Assert.Throws<InputException>(() => ModelFile.Read(path)).Message);

        File.WriteAllText(folder.PathOf("plan.v2.col"), "x\n");
        Assert.Contains("belongs to another model", Assert.Throws<InputException>(() => ModelFile.Read(path)).Message);
    }

    [Theory]
    [InlineData("Options\n3\n1\n1\n0\n1\n0\n2\n2\n")]
    [InlineData("Options\n5\n1\n3\n0\n1\n1\n2\n2\n1e-5\n-0.5\n")]
    public void An_AMPL_solution_gives_values_by_position_and_the_helpers_follow(string counts)
    {
        Model model = Files.Read("nl", NlText.Binaries(2).Objective("o39 o2 n9 o2 v0 v1").ToString());
        byte[] bytes =
            System.Text.Encoding.UTF8.GetBytes($"\nSolver 1.0: optimal\n3 nodes\n\n{counts}1\n1\nobjno 0 0\n");
        using var source = new TextSource("m.sol", new MemoryStream(bytes));
        Assert.Equal([1, 1, 3], SolutionFile.Read(source, model));
    }
}
