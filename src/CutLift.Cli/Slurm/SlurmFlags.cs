using System.CommandLine;
using CutLift.Cli.Exits;

namespace CutLift.Cli.Slurm;

/// <summary><c>--slurm</c> and <c>--sbatch</c>, which <c>solve</c> and <c>bench</c> share.</summary>
internal sealed class SlurmFlags(string description)
{
    /// <summary>With one of these, the job would not be the array that was made, or could not be found again.</summary>
    private static readonly string[] Reserved =
        ["--array", "-a", "--job-name", "-J", "--clusters", "-M", "--wait", "-W", "--wrap", "--test-only"];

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

        return Reserved.Contains(name[1] == '-' ? name : name[..2])
            ? throw new UsageException($"--sbatch cannot pass on '{name}': CutLift makes the job array and follows it.")
            : option[name.Length..] is [' ', .. string value] ? [name, value.Trim()] : [option];
    }
}
