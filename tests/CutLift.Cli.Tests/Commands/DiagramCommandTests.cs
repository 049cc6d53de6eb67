using CutLift.Cli.Exits;
using CutLift.Cli.Reports;
using CutLift.Diagrams;
using CutLift.Modeling;

namespace CutLift.Tests.Commands;

public sealed class DiagramCommandTests : IDisposable
{
    /// <summary>The paper's example, 7·x1 + 5·x2 + 4·x3 + x4 ≤ 8: at most one of x1 to x3, and any x4.</summary>
    private const string Example = "4 1\n1\n1 1 1 1\n8\n7 5 4 1\n0 0 0 0\n";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_papers_example_has_eight_points_in_two_nodes_a_layer()
    {
        Tool exact = Tool.Run("diagram", scratch.Write("m.txt", Example), "--row", "1");
        Assert.Superset(new HashSet<string> { "diagram exact", "width 2", "feasible points 8 of 16" }, Lines(exact));
        Assert.Equal(exact, Tool.Run("diagram", scratch.PathOf("m.txt"), "--row", "c1"));
    }

    [Fact]
    public void A_relaxed_diagram_says_that_its_count_is_a_bound() => Assert.Superset(
        new HashSet<string> { "diagram relaxed", "width 1", "feasible points at most 16 of 16" },
        Lines(Tool.Run("diagram", scratch.Write("m.txt", Example), "--row", "1", "--width", "1")));

    [Fact]
    public void A_row_behind_helper_variables_is_shown_as_its_0_1_row()
    {
        // ‖(3a, 4b)‖ ≤ 6 − a − b holds at every point but (1, 1).
        string model = scratch.Write("m.lp", """
            Maximize
             a + b + z
            Subject To
             slack: s + a + b = 6
             risk: [ 9 a^2 + 16 b^2 - s^2 ] <= 0
             mixed: z + a <= 3
            Binary
             a b
            End
            """);
        Tool named = Tool.Run("diagram", model, "--row", "risk");
        Assert.Superset(new HashSet<string> { "row risk", "feasible points 3 of 4" }, Lines(named));
        Assert.All(["1", "2"], number => Assert.Equal(named, Tool.Run("diagram", model, "--row", number)));
        Tool.Run("diagram", model, "--row", "3").AssertRefused("'z' is not binary. These have a diagram: risk");
    }

    [Fact]
    public void The_drawn_paths_are_the_feasible_points()
    {
        Tool.Run("diagram", scratch.Write("m.txt", Example), "--row", "1", "--out", scratch.PathOf("d.dot"));
        string[][] lines = [.. File.ReadLines(scratch.PathOf("d.dot")).Select(line => line.Trim().Split(' '))];
        ILookup<string, string[]> arcs = lines.Where(words => words is [_, "->", ..]).ToLookup(words => words[0]);
        Assert.Equal(
            ["0000", "0001", "0010", "0011", "0100", "0101", "1000", "1001"],
            Paths(lines.Single(words => words is [_, "[label=r];"])[0]).Order());

        IEnumerable<string> Paths(string node) => arcs[node]
            .SelectMany(arc => Paths(arc[2]).Select(rest => (arc[3] == "[style=dashed];" ? "0" : "1") + rest))
            .DefaultIfEmpty("");
    }

    [Fact]
    public void A_row_without_feasible_points_is_drawn_as_a_note()
    {
        string model = scratch.Write("m.txt", Example.Replace("\n8\n", "\n-1\n"));
        Tool tool = Tool.Run("diagram", model, "--row", "1", "--out", scratch.PathOf("d.dot"));
        Assert.Contains("feasible points 0 of 16", Lines(tool));
        Assert.Contains("no feasible point", File.ReadAllText(scratch.PathOf("d.dot")), StringComparison.Ordinal);
    }

    [Fact]
    public void Names_stay_text_in_DOT()
    {
        (Model model, Diagram diagram) = AtMost(1, ["a\"] b", "\\N&lt;"]);
        using var dot = new StringWriter();
        DiagramPicture.WriteDot(dot, diagram, model, "row\\");
        Assert.All(
            ["""label="a\"] b"];""", """label="\\N&amp;lt;"];""", """label="row\\","""],
            label => Assert.Contains(label, dot.ToString(), StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(4, "SVG needs Graphviz")]
    [InlineData(80, "too large to draw")]
    public void A_picture_that_cannot_be_made_says_why(int variables, string cause)
    {
        (Model model, Diagram diagram) = AtMost(variables / 2, new string?[variables]);
        UsageException refusal = Assert.Throws<UsageException>(
            () => DiagramPicture.ToSvg(diagram, model, "row", graphviz: scratch.PathOf("absent")));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--row 0", "no row '0'")]
    [InlineData("--row 2", "no row '2'")]
    [InlineData("--row risk", "no row 'risk'")]
    [InlineData("--row 1 --out d.png", ".dot or .svg")]
    public void Bad_usage_is_refused(string words, string cause) =>
        Tool.Run(["diagram", scratch.Write("m.txt", Example), .. words.Split(' ')]).AssertRefused(cause);

    private static HashSet<string> Lines(Tool tool) =>
    [
        .. tool.Output.ReplaceLineEndings("\n").Split('\n')
            .Select(line => string.Join(' ', line.Split(' ', StringSplitOptions.RemoveEmptyEntries))),
    ];

    private static (Model, Diagram) AtMost(int count, string?[] names)
    {
        var model = new Model();
        Term[] terms = [.. names.Select(name => new Term(model.AddBinary(name).Index, 1))];
        Row row = model.AddRow(new LinearRow(null, terms, double.NegativeInfinity, count));
        return (model, Diagram.Of(row, 4000, CancellationToken.None));
    }
}
