using CutLift.Formats;
using CutLift.Modeling;

namespace CutLift.Tests.Formats;

public sealed class SolutionFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("solution status: optimal solution found\nobjective value:   7\nx1   1 \t(obj:5)\nx3   1 \t(obj:2)\n")]
    [InlineData("# Solution for model m\n# Objective value = 7\nx1 1\nx2 -0\nx3 1.0000000000000000e+00\n")]
    [InlineData("=obj= 7\nx3 1\nx1 1")]
    [InlineData("NAME m\nx1 1\nx3 1\nENDATA\n")]
    public void Other_solvers_files_are_read(string text) =>
        Assert.Equal([1, 0, 1], SolutionFile.Read(folder.Write("s.sol", text), RandomModels.Binaries(3)));

    [Theory]
    [InlineData("x1 1\ny 1\n", ":2: the model has no variable 'y'")]
    [InlineData("x1 1\nx1 1\n", ":2: variable 'x1' is given twice")]
    [InlineData("x1\n", ":1: a number is missing")]
    [InlineData("x1 0,5\n", ":1: '0,5' has a decimal comma")]
    [InlineData("x1 1 1\n", ":1: expected a name and a value")]
    [InlineData("=infeas=\n", ":1: the file says that there is no solution")]
    public void A_fault_is_named_with_its_line(string text, string cause)
    {
        string path = folder.Write("s.sol", text);
        var error = Assert.Throws<InputException>(() => SolutionFile.Read(path, RandomModels.Binaries(3)));
        Assert.StartsWith(path + cause, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Awkward_names_and_every_digit_come_back()
    {
        var model = new Model();
        string[] names = ["a b", "a_b", "#", "NAME", "ENDATA", "=obj=", "line\nbreak", "é(obj:1)"];
        double[] point = [.. names.Select(name => (1 + model.AddContinuous(0, 9, name).Index) / 7.0)];
        SolutionFile.Write(folder.PathOf("s.sol"), model, point);
        Assert.Equal(point, SolutionFile.Read(folder.PathOf("s.sol"), model));
    }
}
