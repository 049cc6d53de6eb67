using System.CommandLine;
using System.Globalization;
using System.Numerics;
using CutLift.Cli.Exits;

namespace CutLift.Cli.Flags;

/// <summary>Flags with numbers, read the same in every locale and refused with the range that they need.</summary>
internal static class Flag
{
    public static Option<string> Of(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    /// <summary>The flag's finite value, or null where it was not given.</summary>
    public static double? Number(ParseResult parsed, Option<string> flag, double least, double most = double.MaxValue)
    {
        if (parsed.GetValue(flag) is not string text)
        {
            return null;
        }

        bool read = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return read && value >= least && value <= most
            ? value
            : throw Refusal(flag, "a number", least, most < double.MaxValue ? most : null, text);
    }

    /// <summary>The flag's time, or null where it was not given or is so long that it is no limit.</summary>
    public static TimeSpan? Seconds(ParseResult parsed, Option<string> flag) =>
        Number(parsed, flag, least: 0) is < 1e10 and double seconds ? TimeSpan.FromSeconds(seconds) : null;

    /// <summary>The flag's whole value, or null where it was not given.</summary>
    public static T? Whole<T>(ParseResult parsed, Option<string> flag, T least, T? most = null)
        where T : struct, IBinaryInteger<T>
    {
        if (parsed.GetValue(flag) is not string text)
        {
            return null;
        }

        bool read = T.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out T value);
        return read && value >= least && value <= (most ?? value)
            ? value
            : throw Refusal(flag, "a whole number", least, most, text);
    }

    private static UsageException Refusal(Option flag, string kind, object least, object? most, string text)
    {
        FormattableString range = most is null ? (FormattableString)$"of at least {least}" : $"from {least} to {most}";
        return new UsageException($"{flag.Name} needs {kind} {FormattableString.Invariant(range)}, not '{text}'.");
    }
}
