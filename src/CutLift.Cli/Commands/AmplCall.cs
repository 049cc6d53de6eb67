using System.CommandLine;
using System.Reflection;
using CutLift.Cli.Ampl;
using CutLift.Cli.Exits;
using CutLift.Formats;

namespace CutLift.Cli.Commands;

/// <summary>
/// The calls that AMPL, Pyomo and JuMP make: <c>cutlift -v</c>, <c>cutlift -=</c> and
/// <c>cutlift STUB[.nl] -AMPL key=value</c>. A failure writes no <c>.sol</c> file and has an exit code, since only then
/// does Pyomo show its message.
/// </summary>
internal static class AmplCall
{
    private static string Solver => "CutLift "
        + typeof(AmplCall).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion.Split('+')[0];

    public static bool Takes(string[] arguments) => arguments is ["-v" or "-="] or [_, "-AMPL", ..];

    /// <param name="arguments">Those that <see cref="Takes"/> takes.</param>
    /// <param name="output">Gets the log too, which is what the tools show.</param>
    /// <param name="run">Runs a command with its arguments, and with this writer for its log.</param>
    public static int Run(string[] arguments, TextWriter output, Func<Command, string[], TextWriter, int> run)
    {
        if (arguments is [string question])
        {
            output.WriteLine(
                question == "-v" ? Solver : string.Join('\n', new AmplOptions(new SolveCommand()).Describe()));
            return ExitCode.Done;
        }

        string stub =
            arguments[0].EndsWith(".nl", StringComparison.OrdinalIgnoreCase) ? arguments[0][..^3] : arguments[0];
        string model = stub == arguments[0] ? $"{stub}.nl" : arguments[0], answer = $"{stub}.sol";
        NlHeader header;
        using (var source = TextSource.Open(model))
        {
            header = new NlHeader(source);
        }

        AtomicFile.EnsureWritable(answer);
        var solve = new SolveCommand { Answer = result => AmplAnswer.Write(answer, header, result, Solver) };
        var options = new AmplOptions(solve);
        options.AddText(Environment.GetEnvironmentVariable("cutlift_options") ?? "");
        options.AddWords(arguments[2..]);
        try
        {
            return run(solve, [solve.Name, .. options.Flags, "--", model], output);
        }
        catch (UsageException fault)
        {
            throw new UsageException(options.Reword(fault.Message));
        }
    }
}
