using CutLift.Formats;
using CutLift.Modeling;

namespace CutLift.Tests.Formats;

public class PaperFormatTests
{
    [Theory]
    [InlineData("3 1\n1.5\n5 0 7\n9\n1 0 2\n3 0 0.25\n", "c1: 1 x1 2 x3 + 1.5 norm(3 x1, 0.25 x3) <= 9")]
    [InlineData("2 1\n2\n5 7\n9\n1 2\n3 -4\n0 0\n", "c1: 1 x1 2 x2 + 2 norm(3 x1 -4 x2) <= 9")]
    [InlineData("1 2 2 5 0 8 1 2 3 4", "c1: 1 x1 + 2 norm(3 x1) <= 0; c2: 2 x1 + 2 norm(4 x1) <= 8")]
    [InlineData("2 0\n1\n5 7\n", "")]
    public void The_count_of_numbers_tells_diagonals_from_matrices(string text, string rows) =>
        Assert.Equal(rows, Files.ShowRows(Files.Read("txt", text)));

    [Theory]
    [InlineData("", 0, "empty")]
    [InlineData("2 1\n2\n5 7\n9\n1 2\n3\n", 6, "cut short")]
    [InlineData("2 1\n2\n5 7\n9\n1 2\n3 4\n5\n", 7, "cut short")]
    [InlineData("2 1\n2\n5 7\n9\n1 2\n3 4\n5 6\n7\n", 8, "'7' follows the last number")]
    [InlineData("2 1\n1,5\n", 2, "decimal comma")]
    [InlineData("2 1\n-1\n", 2, "Omega is negative")]
    [InlineData("2 1\n1\nNaN 3\n", 3, "'NaN' is not a number")]
    [InlineData("2 1\n1\n1e999 3\n", 3, "too large")]
    [InlineData("2.5 1\n", 1, "no count of variables")]
    [InlineData("2000000000 1\n", 1, "more variables than the limit")]
    public void A_fault_is_named_with_its_line(string text, int line, string cause) =>
        Files.AssertRefused("txt", text, line, cause);

    [Fact]
    public void A_matrix_cut_where_diagonals_would_end_is_not_taken_for_them()
    {
        const string First = "0 0 0 0 1 2 3 4\n", Other = "5 6 7 8 0 0 0 0\n", Empty = "0 0 0 0 0 0 0 0\n";
        string start = $"8 6\n1\n{Other}1 1 1 1 1 1\n{First}{string.Concat(Enumerable.Repeat(Other, 5))}";
        Files.AssertRefused("txt", start + Empty + Empty + Empty + Empty + First + First, 16, "cut short");
        Assert.Equal(6, Files.Read("txt", start + First + Empty + Empty + Empty + Other + Other).Rows.Count);
    }

    [Fact]
    public void What_is_written_is_read_back() => Seeded.ForAll(60, random =>
    {
        using var folder = new ScratchFolder();
        int n = random.Next(3, 7);
        Numbers numbers = RandomModels.AnyNumbers(random);
        Model model = RandomModels.Binaries(n);
        model.Objective = new Objective(ObjectiveSense.Maximize, RandomModels.Terms(random, n, 0.8, numbers));
        bool diagonal = random.Next(2) == 0;
        for (int j = random.Next(1, 4); j > 0; j--)
        {
            ConeRow cone = RandomModels.Cone(random, n, diagonal, numbers);
            var norm = cone.Norm.Select(entry => new NormEntry(entry.Terms));
            model.AddRow(new ConeRow(null, cone.Terms, 1, norm, cone.Upper));
        }

        string path = folder.PathOf(diagonal ? "m.lp.txt" : "m.TXT.GZ");
        ModelFile.Write(model, path);
        Assert.Equal(Files.Show(model), Files.Show(ModelFile.Read(path)));
    });

    [Fact]
    public void A_model_that_does_not_fit_is_refused_and_leaves_no_file()
    {
        using var folder = new ScratchFolder();
        var model = new Model();
        model.AddContinuous(0, 1, "flow");
        var error = Assert.Throws<InputException>(() => ModelFile.Write(model, folder.PathOf("m.txt")));
        Assert.EndsWith(
            "cannot hold a variable that is fixed or not binary ('flow')", error.Message, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }
}
