namespace CutLift.Cli.Exits;

/// <summary>The exit codes of every command. Scripts rely on them.</summary>
internal static class ExitCode
{
    /// <summary>The command did its work; for a solve, whatever the status.</summary>
    public const int Done = 0;

    /// <summary>
    /// A solution violates its model, or a campaign's results contradict each other or the reference.
    /// </summary>
    public const int Violation = 1;

    /// <summary>A file or the command line is at fault.</summary>
    public const int BadInput = 2;

    /// <summary>The program or its engine failed.</summary>
    public const int Failure = 3;

    /// <summary>What a shell reports for Ctrl-C. A script must not take half a campaign for a whole one.</summary>
    public const int Interrupted = 130;
}
