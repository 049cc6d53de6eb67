using System.Diagnostics;

namespace CutLift.Tests.Commands;

public class QuietTests
{
    /// <summary>SoPlex complains of this tolerance past .NET's console, so a process is needed.</summary>
    [UnixFact]
    public async Task A_quiet_solve_writes_nothing_to_standard_error_even_from_soplex()
    {
        string model =
            Repository.PathOf("tests", "CutLift.Tests", "Solving", "Numerics", "Files", "variance-large-units.lp");
        var start = new ProcessStartInfo(
            Path.Combine(AppContext.BaseDirectory, "CutLift.Cli"),
            ["solve", model, "--quiet", "--scip", "numerics/dualfeastol=1e-12"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        Assert.Contains("optimal", await output, StringComparison.Ordinal);
        Assert.Equal("", await error);
    }
}
