namespace CutLift.Tests.Formats;

/// <summary>A slash stands for a line break.</summary>
public class CbfReaderTests
{
    [Theory]
    [InlineData("VAR/4 4/F 1/L+ 1/L- 1/L= 1/OBJBCOORD/2", "max 2 |  | x1 ..; x2 0..; x3 ..0; x4 0..0")]
    [InlineData("VAR/2 1/Q 2 # remark", "max | c1: -1 x1 + 1 norm(1 x2) <= 0 | x1 ..; x2 ..")]
    [InlineData("ACOORD/2/0 0 -2/1 0 3/BCOORD/2/0 2/1 -1/var/1 1/l+ 1/INT/1/0/CON/2 2/L+ 1/L- 1",
        "max | c1: 3 x1 in ..1 | x1 bin")]
    [InlineData("VAR/2 1/F 2/CON/3 1/QR 3/ACOORD/3/0 0 1/2 1 1/2 1 2/BCOORD/2/1 4/2 -5/PSDVAR/0",
        "max | c1: -1 x1 + 1 norm(3 x2 -5, 3 x2 -5, 1 x1 -4) <= 4 | x1 ..; x2 ..")]
    public void Cones_on_variables_and_rows_are_read(string body, string expected) =>
        Assert.Equal(expected, Files.Show(Files.Read("cbf", Text(body))));

    [Theory]
    [InlineData("VAR/2000000000 1", 6, "more variables than the limit")]
    [InlineData("VAR/3 1/F 2", 6, "declares 3 variables, but its cones hold 2")]
    [InlineData("VAR/3 1/EXP 3", 7, "exponential cones")]
    [InlineData("VAR/3 1/@0:POW 3", 7, "power cones")]
    [InlineData("PSDCON/1/3", 5, "semidefinite")]
    [InlineData("VAR/1 1/QR 1", 7, "too few members")]
    [InlineData("INT/1/1/VAR/1 1/F 1", 7, "no variable 1")]
    [InlineData("VAR/1 1/F 1/BCOORD/1/0 1", 10, "no row 0")]
    [InlineData("VAR/1 1/F 1/OBJACOORD/2/0 1", 10, "cut short")]
    [InlineData("VAR/1 1/F 1/OBJACOORD/1/0 1/0 2", 11, "expected a CBF keyword")]
    [InlineData("VAR/1 1/F 1/OBJACOORD/1/0 inf", 10, "finite number")]
    [InlineData("VAR/1 1/F 1/OBJACOORD/2/0 1e308/0 1e308", 11, "more than a double holds")]
    [InlineData("VAR/1 1/F 1/CHANGE", 8, "sequences of problems")]
    public void A_fault_or_feature_is_named_with_its_line(string body, int line, string cause) =>
        Files.AssertRefused("cbf", Text(body), line, cause);

    [Fact]
    public void A_large_claim_allocates_nothing_until_the_file_bears_it_out()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Files.AssertRefused("cbf", Text("VAR/9000000 1/F 9000000/ACOORD/90000000"), 9, "cut short");
        Files.AssertRefused("txt", "9000000 9000000 1", 1, "cut short");
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    private static string Text(string body) => $"VER/3/OBJSENSE/MAX/{body}".Replace('/', '\n');
}
