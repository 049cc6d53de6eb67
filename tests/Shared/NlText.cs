using System.Globalization;
using System.Text;

namespace CutLift.Tests;

/// <summary>Writes small <c>.nl</c> files. An expression is its records with blanks between, as in "o39 v0".</summary>
/// <param name="variables">Each variable's bounds. The last <paramref name="integers"/> are whole.</param>
/// <param name="integers">How many are whole.</param>
internal sealed class NlText((double Lower, double Upper)[] variables, int integers)
{
    private readonly List<(string Tree, double Lower, double Upper)> rows = [];
    private readonly List<string> definitions = [];
    private (string Tree, bool Maximize) objective = ("n0", false);

    public static NlText Binaries(int count) => new([.. Enumerable.Repeat((0.0, 1.0), count)], count);

    public static string Number(double value) =>
        double.IsInfinity(value) ? $"{(value < 0 ? "-" : "")}Infinity" : value.ToString(CultureInfo.InvariantCulture);

    /// <summary>The sum of a number and of the variables from the first on, with these weights.</summary>
    public static string Sum(double constant, params double[] weights) =>
        $"o54 {weights.Length + 1} {string.Concat(weights.Select((w, j) => $"o2 n{Number(w)} v{j} "))}"
        + $"n{Number(constant)}";

    /// <summary>Adds a named expression, and gives the reference to it.</summary>
    public string Define(string tree)
    {
        definitions.Add(tree);
        return $"v{variables.Length + definitions.Count - 1}";
    }

    public NlText Row(string tree, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity)
    {
        rows.Add((tree, lower, upper));
        return this;
    }

    public NlText Objective(string tree, bool maximize = false)
    {
        objective = (tree, maximize);
        return this;
    }

    public override string ToString()
    {
        int n = variables.Length;
        var text = new StringBuilder();
        text.AppendJoin('\n', "g3 1 1 0", $"{n} {rows.Count} 1", $"{rows.Count} 1", "0 0", $"{n} {n} {n}", "0 0");
        text.AppendJoin('\n', $"\n0 0 {integers} 0 0", "0 0", "0 0", $"{definitions.Count} 0 0 0 0\n");
        text.AppendJoin("", definitions.Select((tree, k) => $"V{n + k} 0 0\n{Lines(tree)}"));
        text.AppendJoin("", rows.Select((row, i) => $"C{i}\n{Lines(row.Tree)}"));
        text.AppendJoin("", $"O0 {(objective.Maximize ? 1 : 0)}\n", Lines(objective.Tree), "r\n");
        text.AppendJoin("", rows.Select(row => Range(row.Lower, row.Upper))).Append("b\n");
        return text.AppendJoin("", variables.Select(bounds => Range(bounds.Lower, bounds.Upper))).ToString();
    }

    private static string Lines(string tree) => tree.Replace(' ', '\n') + "\n";

    private static string Range(double lower, double upper) => $"0 {Number(lower)} {Number(upper)}\n";
}
