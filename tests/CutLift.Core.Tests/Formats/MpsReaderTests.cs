using CutLift.Modeling;

namespace CutLift.Tests.Formats;

public class MpsReaderTests
{
    /// <summary>Nine lines: x is continuous, and k is an integer between markers.</summary>
    private const string Start =
        "ROWS\n N obj\n L r\nCOLUMNS\n x obj 1 r 2\n m 'MARKER' 'INTORG'\n k r 3\n m 'MARKER' 'INTEND'\nRHS\n";

    [Theory]
    [InlineData("", "x 0..; k bin")]
    [InlineData(" UP b x -2\n LO b k 0", "x ..-2; k int 0..")]
    [InlineData(" UP b x -2\n LO b x 0\n MI b k", "x 0..-2; k int ..")]
    [InlineData(" LO x -1e30\n FR k", "x ..; k int ..")]
    [InlineData(" BV x 1\n fx b k 1D1", "x bin; k int 10..10")]
    [InlineData(" LI b x 2\n UI b x 5\n PL b k 0", "x int 2..5; k int 0..")]
    public void Bounds_and_their_defaults_are_read(string bounds, string expected) =>
        Assert.Equal(expected, Files.ShowVariables(Read($"BOUNDS\n{bounds}")));

    [Theory]
    [InlineData("L", "-2", "3..5")]
    [InlineData("G", "-2", "5..7")]
    [InlineData("E", "2", "5..7")]
    [InlineData("E", "-2", "3..5")]
    [InlineData("G", "1e30", "5..")]
    public void A_range_depends_on_the_type_of_its_row(string type, string range, string expected)
    {
        Model model = Files.Read("mps", $"ROWS\n {type} r\nCOLUMNS\n x r 1\nRHS\n r 5\nRANGES\n R r {range}\nENDATA");
        Assert.Equal($"r: 1 x in {expected}", Files.ShowRows(model));
    }

    [Theory]
    [InlineData("QUADOBJ\n x x 4\n x k 3")]
    [InlineData("QUADOBJ\n x x 4\n x k 3\n k x 3")]
    [InlineData("QSECTION obj\n x x 4\n k x 3")]
    [InlineData("QMATRIX\n x x 4 k 3\n k x 3")]
    [InlineData("QCMATRIX obj\n x x 2\n x k 1.5\n k x 1.5")]
    public void Every_quadratic_section_has_its_own_factor(string section) =>
        Assert.Equal("min 1 x 2 x*x 3 x*k", Files.ShowObjective(Read(section)));

    [Theory]
    [InlineData("QSECTION r\n x x 4\n x k 3", "r: 2 x 3 k 2 x*x 3 x*k in ..0")]
    [InlineData("CSECTION c 0.0 QUAD\n x\n k", "r: 2 x 3 k in ..0; c: -1 x + 1 norm(1 k) <= 0")]
    [InlineData("CSECTION r RQUAD\n x\n k\n k", "r: 2 x 3 k in ..0; r_2: -1 x -1 k + 1 norm(1 k, 1 k, 1 x -1 k) <= 0")]
    public void Quadratic_rows_and_cones_are_read(string section, string expected) =>
        Assert.Equal(expected, Files.ShowRows(Read(section)));

    [Theory]
    [InlineData("OBJSENSE\nMAXIMIZE\n", "max 1 x -4")]
    [InlineData("NAME a b c\n  objsense max\n", "max 1 x -4")]
    [InlineData("*SENSE:Maximize\nNAME\n", "max 1 x -4")]
    [InlineData("*SENSE:Maximize\nOBJSENSE MIN\nOBJNAME\n second\n", "min 2 x")]
    public void The_objective_is_chosen_and_has_a_sense_and_a_constant(string head, string expected)
    {
        string text = $"{head}ROWS\nN first\nN second\nCOLUMNS\nx first 1 second 2 $ remark\nRHS\nRHS first 4\nENDATA";
        Assert.Equal(expected, Files.ShowObjective(Files.Read("mps", text)));
    }

    [Fact]
    public void Rows_and_columns_may_be_named_like_sections() => Assert.Equal(
        "SETS: 2 RHS in ..5",
        Files.ShowRows(Files.Read("mps", "ROWS\n L SETS\nCOLUMNS\nRHS SETS 2\nRHS\n SETS 5\nENDATA")));

    [Fact]
    public void Names_in_fixed_columns_may_have_blanks() => Assert.Equal(
        "min 1 café 1 | ROW 1: 2 café 1 in ..3 | café 1 0..4",
        Files.Show(Files.Read("mps", """
            ROWS
             N  COST
             L  ROW 1
            COLUMNS
                café 1    COST                1.   ROW 1               2.
            RHS
                          ROW 1               3.
            BOUNDS
             UP MY SET    café 1              4.
            ENDATA
            """)));

    [Theory]
    [InlineData(" b r 1,5", 10, "decimal comma")]
    [InlineData(" b r nan", 10, "not a number")]
    [InlineData(" b r -inf", 10, "must reach infinity")]
    [InlineData(" b obj inf", 10, "finite number")]
    [InlineData(" b s 1", 10, "row 's' is not in ROWS")]
    [InlineData(" b r 1\n b r 2", 11, "another value")]
    [InlineData(" b r 1\n c obj 2", 11, "several RHS vectors")]
    [InlineData("BOUNDS\n UP b x 1\n UP b 1", 12, "column 'b' is not in COLUMNS")]
    [InlineData("QUADOBJ\n x y 1", 11, "column 'y' is not in COLUMNS")]
    [InlineData("BOUNDS\n UP b x", 11, "a number is missing")]
    [InlineData("CSECTION c 0 PEXP", 10, "exponential cones")]
    [InlineData("CSECTION c 0 RQUAD\n x", 10, "too few members")]
    [InlineData("ROWS\n G r", 11, "a second row")]
    [InlineData("ENDATA\nQUADOBJ", 11, "follows ENDATA")]
    public void A_fault_or_feature_is_named_with_its_line(string rest, int line, string cause) =>
        Files.AssertRefused("mps", $"{Start}{rest}\nENDATA", line, cause);

    [Fact]
    public void A_file_without_its_end_is_cut_short() => Files.AssertRefused("mps", Start, 9, "cut short");

    private static Model Read(string rest) => Files.Read("mps", $"{Start}{rest}\nENDATA");
}
