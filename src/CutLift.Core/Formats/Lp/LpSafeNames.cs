namespace CutLift.Formats;

/// <summary>Names that no LP reader takes for anything else.</summary>
internal static class LpSafeNames
{
    /// <summary>The name as it is written, before clashes are numbered.</summary>
    public static string Of(string name)
    {
        string tidy = Tidy(name);
        return MisleadsOthers(tidy) ? "_" + tidy : tidy;
    }

    /// <summary>Whether any release of the writer would have left the name as it is.</summary>
    public static bool MayBeOurs(string name) => Tidy(name) == name;

    /// <summary>HiGHS tries each word as a number first, and so finds infinity at the start of "inflow".</summary>
    private static bool MisleadsOthers(string name) =>
        name.StartsWith("inf", StringComparison.OrdinalIgnoreCase)
        || name.StartsWith("nan", StringComparison.OrdinalIgnoreCase)
        || name[0] == ';';

    private static string Tidy(string name)
    {
        string safe = string.Concat(name.Select(character => character switch
        {
            '[' => '(',
            ']' => ')',
            _ => char.IsLetterOrDigit(character) || "!\"#$%&(),.;?@_`'{}~".Contains(character) ? character : '_',
        }));
        int unclosed = safe.Aggregate(0, (open, c) => c == '(' ? open + 1 : c == ')' && open > 0 ? open - 1 : open);
        safe = unclosed > 0 ? safe.Replace('(', '_') : safe;
        bool misleading = safe is [(>= '0' and <= '9') or '.' or '(' or ')' or ',', ..]
            or ['e' or 'E', >= '0' and <= '9', ..]
            || LpSections.IsKeyword(safe)
            || safe.ToLowerInvariant() is "inf" or "infinity" or "nan" or "free" or "subject" or "such"
                or "lazy" or "user" or "min" or "minimize" or "minimum" or "max" or "maximize" or "maximum";
        return misleading ? "_" + safe : safe;
    }
}
