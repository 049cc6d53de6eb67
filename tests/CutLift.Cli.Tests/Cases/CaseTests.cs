using System.Globalization;
using System.Text.Json;

namespace CutLift.Tests.Cases;

/// <summary>
/// Tiny models, each after a kind of fault that users of other solvers reported. The answers in expected.csv are
/// model-labelled, and checked by enumeration.
/// </summary>
public sealed class CaseTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public static IEnumerable<object[]> Cases =>
        File.ReadLines(PathOf("expected.csv")).Skip(1).Select(line => line.Split(',')[..3].ToArray<object>());

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_case_has_its_answer_as_given_and_after_converting(string name, string status, string objective)
    {
        AssertAnswer(PathOf(name), status, objective);
        foreach (string converted in new[] { folder.PathOf("m.lp"), folder.PathOf("m.mps") })
        {
            Assert.Equal(0, Tool.Run("convert", PathOf(name), converted).ExitCode);
            AssertAnswer(converted, status, objective);
        }
    }

    private static string PathOf(string name) => Repository.PathOf("tests", "CutLift.Cli.Tests", "Cases", name);

    private void AssertAnswer(string model, string status, string objective)
    {
        Tool run = Tool.Run("solve", model, "--json", "--quiet", "--solution", folder.PathOf("s.sol"));
        Assert.True(run.ExitCode == 0, run.Error);
        using var result = JsonDocument.Parse(run.Output);
        Assert.Equal(status, result.RootElement.GetProperty("status").GetString());
        if (status == "optimal")
        {
            double found = result.RootElement.GetProperty("objective").GetDouble();
            Assert.Equal(double.Parse(objective, CultureInfo.InvariantCulture), found, tolerance: 1e-4);
            Assert.Equal(0, Tool.Run("check", model, folder.PathOf("s.sol")).ExitCode);
        }
    }
}
