using System.ComponentModel;
using System.Text;
using CutLift.Cli.Campaigns;
using CutLift.Cli.Exits;
using CutLift.Diagrams;
using CutLift.Modeling;

namespace CutLift.Cli.Reports;

/// <summary>Draws a diagram as the paper does: from the root down, with dashed 0-arcs and solid 1-arcs.</summary>
internal static class DiagramPicture
{
    /// <summary>Beyond this a picture shows nothing, and its layout takes minutes.</summary>
    public const int MostNodes = 1000;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    /// <summary>Writes Graphviz's DOT language, at any size.</summary>
    public static void WriteDot(TextWriter dot, Diagram diagram, Model model, string title)
    {
        dot.WriteLine("digraph diagram {");
        dot.WriteLine($"  graph [label={Quote(title)}, labelloc=t, fontname=Helvetica, bgcolor=white, pad=0.2,");
        dot.WriteLine("    ranksep=0.4, nodesep=0.3];");
        dot.WriteLine("  node [shape=circle, style=filled, fillcolor=\"#d9d9d9\", color=\"#555555\", label=\"\",");
        dot.WriteLine("    width=0.28, fixedsize=true, fontname=Helvetica, fontsize=12];");
        dot.WriteLine("  edge [color=\"#222222\", arrowsize=0.6];");
        for (int layer = 0; layer <= diagram.Depth && !diagram.IsEmpty; layer++)
        {
            WriteLayer(dot, diagram, model, layer);
        }

        dot.WriteLine("}");
    }

    /// <summary>Has Graphviz lay the diagram out.</summary>
    public static string ToSvg(Diagram diagram, Model model, string title, string graphviz = "dot")
    {
        if (diagram.NodeCount > MostNodes)
        {
            int width = Math.Max(1, MostNodes / (diagram.Depth + 1));
            string narrower = diagram.Depth < MostNodes ? $"--width {width} for a relaxed one, or " : "";
            throw new UsageException(
                $"The diagram is too large to draw: {diagram.NodeCount} nodes, and the most is {MostNodes}. "
                + $"Use {narrower}--out FILE.dot.");
        }

        using var dot = new StringWriter();
        WriteDot(dot, diagram, model, title);
        try
        {
            return MeasuredProcess.Run([graphviz, "-Tsvg"], Patience, dot.ToString()) switch
            {
                { Overran: true } => throw new UsageException(
                    "The diagram is too large to draw in a minute. Use a smaller --width, or --out FILE.dot."),
                { ExitCode: 0 } drawn => drawn.Output,
                var failed => throw new InvalidOperationException($"Graphviz failed: {failed.Error.Trim()}"),
            };
        }
        catch (Win32Exception)
        {
            throw new UsageException(
                $"SVG needs Graphviz, and its '{graphviz}' is not on the PATH. Install it, or use --out FILE.dot.");
        }
    }

    private static void WriteLayer(TextWriter dot, Diagram diagram, Model model, int layer)
    {
        bool last = layer == diagram.Depth;
        int[] nodes = [.. Enumerable.Range(diagram.LayerStart(layer), diagram.NodesInLayer(layer)).Reverse()];

        // A column of names in the margin: beside each layer, the variable that its arcs decide.
        string name = Quote(last ? "" : model.Variables[diagram.VariableAt[layer]].Name);
        dot.WriteLine($"  layer{layer} [shape=plaintext, style=\"\", fixedsize=false, height=0.28, label={name}];");
        dot.WriteLine($"  {{ rank=same; layer{layer}; {string.Join("; ", nodes.Select(node => $"n{node}"))}; }}");
        if (last || layer == 0)
        {
            dot.WriteLine($"  n{nodes[0]} [label={(last ? 't' : 'r')}];");
        }

        if (last)
        {
            return;
        }

        dot.WriteLine($"  layer{layer} -> layer{layer + 1} [style=invis, weight=100];");
        foreach (int node in nodes)
        {
            for (int value = 0; value <= 1; value++)
            {
                if (diagram.Children[(2 * node) + value] is not Diagram.Dead and int child)
                {
                    dot.WriteLine($"  n{node} -> n{child} [style={(value == 0 ? "dashed" : "solid")}];");
                }
            }
        }
    }

    /// <summary>In a label, Graphviz gives meaning to backslashes and to HTML entities.</summary>
    private static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (char character in text)
        {
            quoted.Append(character switch
            {
                '"' or '\\' => $"\\{character}",
                '&' => "&amp;",
                _ => char.IsControl(character) ? "?" : character.ToString(),
            });
        }

        return quoted.Append('"').ToString();
    }
}
