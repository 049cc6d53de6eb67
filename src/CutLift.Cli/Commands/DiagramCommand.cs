using System.CommandLine;
using System.Globalization;
using System.Numerics;
using CutLift.Cli.Reports;
using CutLift.Diagrams;
using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;

namespace CutLift.Cli.Commands;

/// <summary><c>cutlift diagram</c>: describes the decision diagram of one row, and draws it.</summary>
internal static class DiagramCommand
{
    public static Command Create()
    {
        var model = new Argument<string>("MODEL") { Description = "The model file." };
        Option<string> row = Flag.Of("--row", "NAME|NUMBER", "The row, by its name or counted from 1.");
        Option<string> width = Flag.Of("--width", "W", "Relax a diagram that is wider than this (default 4000).");
        Option<string> picture = Flag.Of("--out", "FILE", "Draw it, to FILE.dot or, with Graphviz, FILE.svg.");
        row.Required = true;
        var command = new Command("diagram", "Describe and draw the decision diagram of a 0-1 row.")
        {
            model, row, width, picture,
        };
        command.SetAction(parsed => Run(
            parsed.GetRequiredValue(model),
            parsed.GetRequiredValue(row),
            Flag.Whole<int>(parsed, width, least: 1) ?? new SolveOptions().Width,
            parsed.GetValue(picture),
            parsed.InvocationConfiguration.Output));
        return command;
    }

    private static int Run(string path, string wanted, int width, string? picture, TextWriter output)
    {
        bool svg = picture is not null && IsSvg(picture);
        if (picture is not null)
        {
            AtomicFile.EnsureWritable(picture);
        }

        Row row = FindRow(ModelFile.Read(path), wanted);
        Diagram diagram = Build(row, width);
        if (picture is not null)
        {
            string title = diagram.IsEmpty ? $"{row.Name} (no feasible point)"
                : diagram.IsExact ? row.Name
                : $"{row.Name} (relaxed)";
            TextFile.Write(picture, svg
                ? writer => writer.Write(DiagramPicture.ToSvg(diagram, row.Model!, title))
                : writer => DiagramPicture.WriteDot(writer, diagram, row.Model!, title));
        }

        Describe(output, row, diagram);
        return ExitCode.Done;
    }

    private static bool IsSvg(string picture) => Path.GetExtension(picture).ToUpperInvariant() switch
    {
        ".SVG" => true,
        ".DOT" => false,
        _ => throw new UsageException($"--out needs a name that ends in .dot or .svg, not '{picture}'."),
    };

    private static Row FindRow(Model model, string wanted) =>
        model.Rows.FirstOrDefault(row => row.Name == wanted)
        ?? model.Rows.ElementAtOrDefault(int.TryParse(wanted, CultureInfo.InvariantCulture, out int n) ? n - 1 : -1)
        ?? throw new UsageException($"The model has no row '{wanted}'; it has {Table.Count(model.Rows.Count, "row")}.");

    private static Diagram Build(Row row, int width)
    {
        IEnumerable<Variable> variables = row.Support().Select(index => row.Model!.Variables[index]);
        return variables.FirstOrDefault(variable => variable.Kind != VariableKind.Binary) is Variable other
            ? throw new UsageException($"Row '{row.Name}' has no diagram: its variable '{other.Name}' is not binary.")
            : Diagram.Of(row, width, CancellationToken.None);
    }

    private static void Describe(TextWriter output, Row row, Diagram diagram)
    {
        string points = $"{diagram.CountPoints()} of {BigInteger.One << diagram.Depth}";
        output.WriteLine($"row              {row.Name}");
        output.WriteLine($"diagram          {(diagram.IsExact ? "exact" : "relaxed")}");
        output.WriteLine($"variables        {diagram.Depth}");
        output.WriteLine($"nodes            {diagram.NodeCount}");
        output.WriteLine($"width            {diagram.Width}");
        output.WriteLine($"feasible points  {(diagram.IsExact ? "" : "at most ")}{points}");
        output.WriteLine();
        output.WriteLine("layer   nodes  variable");
        for (int layer = 0; layer <= diagram.Depth; layer++)
        {
            string name = layer < diagram.Depth ? row.Model!.Variables[diagram.VariableAt[layer]].Name : "(terminal)";
            output.WriteLine($"{layer + 1,5} {diagram.NodesInLayer(layer),7}  {name}");
        }
    }
}
