using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>AMPL's <c>.sol</c> format: a message, counts, the values in the <c>.nl</c> file's order, a code.</summary>
internal static class NlSolution
{
    private const int LongestMessage = 40;

    /// <param name="path">The file.</param>
    /// <param name="header">That of the model's file.</param>
    /// <param name="message">One line for the user.</param>
    /// <param name="code">The status, as AMPL numbers it.</param>
    /// <param name="point">The solution, if there is one. Helpers behind the file's variables are left out.</param>
    public static void Write(string path, NlHeader header, string message, int code, IReadOnlyList<double>? point) =>
        TextFile.Write(path, writer =>
        {
            int values = point is null ? 0 : header.Variables;
            writer.WriteLine($"{message}\n\nOptions\n3\n1\n1\n0\n{header.Rows}\n0\n{header.Variables}\n{values}");
            for (int j = 0; j < values; j++)
            {
                writer.WriteLine(NumberText.Format(point![j]));
            }

            writer.WriteLine($"objno 0 {code}");
        });

    /// <summary>The entries of a file whose message the source is in; null if it is of another kind.</summary>
    public static List<(string Name, double Value, long Line)>? TryRead(TextSource source, Model model)
    {
        for (int lines = 0; !Words.Trim(source.Line).SequenceEqual("Options"u8); lines++)
        {
            if (lines == LongestMessage || !source.NextLine())
            {
                return null;
            }
        }

        // Where the second option is 3, the count includes a tolerance, which follows the sizes.
        double options = Next(source);
        bool hasTolerance = false;
        for (int k = 0; k < options - (hasTolerance ? 2 : 0); k++)
        {
            hasTolerance |= Next(source) == 3 && k == 1 && options > 4;
        }

        (_, double duals, _, double values) = (Next(source), Next(source), Next(source), Next(source));
        for (int k = hasTolerance ? -1 : 0; k < duals; k++)
        {
            Next(source);
        }

        int stated = model.Variables.Count - (model.Derived?.Indices.Length ?? 0);
        return values == stated
            ? [.. model.Variables.Take(stated).Select(variable => (variable.Name, Next(source), source.LineNumber))]
            : throw source.Error(values == 0
                ? SolutionFile.NoSolution
                : $"the file has {NumberText.Format(values)} values, but the model has {stated} variables");
    }

    private static double Next(TextSource source) =>
        source.NextLine() ? source.Number(Words.Trim(source.Line)) : throw source.Error("the file ends too early");
}
