namespace CutLift.Tests.Formats;

public class LpReaderTests
{
    [Theory]
    [InlineData("3x+2y<=4", "c1: 3 x 2 y in ..4")]
    [InlineData("a: 2e1 x + 2e - 1 e1 => -1.5E+1", "a: 20 x 2 e -1 e1 in -15..")]
    [InlineData("a:\n+1 x\n-2\ny\n>=\n3\n- x < 1", "a: 1 x -2 y in 3..; c2: -1 x in ..1")]
    [InlineData("a: x + 2 - - x <= 5 b: x = 1", "a: 2 x in ..3; b: 1 x in 1..1")]
    [InlineData("a: -1 <= x - y + 1 <= 5\nb:: 3 >= x > -inf\n2 <= y",
        "a: 1 x -1 y in -2..4; b: 1 x in ..3; c3: 1 y in 2..")]
    [InlineData("a: -inf <= x <= 1e30", "a: 1 x in ..")]
    [InlineData("a: >= 2\nb: 0 <= 1\n- x <= 1", "a: in 2..; b: in ..1; c3: -1 x in ..1")]
    [InlineData("f[a-b,1]: x[-1,a] - y(1,2) + z#1/2 <= 1", "f[a-b,1]: 1 x[-1,a] -1 y(1,2) 1 z#1/2 in ..1")]
    [InlineData("1: x <= 1 \\ remark\n1 : x >= 0\nx = 1\nc3: x = 1",
        "1: 1 x in ..1; 1_2: 1 x in 0..; c3_2: 1 x in 1..1; c3: 1 x in 1..1")]
    [InlineData("q: x + [ x[1]^2 - 2 x * y + 3 y x[1] ] <= 1", "q: 1 x -2 x*y 1 x[1]*x[1] 3 x[1]*y in ..1")]
    [InlineData("q: - [ 4 x ^ 2 ]/2 + 3 * x * y >= 1", "q: -2 x*x 3 x*y in 1..")]
    [InlineData(" end: bin + 2 st <= 1\n gen - bin >= 0\n st : bin = 1",
        "end: 1 bin 2 st in ..1; c2: -1 bin 1 gen in 0..; st: 1 bin in 1..1")]
    [InlineData("x <= 1\nLazy Constraints 3\nx <= 2\nUser Cuts\nx <= 3",
        "c1: 1 x in ..1; c2: 1 x in ..2; c3: 1 x in ..3")]
    public void Rows_are_read_in_every_dialect(string rows, string expected) =>
        Assert.Equal(expected, Files.ShowRows(Files.Read("lp", $"Minimize\nSubject To\n{rows}\nEnd")));

    [Theory]
    [InlineData("Bounds\nx free\n-inf <= y <= -2\n3 >= z\nw = 4", "x ..; y ..-2; z 0..3; w 4..4")]
    [InlineData("Bounds\nx >= -1e+20\nx <= +Infinity\ny <= -1", "x ..; y 0..-1")]
    [InlineData("Bounds\nx <= -2\n x Free", "x ..-2")]
    [InlineData("BINARY\nx y z\nBounds\ny = 1\nz free", "x bin; y int 1..1; z bin")]
    [InlineData("Bounds\n0.5 <= x <= 3.5\nGenerals x\ny\nsemi-continuous\nSOS", "x int 1..3; y int 0..")]
    [InlineData("Bounds\n bin <= 1\n end free\nGenerals\n bin\n end", "x 0..; bin bin; end int ..")]
    public void Bounds_and_kinds_are_read(string sections, string expected) =>
        Assert.Equal(expected, Files.ShowVariables(Files.Read("lp", $"min\nx\n{sections}\nEnd")));

    [Theory]
    [InlineData("MAXIMIZE\nobj: 2 x + 7\nSuch That\nEnd", "max 2 x 7")]
    [InlineData("\\* PuLP *\\\nminimise\nOBJ:\ns.t.\nend", "min")]
    [InlineData("Maximum 3 + x + [ 2 x^2 + 6 x * y ] / 2 st x <= 1 end", "max 1 x 1 x*x 3 x*y 3")]
    [InlineData("\\ LP format - for model browsing.\nMaximize\n  a-b - c\nSubject To\nEnd", "max 1 a-b -1 c")]
    [InlineData("Minimize\n obj: gen\nSubject To\n gen >= 1\nEnd", "min 1 gen")]
    [InlineData("Minimize\n  end\nSubject To\n end >= 1\nEnd", "min 1 end")]
    [InlineData("Subject To\n x >= 1\nEnd", "min")]
    public void Objectives_are_read(string text, string expected) =>
        Assert.Equal(expected, Files.ShowObjective(Files.Read("lp", text)));

    [Theory]
    [InlineData("a: 1,5 x <= 2", 4, "decimal comma")]
    [InlineData("a: x <= 2,5", 4, "decimal comma")]
    [InlineData("a: x <= 1 000", 4, "the end of the row")]
    [InlineData("a: x <= 2 - y", 4, "the end of the row")]
    [InlineData("a: x <=\nb: x >= 1", 5, "expected a number")]
    [InlineData("a: x y <= 1", 4, "expected <=, >= or =")]
    [InlineData("a: 2 (x + y) <= 1", 4, "opens a bracket")]
    [InlineData("a: x + nan <= 1", 4, "not a number")]
    [InlineData("a: x + inf y <= 1", 4, "finite number")]
    [InlineData("a: x >= inf", 4, "must reach infinity")]
    [InlineData("a: 1 <= x >= 0", 4, "both <= or both >=")]
    [InlineData("a: [ x ] <= 1", 4, "a square or a product")]
    [InlineData("a: [ x^3 ] <= 1", 4, "powers other than squares")]
    [InlineData("a: [ x * y * z ] <= 1", 4, "more than two variables")]
    [InlineData("Bounds\nx >= inf", 5, "plus infinity")]
    [InlineData("General Constraints\ng: y = ABS ( x )", 5, "general constraints")]
    [InlineData("PWLObj\nx: (0, 0) (1, 1)", 5, "piecewise")]
    [InlineData("a: bin <= 1\nGenerals\nbin", 6, "both a keyword and a variable")]
    [InlineData("Binaries\nx, y", 5, "names with blanks between them")]
    [InlineData("End\nBinaries", 5, "nothing after End")]
    public void A_fault_or_feature_is_named_with_its_line(string body, int line, string cause) =>
        Files.AssertRefused("lp", $"min\nx\nst\n{body}\nEnd", line, cause);

    [Theory]
    [InlineData("min\nx\nst\nx >= 1\n", 4, "cut short")]
    [InlineData("max: 3x + 2y;", 1, "lp_solve")]
    [InlineData("Maximize multi-objectives\n", 1, "multiple objectives")]
    [InlineData("Dear reader", 1, "expected Minimize or Maximize")]
    public void A_file_that_is_no_whole_model_is_refused(string text, int line, string cause) =>
        Files.AssertRefused("lp", text, line, cause);
}
