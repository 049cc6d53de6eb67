using System.CommandLine;
using CutLift.Cli.Exits;
using CutLift.Cli.Flags;
using CutLift.Formats;

namespace CutLift.Cli.Commands;

/// <summary><c>cutlift generate soc-k|soc-cc OUT</c>: draws an instance of one of the paper's families.</summary>
internal sealed class GenerateCommand
{
    private const double LargestOmega = 1e6;

    /// <summary>Each pair of a row and a variable costs a draw, however sparse the model is.</summary>
    private const double MostPairs = 2e9;

    private readonly Argument<string> family = new("FAMILY") { Description = "soc-k (diagonal rows) or soc-cc." };
    private readonly Argument<string> output = new("OUT") { Description = "The file: .txt, .cbf, .lp or .mps." };
    private readonly Option<string> variables = Required("--variables", "N", "The number of binary variables.");
    private readonly Option<string> rows = Required("--rows", "M", "The number of cone rows.");
    private readonly Option<string> omega = Required("--omega", "O", "The factor before each norm.");
    private readonly Option<string> tightness = Required("--tightness", "T", "From 0 to 1; smaller is tighter.");
    private readonly Option<string> density =
        Flag.Of("--density", "D", "The probability that a row touches a variable. Default: 2/sqrt(N).");

    private readonly Option<string> seed = Flag.Of("--seed", "N", "The seed of the draws. Default: 0.");

    public static Command Create()
    {
        var self = new GenerateCommand();
        var command = new Command("generate", "Draw a random instance of one of the paper's families.")
        {
            self.family, self.output, self.variables, self.rows, self.omega, self.tightness, self.density, self.seed,
        };
        command.SetAction(self.Run);
        return command;
    }

    private static Option<string> Required(string name, string valueName, string description)
    {
        Option<string> flag = Flag.Of(name, valueName, description);
        flag.Required = true;
        return flag;
    }

    private void Run(ParseResult parsed)
    {
        InstanceFamily kind = parsed.GetRequiredValue(family).ToLowerInvariant() switch
        {
            "soc-k" => InstanceFamily.Knapsack,
            "soc-cc" => InstanceFamily.Chance,
            string other => throw new UsageException($"The family is soc-k or soc-cc, not '{other}'."),
        };
        int n = Flag.Whole(parsed, variables, 1, (int?)InputLimits.Variables)!.Value;
        int m = Flag.Whole(parsed, rows, 1, (int?)InputLimits.Rows)!.Value;
        var generator = new InstanceGenerator(
            kind, n, m, Flag.Number(parsed, omega, 0, LargestOmega)!.Value, Flag.Number(parsed, tightness, 0, 1)!.Value)
        {
            Density = Flag.Number(parsed, density, 0, 1) ?? InstanceGenerator.DefaultDensity(n),
        };
        if (generator.ExpectedNonZeros > InputLimits.NonZeros || (double)n * m > MostPairs)
        {
            throw new UsageException("The instance would be too large: lower --variables, --rows or --density.");
        }

        string path = parsed.GetRequiredValue(output);
        ModelFile.EnsureWritable(path);
        ModelFile.Write(generator.Draw(Flag.Whole(parsed, seed, 0L) ?? 0), path);
    }
}
