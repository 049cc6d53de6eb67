using System.CommandLine;
using System.Globalization;
using System.Numerics;
using CutLift.Cli.Exits;
using CutLift.Cli.Flags;
using CutLift.Cli.Reports;
using CutLift.Diagrams;
using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Recovery;
using CutLift.Solving;
using CutLift.Solving.Presolve;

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

        Row row = FindRow(ModelChain.ToPlainRows(ModelFile.Read(path)).Model, wanted);
        var diagram = Diagram.Of(row, width, CancellationToken.None);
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

    /// <summary>The 0-1 row that the user means, brought out from behind its helper variables if it has any.</summary>
    private static Row FindRow(Model model, string wanted)
    {
        Model recovered = ConeRecovery.Run(model).Model;
        int index = int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) ? number - 1 : -1;
        Row? numbered = model.Rows.ElementAtOrDefault(index);

        // The number of a row that only defined a helper would lead nowhere, so it counts the rows that are left.
        Row row = Named(recovered, wanted) ?? Named(model, wanted)
            ?? Named(recovered, numbered?.Name) ?? recovered.Rows.ElementAtOrDefault(index) ?? numbered
            ?? throw Refusal($"The model has no row '{wanted}' among its {Table.Count(model.Rows.Count, "row")}.");
        return NonBinary(row) is Variable other
            ? throw Refusal($"Row '{row.Name}' has no diagram: its variable '{other.Name}' is not binary.")
            : row;

        UsageException Refusal(string cause)
        {
            string[] rows = [.. recovered.Rows.Where(each => NonBinary(each) is null).Select(each => each.Name)];
            return new UsageException(rows.Length > 0 ? $"{cause} These have a diagram: {Table.Some(rows)}" : cause);
        }
    }

    private static Row? Named(Model model, string? name) => model.Rows.FirstOrDefault(row => row.Name == name);

    private static Variable? NonBinary(Row row) => row.Support()
        .Select(index => row.Model!.Variables[index])
        .FirstOrDefault(variable => variable.Kind != VariableKind.Binary);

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
