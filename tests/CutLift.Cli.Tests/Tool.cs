using CutLift.Cli;

namespace CutLift.Tests;

/// <summary>One run of the command line, inside the test's process.</summary>
internal sealed record Tool(int ExitCode, string Output, string Error)
{
    public static Tool Run(params string[] arguments)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        int exitCode = Program.Run(arguments, output, error);
        return new Tool(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>Bad input gets exit code 2 and one line that names the cause.</summary>
    public void AssertRefused(string cause)
    {
        Assert.Contains(cause, Error, StringComparison.Ordinal);
        Assert.Single(Error.TrimEnd().Split('\n'));
        Assert.Equal((2, ""), (ExitCode, Output));
    }
}
