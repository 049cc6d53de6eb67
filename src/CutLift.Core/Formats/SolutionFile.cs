using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>Reads and writes <c>.sol</c> files: a variable's name and its value on each line.</summary>
public static class SolutionFile
{
    /// <summary>Reads a solution in SCIP's, Gurobi's or MIPLIB's form, plain or gzipped.</summary>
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

    internal static double[] Read(TextSource source, Model model)
    {
        var indexOf = WrittenNames(model).Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        foreach (Variable variable in model.Variables)
        {
            indexOf.TryAdd(variable.Name, variable.Index);
        }

        double[] point = new double[model.Variables.Count];
        bool[] given = new bool[point.Length];
        while (source.NextLine())
        {
            ReadOnlySpan<byte> line = WithoutCostRemark(Words.Trim(source.Line));
            int gap = line.LastIndexOfAnyInRange((byte)0, (byte)' ');
            string name = Words.Decode(gap < 0 ? line : Words.Trim(line[..gap]));
            if (indexOf.TryGetValue(name, out int j)
                && (name[0] != '#' || NumberText.TryParse(line[(gap + 1)..], out _)))
            {
                point[j] = given[j]
                    ? throw source.Error($"variable {Words.Quote(name)} is given twice")
                    : source.Number(gap < 0 ? [] : line[(gap + 1)..]);
                given[j] = true;
            }
            else if (!IsHeading(line))
            {
                throw source.Error(Complaint(line, name, indexOf));
            }
        }

        foreach ((int helper, Literal[] factors) in model.ProductHelpers.Where(product => !given[product.Helper]))
        {
            point[helper] = factors.All(factor => point[factor.Variable] > 0.5 != factor.Negated) ? 1 : 0;
        }

        return point;
    }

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
                "the file says that there is no solution",
            [(byte)'<', ..] => "XML solutions are not read; give a name and a value on each line",
            _ when rest.IsEmpty || indexOf.ContainsKey(Words.Decode(first)) =>
                $"expected a name and a value, not {Words.Quote(line)}",
            _ => $"the model has no variable {Words.Quote(name)}",
        };
    }
}
