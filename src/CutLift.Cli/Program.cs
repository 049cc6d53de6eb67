using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using CutLift.Cli.Commands;
using CutLift.Cli.Exits;
using CutLift.Cli.Processes;
using CutLift.Formats;

namespace CutLift.Cli;

/// <summary>Joins the commands, and turns every failure into one line and an exit code.</summary>
internal static class Program
{
    /// <summary>Results go to <paramref name="output"/>; the log and errors go to <paramref name="error"/>.</summary>
    public static int Run(string[] arguments, TextWriter output, TextWriter error)
    {
        try
        {
            return AmplCall.Takes(arguments)
                ? AmplCall.Run(arguments, output, (solve, flags, log) => Invoke([solve], flags, output, log))
                : Invoke(
                    [new SolveCommand(), .. ModelCommands.All(), .. StudyCommands.All()], arguments, output, error);
        }
        catch (Exception failure)
        {
            bool namesFile = failure is InputException or IOException;
            error.WriteLine((namesFile ? failure.Message : $"cutlift: {failure.Message}").ReplaceLineEndings(" "));
            return namesFile || failure is UsageException or OptionException ? ExitCode.BadInput : ExitCode.Failure;
        }
    }

    private static int Invoke(Command[] commands, string[] arguments, TextWriter output, TextWriter error)
    {
        // A RootCommand would take its name from the program's file.
        var root = new Command("cutlift", "Proves optima of 0-1 programs with second-order cone constraints.")
        {
            new HelpOption(),
            new VersionOption(),
        };
        Array.ForEach(commands, root.Subcommands.Add);
        ParseResult parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            // An unknown flag is taken for a file, and the parser then blames the real file.
            string? flag = parsed.UnmatchedTokens.Count == 0 ? null : parsed.CommandResult.Children
                .OfType<ArgumentResult>().SelectMany(argument => argument.Tokens)
                .Select(token => token.Value).FirstOrDefault(word => word.StartsWith('-'));
            string cause = flag is null ? parsed.Errors[0].Message : $"Unrecognized command or argument '{flag}'.";
            throw new UsageException($"{cause} See 'cutlift --help'.");
        }

        return parsed.Invoke(new InvocationConfiguration
        {
            Output = output,
            Error = error,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        });
    }

    private static int Main(string[] arguments)
    {
        WidestProgram.HandOver(arguments);
        return Run(arguments, Console.Out, Console.Error);
    }
}
