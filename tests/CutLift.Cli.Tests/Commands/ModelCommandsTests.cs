using CutLift.Formats;

namespace CutLift.Tests.Commands;

public sealed class ModelCommandsTests : IDisposable
{
    /// <summary>Maximise 5·x1 + 7·x2 with x1 + x2 + ‖(3·x1, 4·x2)‖ ≤ 6.</summary>
    private const string Knapsack = "2 1\n1\n5 7\n6\n1 1\n3 4\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("x2 1", 0, "feasible\nobjective: 7\n")]
    [InlineData("x1 1\nx2 1", 1, "infeasible: 1 violation\nobjective: 12\nrow c1 is violated by 1\n")]
    [InlineData("x1 -1\nx2 0.25", 1, "infeasible: 2 violations\nobjective: -5\n"
        + "variable x1 is outside its bounds by 1\nvariable x2 is off a whole number by 0.25\n")]
    public void Check_gives_the_objective_and_every_violation(string solution, int exitCode, string output)
    {
        Tool run = Tool.Run("check", folder.Write("m.txt", Knapsack), folder.Write("s.sol", solution));
        Assert.Equal((exitCode, output), (run.ExitCode, run.Output.ReplaceLineEndings("\n")));
    }

    [Fact]
    public void Convert_packs_and_unpacks()
    {
        Assert.Equal(0, Tool.Run("convert", folder.Write("m.txt", Knapsack), folder.PathOf("m.txt.gz")).ExitCode);
        Assert.Equal(0x1F, File.ReadAllBytes(folder.PathOf("m.txt.gz"))[0]);
        Assert.Equal(0, Tool.Run("convert", folder.PathOf("m.txt.gz"), folder.PathOf("back.txt")).ExitCode);
        Assert.Equal(Knapsack, File.ReadAllText(folder.PathOf("back.txt")));
    }

    [Theory]
    [InlineData("none.txt", "out.txt", "none.txt:0: no such file")]
    [InlineData("m.txt", "out.xlsx", "out.xlsx:0: the extension names no format")]
    [InlineData("m.txt", "none/out.txt", "its folder does not exist")]
    public void Convert_names_the_file_at_fault_and_writes_nothing(string input, string output, string cause)
    {
        string model = folder.Write("m.txt", Knapsack);
        Tool.Run("convert", folder.PathOf(input), folder.PathOf(output)).AssertRefused(cause);
        Assert.Equal([model], Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void Generate_writes_what_the_seed_draws()
    {
        Assert.Equal(0, Generate("soc-cc", "--variables 12 --rows 3 --omega 1.5 --tightness 0.3 --seed 4").ExitCode);
        ModelFile.Write(
            new InstanceGenerator(InstanceFamily.Chance, 12, 3, 1.5, 0.3).Draw(4), folder.PathOf("own.txt"));
        Assert.Equal(File.ReadAllText(folder.PathOf("own.txt")), File.ReadAllText(folder.PathOf("g.txt")));
    }

    [Theory]
    [InlineData("soc", "--variables 5 --rows 3 --omega 1 --tightness 0.3", "soc-k or soc-cc")]
    [InlineData("soc-k", "--variables 0 --rows 3 --omega 1 --tightness 0.3", "--variables needs")]
    [InlineData("soc-k", "--variables 5 --rows 3 --omega 1", "--tightness")]
    [InlineData("soc-cc", "--variables 1000000 --rows 1000 --omega 1 --tightness 0.3", "too large")]
    public void Generate_refuses_bad_flags(string family, string flags, string cause) =>
        Generate(family, flags).AssertRefused(cause);

    private Tool Generate(string family, string flags) =>
        Tool.Run(["generate", family, folder.PathOf("g.txt"), .. flags.Split(' ')]);
}
