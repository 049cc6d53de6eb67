using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using CutLift.Cli.Exits;

namespace CutLift.Cli.Ampl;

/// <summary>
/// The options of an AMPL call, as flags of <c>solve</c>: <c>time_limit=5</c> is <c>--time-limit 5</c>, and a key with
/// a slash is a SCIP parameter. Of two values for one key the later counts.
/// </summary>
internal sealed partial class AmplOptions(Command solve)
{
    private readonly OrderedDictionary<string, string[]> flagsOf = [];

    public IEnumerable<string> Flags => flagsOf.Values.SelectMany(flags => flags);

    private IEnumerable<Option> Known => solve.Options.Where(option => !option.Hidden);

    /// <summary>A line for each option, as <c>-=</c> lists them.</summary>
    public IEnumerable<string> Describe() =>
        Known.Select(option => $"{KeyOf(option),-16}{option.Description!.Split('\n')[0]}");

    /// <summary>A message of <c>solve</c>, with each flag called as the user called it.</summary>
    public string Reword(string message) =>
        Known.Aggregate(message, (text, option) => text.Replace(option.Name, KeyOf(option), StringComparison.Ordinal));

    /// <summary>Takes the text of <c>cutlift_options</c>, in which quotes hold a value with blanks together.</summary>
    public void AddText(string text) =>
        AddWords(text.Length == 0 ? [] : Word().Matches(text).Select(word => word.Value));

    /// <summary>Takes <c>key=value</c>, <c>key value</c>, <c>key = value</c>, and a bare key for a switch.</summary>
    public void AddWords(IEnumerable<string> given)
    {
        var words = new Queue<string>(given);
        while (words.TryDequeue(out string? word))
        {
            string[] parts = word.Split('=', 2);
            string key = parts[0].Trim();
            Option? option = key.Contains('/') ? null : Find(key);
            string? value = parts is [_, string joined] ? joined
                : words.TryPeek(out string? next) && next.StartsWith('=') ? words.Dequeue()[1..]
                : option is Option<bool> && TruthOf(next) is null ? "true"
                : "";
            if (value.Length == 0 && !words.TryDequeue(out value))
            {
                throw new UsageException($"The option {key} needs a value, as in {key}=VALUE.");
            }

            Add(key, option, value is ['"', .., '"'] or ['\'', .., '\''] ? value[1..^1] : value);
        }
    }

    private static string KeyOf(Option option) => option.Name[2..].Replace('-', '_');

    private static bool? TruthOf(string? value) => value?.ToLowerInvariant() switch
    {
        "1" or "true" or "yes" => true,
        "0" or "false" or "no" => false,
        _ => null,
    };

    /// <summary>Python and Julia print a whole number such as 1e6 with a point or an exponent.</summary>
    private static string Plain(string value) =>
        double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsInteger(number) && Math.Abs(number) < 1e18
            ? number.ToString("F0", CultureInfo.InvariantCulture)
            : value;

    [GeneratedRegex("""(?:"[^"]*"|'[^']*'(?=\s|$)|\S)+""")]
    private static partial Regex Word();

    private Option Find(string key) =>
        Known.FirstOrDefault(option => KeyOf(option).Equals(key.Replace('-', '_'), StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException(
            $"There is no option '{key}'. The options are {string.Join(", ", Known.Select(KeyOf))}.");

    private void Add(string key, Option? option, string value)
    {
        bool isUnset = value is "None" or "nothing"
            || (option?.Name.EndsWith("-limit", StringComparison.Ordinal) == true
                && value is "inf" or "Inf" or "Infinity");
        string[] flags = option switch
        {
            _ when isUnset => [],
            null => [$"--scip={key}={value}"],
            Option<bool> => TruthOf(value) ?? throw new UsageException($"{key} needs true or false, not '{value}'.")
                ? [option.Name]
                : [],
            _ => [$"{option.Name}={(option.HelpName is "N" or "W" ? Plain(value) : value)}"],
        };
        flagsOf[option is Option<string[]> ? $"{option.Name} {value}" : option?.Name ?? key] = flags;
    }
}
