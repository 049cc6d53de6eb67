using System.IO.Compression;
using System.Text;
using CutLift.Formats;
using CutLift.Modeling;

namespace CutLift.Tests.Formats;

/// <summary>Reads models from memory, and shows them as text that a test can state in full.</summary>
internal static class Files
{
    public static Model Read(string format, string text) => Read(format, Encoding.UTF8.GetBytes(text));

    public static Model Read(string format, byte[] bytes)
    {
        using var source = new TextSource($"m.{format}", new MemoryStream(bytes));
        return ModelFile.Read(source);
    }

    public static void AssertRefused(string format, string text, int line, string cause)
    {
        InputException error = Assert.Throws<InputException>(() => Read(format, text));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.StartsWith($"m.{format}:{line}: ", error.Message, StringComparison.Ordinal);
    }

    public static byte[] Gzip(byte[] bytes, CompressionLevel level = CompressionLevel.Optimal)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, level))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>The objective, the rows and the variables, parted by " | ".</summary>
    public static string Show(Model model) =>
        string.Join(" | ", ShowObjective(model), ShowRows(model), ShowVariables(model));

    public static string ShowObjective(Model model) =>
        (model.Sense == ObjectiveSense.Minimize ? "min" : "max")
        + Sum(model, model.Objective.Terms, model.Objective.Products, model.Objective.Constant);

    public static string ShowRows(Model model) =>
        string.Join("; ", model.Rows.Select(row => $"{row.Name}:{ShowRow(model, row)}"));

    public static string ShowVariables(Model model) => string.Join("; ", model.Variables.Select(x => x switch
    {
        { Kind: VariableKind.Binary, Lower: 0, Upper: 1 } => $"{x.Name} bin",
        _ => $"{x.Name} {(x.IsIntegral ? "int " : "")}{Range(x.Lower, x.Upper)}",
    }));

    private static string ShowRow(Model model, Row row) => row switch
    {
        LinearRow linear => $"{Sum(model, linear.Terms, [], 0)} in {Range(linear.Lower, linear.Upper)}",
        QuadraticRow square => $"{Sum(model, square.Terms, square.Products, 0)} in {Range(square.Lower, square.Upper)}",
        ConeRow cone => $"{Sum(model, cone.Terms, [], 0)} + {Number(cone.Scale)} norm("
            + string.Join(",", cone.Norm.Select(entry => Sum(model, entry.Terms, [], -entry.Offset))).TrimStart()
            + $") <= {Number(cone.Upper)}",
        IndicatorRow indicator => $" if {model.Variables[indicator.Condition.Variable]} = {indicator.ActiveValue},"
            + ShowRow(model, indicator.Consequence),
        SosRow set => $" S{set.Width}{string.Concat(set.Members.Select(j => $" {model.Variables[j]}"))}",
        SemiRow semi => $" 0 or {Range(semi.Lower, semi.Upper)}",
        _ => throw new NotSupportedException(),
    };

    private static string Sum(Model model, Term[] terms, Product[] products, double constant) => string.Concat(
        terms.Select(term => $" {Number(term.Coefficient)} {model.Variables[term.Variable]}")
            .Concat(products.Select(p =>
                $" {Number(p.Coefficient)} {model.Variables[p.First]}*{model.Variables[p.Second]}"))
            .Append(constant == 0 ? "" : $" {Number(constant)}"));

    private static string Range(double lower, double upper) => $"{Number(lower)}..{Number(upper)}";

    private static string Number(double value) => double.IsInfinity(value) ? "" : NumberText.Format(value);
}
