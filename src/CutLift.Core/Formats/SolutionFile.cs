using System.Text.RegularExpressions;
using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>Reads and writes <c>.sol</c> files: a variable's name and its value on each line.</summary>
public static partial class SolutionFile
{
    internal const string NoSolution = "the file says that there is no solution";

    /// <summary>Reads a solution as SCIP, Gurobi, CBC, HiGHS, AMPL or MIPLIB has it, plain or gzipped.</summary>
    /// <returns>A value for each variable, by <see cref="Variable.Index"/>; 0 where the file has none.</returns>
    /// <exception cref="InputException">The file is missing or malformed, or a name is unknown or repeated.</exception>
    public static double[] Read(string path, Model model)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(model);
        using TextSource source = TextSource.Open(path);
        return Read(source, model);
    }

    /// <summary>Writes every variable's value in a form that SCIP and Gurobi both read, whole or not at all.</summary>
    /// <param name="path">The file.</param>
    /// <param name="model">The model that names the variables.</param>
    /// <param name="point">A value for each variable, by <see cref="Variable.Index"/>.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void Write(string path, Model model, IReadOnlyList<double> point)
    {
        ArgumentNullException.ThrowIfNull(path);
        double objective = Checker.ObjectiveValue(model, point);
        string[] names = WrittenNames(model);
        TextFile.Write(path, writer =>
        {
            writer.WriteLine($"# Objective value = {NumberText.Format(objective)}");
            for (int j = 0; j < names.Length; j++)
            {
                writer.WriteLine($"{names[j]} {NumberText.Format(point[j])}");
            }
        });
    }

    /// <summary>The values, and which of them the file gives.</summary>
    internal static (double[] Point, bool[] Given) ReadPartial(string path, Model model)
    {
        using TextSource source = TextSource.Open(path);
        return ReadPartial(source, model);
    }

    internal static double[] Read(TextSource source, Model model) => ReadPartial(source, model).Point;

    private static (double[] Point, bool[] Given) ReadPartial(TextSource source, Model model)
    {
        var indexOf = WrittenNames(model).Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        foreach (Variable variable in model.Variables)
        {
            indexOf.TryAdd(variable.Name, variable.Index);
        }

        double[] point = new double[model.Variables.Count];
        bool[] given = new bool[point.Length];
        foreach ((string name, double value, long line) in EntriesOf(source, model, indexOf))
        {
            int j = indexOf.TryGetValue(name, out int index)
                ? index
                : throw source.Error($"the model has no variable {Words.Quote(name)}", line);
            point[j] = given[j] ? throw source.Error($"variable {Words.Quote(name)} is given twice", line) : value;
            given[j] = true;
        }

        model.Derived?.Fill(point, (helper, _) => !given[helper]);
        return (point, given);
    }

    private static List<(string Name, double Value, long Line)> EntriesOf(
        TextSource source, Model model, Dictionary<string, int> indexOf)
    {
        bool hasLine = source.NextLine();
        if (hasLine && SolutionLines.TryRead(source) is { } tabled)
        {
            return tabled;
        }

        var entries = new List<(string, double, long)>();
        for (; hasLine; hasLine = source.NextLine())
        {
            ReadOnlySpan<byte> line = WithoutCostRemark(Words.Trim(source.Line));
            int gap = line.LastIndexOfAnyInRange((byte)0, (byte)' ');
            string name = Words.Decode(gap < 0 ? line : Words.Trim(line[..gap]));
            if (indexOf.ContainsKey(name) && (name[0] != '#' || NumberText.TryParse(line[(gap + 1)..], out _)))
            {
                entries.Add((name, source.Number(gap < 0 ? [] : line[(gap + 1)..]), source.LineNumber));
            }
            else if (!IsHeading(line) && !AddedByScip().IsMatch(name))
            {
                InputException fault = source.Error(Complaint(line, name, indexOf));
                return (entries.Count == 0 ? NlSolution.TryRead(source, model) : null) ?? throw fault;
            }
        }

        return entries;
    }

    /// <summary>The variables that SCIP's readers add, for quadratic objectives, products and indicator rows.</summary>
    [GeneratedRegex("^(quadobjvar|qmatrixvar|nlobjvar|andresultant_[0-9]+|indslack_.*)$")]
    private static partial Regex AddedByScip();

    /// <summary>A blank would end a name and a leading # would start a comment.</summary>
    private static string[] WrittenNames(Model model) => new NameSet().ClaimAll(
        [.. model.Variables.Select(variable => variable.Name)],
        (name, _) => NameSet.WithoutBlanks(name[0] == '#' ? "_" + name : name));

    /// <summary>SCIP ends each line with the variable's cost, as in <c>(obj:5)</c>.</summary>
    private static ReadOnlySpan<byte> WithoutCostRemark(ReadOnlySpan<byte> line) =>
        line[^1] == ')' && line.LastIndexOf((byte)'(') is > 0 and int at && Words.StartsWith(line[at..], "(obj:")
            ? Words.Trim(line[..at])
            : line;

    private static bool IsHeading(ReadOnlySpan<byte> line)
    {
        ReadOnlySpan<byte> rest = line;
        ReadOnlySpan<byte> first = Words.Take(ref rest);
        return first[0] == '#' || Words.Is(first, "=obj=") || Words.Is(line, "ENDATA")
            || (Words.Is(first, "NAME") && !NumberText.TryParse(Words.Trim(rest), out _))
            || Words.StartsWith(line, "solution status:") || Words.StartsWith(line, "objective value:");
    }

    private static string Complaint(ReadOnlySpan<byte> line, string name, Dictionary<string, int> indexOf)
    {
        ReadOnlySpan<byte> rest = line;
        ReadOnlySpan<byte> first = Words.Take(ref rest);
        return line switch
        {
            _ when Words.Is(first, "=infeas=") || Words.StartsWith(line, "no solution available") =>
                NoSolution,
            [(byte)'<', ..] => "XML solutions are not read; give a name and a value on each line",
            _ when rest.IsEmpty || indexOf.ContainsKey(Words.Decode(first)) =>
                $"expected a name and a value, not {Words.Quote(line)}",
            _ => $"the model has no variable {Words.Quote(name)}",
        };
    }
}
