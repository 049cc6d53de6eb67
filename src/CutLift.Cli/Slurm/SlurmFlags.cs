using System.CommandLine;
using CutLift.Cli.Exits;

namespace CutLift.Cli.Slurm;

/// <summary><c>--slurm</c> and <c>--sbatch</c>, which <c>solve</c> and <c>bench</c> share.</summary>
internal sealed class SlurmFlags(string description)
{
    /// <summary>With one of these, the job would not be the array that was made, or could not be found again.</summary>
    private static readonly string[] Reserved =
    [
        "--array", "-a", "--job-name", "-J", "--clusters", "-M", "--wait", "-W", "--wrap", "--test-only", "--quiet",
        "-Q",
    ];

    /// <summary>The letters that take no value, so that another option may follow in the same word.</summary>
    private static readonly char[] Switches = ['H', 'O', 's', 'v'];

    private readonly Option<bool> slurm = new("--slurm") { Description = description };
    private readonly Option<string[]> sbatch = new("--sbatch")
    {
        HelpName = "OPTION",
        Description = "Pass one option to sbatch, such as --sbatch=--time=2:00:00; may be repeated.",
    };

    public void AddTo(Command command)
    {
        command.Options.Add(slurm);
        command.Options.Add(sbatch);
    }

    /// <summary>The words for <c>sbatch</c>, or null without <c>--slurm</c>.</summary>
    public string[]? Read(ParseResult parsed)
    {
        string[] options = parsed.GetValue(sbatch) ?? [];
        if (!parsed.GetValue(slurm))
        {
            return options.Length == 0 ? null : throw new UsageException("--sbatch needs --slurm.");
        }

        return [.. options.SelectMany(Words)];
    }

    /// <summary>An option and its value may come as one word with a space, such as "-p short".</summary>
    private static string[] Words(string option)
    {
        string name = option.Split('=', ' ')[0];
        if (name is not ['-', _, ..] or "--")
        {
            throw new UsageException($"--sbatch needs an option of sbatch, such as --partition=short, not '{option}'.");
        }

        string[] words = option[name.Length..] is [' ', .. string value] ? [name, value.Trim()] : [option];
        return words.Select(word => word.Split('=', ' ')[0]).FirstOrDefault(IsReserved) is string ours
            ? throw new UsageException($"--sbatch cannot pass on '{ours}': CutLift makes the job array and follows it.")
            : words;
    }

    /// <summary>sbatch takes any clear beginning of a long option for the whole, and reads -HM as -H -M.</summary>
    private static bool IsReserved(string name) => name switch
    {
        ['-', '-', _, ..] => Array.Exists(Reserved, whole => whole.StartsWith(name, StringComparison.Ordinal)),
        ['-', .. string letters] => letters.TrimStart(Switches) is [char letter, ..] && Reserved.Contains($"-{letter}"),
        _ => false,
    };
}
