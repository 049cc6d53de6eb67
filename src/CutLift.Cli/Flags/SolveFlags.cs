using System.CommandLine;
using System.Globalization;
using CutLift.Cli.Exits;
using CutLift.Solving;
using CutLift.Solving.State;

namespace CutLift.Cli.Flags;

/// <summary>The limits and settings that <c>solve</c> and <c>bench</c> share.</summary>
internal sealed class SolveFlags
{
    private const double Megabyte = 1 << 20;

    private readonly Option<string> timeLimit = Flag.Of("--time-limit", "S", "Stop after this many seconds.");
    private readonly Option<string> nodeLimit =
        Flag.Of("--node-limit", "N", "Stop after N nodes; 1 is the root alone.");
    private readonly Option<string> gap =
        Flag.Of("--gap", "G", "Stop at this relative gap, as a fraction (default 0).");
    private readonly Option<string> memoryLimit =
        Flag.Of("--memory-limit", "MB", "The most memory of the whole process (default: the machine's).");
    private readonly Option<string> threads =
        Flag.Of("--threads", "N", "Threads that search (default: all cores for solve; 1 for bench and --slurm).");
    private readonly Option<string> width = Flag.Of("--width", "W", "Width of relaxed diagrams (default 4000).");
    private readonly Option<string> seed = Flag.Of("--seed", "N", "Seed of the random choices (default 0).");
    private readonly Option<string[]> scip = new("--scip")
    {
        HelpName = "NAME=VALUE",
        Description = "Set a SCIP parameter; may be repeated.",
    };

    private readonly Option<string> without =
        Flag.Of("--without", "A,B", "Switch off parts of 'auto', to measure them.");

    /// <summary>
    /// The flags that make a <c>solve</c> process use these options, but for the method and the start.
    /// </summary>
    public static List<string> ToArguments(SolveOptions options)
    {
        var arguments = new List<string>();
        Add("--time-limit", options.TimeLimit?.TotalSeconds);
        Add("--node-limit", options.NodeLimit);
        Add("--gap", options.GapLimit);
        Add("--memory-limit", options.MemoryLimitBytes / Megabyte);
        Add("--threads", options.Threads);
        Add("--width", options.Width);
        Add("--seed", options.Seed);
        foreach ((string name, string value) in options.ScipParameters.OrderBy(p => p.Key, StringComparer.Ordinal))
        {
            arguments.AddRange("--scip", $"{name}={value}");
        }

        if (options.Without != Ingredients.None)
        {
            arguments.AddRange("--without", options.Without.ToString().Replace(" ", "").ToLowerInvariant());
        }

        return arguments;

        void Add(string flag, IFormattable? value)
        {
            if (value is not null)
            {
                arguments.AddRange(flag, value.ToString(null, CultureInfo.InvariantCulture));
            }
        }
    }

    public void AddTo(Command command)
    {
        Option[] all = [timeLimit, nodeLimit, gap, memoryLimit, threads, width, seed, scip, without];
        foreach (Option option in all)
        {
            command.Options.Add(option);
        }
    }

    public SolveOptions Read(ParseResult parsed, int usualThreads = 1)
    {
        var defaults = new SolveOptions();
        var parameters = new Dictionary<string, string>();
        foreach (string setting in parsed.GetValue(scip) ?? [])
        {
            string[] parts = setting.Split('=', 2, StringSplitOptions.TrimEntries);
            parameters[parts[0]] = parts is [{ Length: > 0 }, string value]
                ? value
                : throw new UsageException($"--scip needs NAME=VALUE, not '{setting}'.");
        }

        return new SolveOptions
        {
            TimeLimit = Flag.Seconds(parsed, timeLimit),
            NodeLimit = Flag.Whole<long>(parsed, nodeLimit, least: 1),
            GapLimit = Flag.Number(parsed, gap, least: 0) ?? defaults.GapLimit,
            MemoryLimitBytes = (long?)(Flag.Number(parsed, memoryLimit, least: 1, most: 1e12) * Megabyte),
            Threads = Flag.Whole<int>(parsed, threads, least: 1, most: SolveOptions.MostThreads) ?? usualThreads,
            Width = Flag.Whole<int>(parsed, width, least: 1) ?? defaults.Width,
            Seed = Flag.Whole<int>(parsed, seed, least: 0) ?? defaults.Seed,
            ScipParameters = parameters,
            Without = IngredientsOf(parsed.GetValue(without) ?? "none"),
        };
    }

    private static Ingredients IngredientsOf(string names) =>
        !names.Any(char.IsDigit) && Enum.TryParse(names, ignoreCase: true, out Ingredients known)
            ? known
            : throw new UsageException(
                $"--without takes {string.Join(", ", Enum.GetNames<Ingredients>()).ToLowerInvariant()}; "
                + $"not '{names}'.");
}
