using CutLift.Formats;
using CutLift.Modeling;

namespace CutLift.Tests.Formats;

/// <summary>Sets, indicators and semi-continuous variables in each spelling, and other solvers' dialects.</summary>
public class DisjunctionFileTests
{
    private const string Mps = "ROWS\n N obj\n L r\nCOLUMNS\n x r 1\n y r 2\n z obj 1\nBOUNDS\n BV b z\n";

    [Theory]
    [InlineData("a: z = 1 -> x + 2 y <= 4", "a: if z = 1, 1 x 2 y in ..4")]
    [InlineData("z=0->x=3", "c1: if z = 0, 1 x in 3..3")]
    [InlineData("a: z = 1 ->\n -1 <= x + 1 <= 4\nb: x >= 0", "a: if z = 1, 1 x in -2..3; b: 1 x in 0..")]
    [InlineData("General Constraints\ng: z = 1 -> x >= 1", "g: if z = 1, 1 x in 1..")]
    [InlineData("SOS\ns: S1:: x:1 y:2\nt: s2 :: x : 3 y : -1\n z:2", "s: S1 x y; t: S2 y z x")]
    [InlineData("SOS\ns1: S2:: x:1 y:2 z:3 S1:: y:1 x:1", "s1: S2 x y z; c2: S1 y x")]
    [InlineData("s: 3 x + 1 y + 2 z = S2", "s: S2 y z x")]
    [InlineData("Bounds\n2 <= x <= 5\n-4 <= y <= -1\nSemis\n x y", "x_semi: 0 or 2..5; y_semi: 0 or -4..-1")]
    [InlineData("Bounds\n1.5 <= x <= 5.5\nSemi integers\n x", "x_semi: 0 or 2..5")]
    [InlineData("Bounds\n-1 <= x <= 5\n3 <= y <= 2\nSemi-Continuous\n x y", "")]
    [InlineData("a: model + cuts <= 1\nGenerals\n model cuts", "a: 1 model 1 cuts in ..1")]
    public void Lp_rows_are_read(string body, string rows) =>
        Assert.Equal(rows, Files.ShowRows(Files.Read("lp", Lp(body))));

    [Theory]
    [InlineData("SOS\n S2 s\n x 3\n y 1\n z 2", "s: S2 y z x")]
    [InlineData("SOS\n S1 SOS s 1\n x:1\n y:2\n S2 SOS t 2\n y 1", "s: S1 x y; t: S2 y")]
    [InlineData("SETS\n S1 s\n S2 t\n s x 1\n t z 2\n s y 2\n t x 1", "s: S1 x y; t: S2 x z")]
    [InlineData("SOS\n S1\n x 1\n y 2", "c2: S1 x y")]
    [InlineData("COLUMNS\n S2 m 'MARKER' 'SOSORG'\n u obj 1\n v obj 1\n m 'MARKER' 'SOSEND'\n w obj 1", "m: S2 u v")]
    [InlineData(" SC b x 5\n LO b x 2\n LO b y 1.5\n SI b y 1e30", "x_semi: 0 or 2..5; y_semi: 0 or 2..")]
    [InlineData(" LO b x 2\n UP b x 7\n SC b x", "x_semi: 0 or 2..7")]
    public void Mps_rows_are_read(string rest, string rows) =>
        Assert.Equal($"r: 1 x 2 y in ..0; {rows}", Files.ShowRows(Files.Read("mps", $"{Mps}{rest}\nENDATA")));

    [Fact]
    public void An_mps_indicator_takes_over_its_row() => Assert.Equal(
        "r: if z = 0, 1 x 2 y in ..0", Files.ShowRows(Files.Read("mps", $"{Mps}INDICATORS\n IF r z 0\nENDATA")));

    [Fact]
    public void A_dollar_sign_starts_a_comment_unless_it_starts_a_name() => Assert.Equal(
        "min 1 $x | $r: 2 $x in ..3 | $x 0..4; y 0..",
        Files.Show(Files.Read(
            "mps",
            "ROWS\n N obj $cost\n L $r $a b\nCOLUMNS\n $x obj 1 $r 2 $c\n y $none 1\nRHS\n $v $r 3 $d\n"
            + "BOUNDS\n UP $b $x 4 $e\nENDATA")));

    [Theory]
    [InlineData("a: y = 1 -> x <= 1", 4, "variable 'y' is not binary")]
    [InlineData("a: z = 2 -> x <= 1", 4, "'= 0' or '= 1'")]
    [InlineData("a: z >= 1 -> x <= 1", 4, "'= 0' or '= 1'")]
    [InlineData("a: z + x = 1 -> x <= 1", 4, "'= 0' or '= 1'")]
    [InlineData("a: z = 1 -> [ x^2 ] <= 1", 4, "quadratic rows are not supported")]
    [InlineData("a: z = 1 <-> x <= 1", 4, "<-> are not supported")]
    [InlineData("a: z = 1 -> z = 1 -> x <= 1", 4, "the end of the row")]
    [InlineData("SOS\ns: S3:: x:1 y:2", 5, "S1 or S2")]
    [InlineData("SOS\ns: S1:: x y", 5, "such as 'name: S1:: x:1 y:2'")]
    [InlineData("SOS\ns: S1:: x:1 x:2", 5, "'x' is in the set twice")]
    [InlineData("SOS\ns: S2:: x:1 y:1 z:2", 5, "the same weight")]
    public void An_lp_fault_is_named_with_its_line(string body, int line, string cause) =>
        Files.AssertRefused("lp", Lp(body), line, cause);

    [Theory]
    [InlineData("SOS\n x 1", 11, "S1 or S2")]
    [InlineData("SOS\n S1 s\n w 1", 12, "column 'w' is not in COLUMNS")]
    [InlineData("SOS\n S1 s\n x", 12, "a column and its weight")]
    [InlineData("SOS\n S2 s\n x 1\n y 1", 11, "the same weight")]
    [InlineData("COLUMNS\n S1 m 'MARKER' 'SOSORG'", 11, "no 'SOSEND'")]
    [InlineData("INDICATORS\n IF r x 1", 11, "variable 'x' is not binary")]
    [InlineData("INDICATORS\n IF r z 2", 11, "0 or 1")]
    [InlineData("INDICATORS\n IF obj z 1", 11, "an N row")]
    [InlineData("INDICATORS\n IF r z 1\n IF r z 0", 12, "has an indicator already")]
    public void An_mps_fault_is_named_with_its_line(string rest, int line, string cause) =>
        Files.AssertRefused("mps", $"{Mps}{rest}\nENDATA", line, cause);

    [Theory]
    [InlineData("a: z = 1 -> x <= 1", "an indicator constraint ('a')")]
    [InlineData("SOS\ns: S1:: x:1 y:2", "a special ordered set ('s')")]
    [InlineData("Bounds\nx >= 2\nSemis\n x", "a semi-continuous or semi-integer variable ('x')")]
    public void Cbf_says_what_it_cannot_hold(string body, string feature)
    {
        using var folder = new ScratchFolder();
        Model model = Files.Read("lp", Lp(body));
        InputException error = Assert.Throws<InputException>(() => ModelFile.Write(model, folder.PathOf("m.cbf")));
        Assert.EndsWith($"cannot hold {feature}", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("LP.TXT", "max\n3 a\nBinaries\n a\nEnd", "max 3 a |  | a bin")]
    [InlineData("mps.txt", "ROWS\n N o\nCOLUMNS\n a o 3\nENDATA", "min 3 a |  | a 0..")]
    [InlineData("lp.txt", "1 1\n1\n3\n5\n2\n4\n", "max 3 x1 | c1: 2 x1 + 1 norm(4 x1) <= 5 | x1 bin")]
    public void A_txt_behind_an_extension_is_passed_over_unless_the_file_is_the_papers(
        string extension, string text, string model) => Assert.Equal(model, Files.Show(Files.Read(extension, text)));

    private static string Lp(string body) => $"min\nx + y + z\nst\n{body}\nBinaries\n z\nEnd";
}
