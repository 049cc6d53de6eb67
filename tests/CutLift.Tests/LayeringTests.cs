namespace CutLift.Tests;

/// <summary>Data flows one way: file, model, recognised rows, diagrams, cuts, search.</summary>
public class LayeringTests
{
    /// <summary>Every folder of <c>src</c>, lowest first. A file uses only its own folder and earlier ones.</summary>
    private static readonly string[] Order =
    [
        "CutLift.Core/Modeling",
        "CutLift.Core/Formats/Text",
        "CutLift.Core/Formats/Translation",
        "CutLift.Core/Formats/Formulas",
        "CutLift.Core/Formats/Cbf",
        "CutLift.Core/Formats/Lp",
        "CutLift.Core/Formats/Mps",
        "CutLift.Core/Formats/Nl",
        "CutLift.Core/Formats/Opb",
        "CutLift.Core/Formats/Paper",
        "CutLift.Core/Formats",
        "CutLift.Core/Recovery",
        "CutLift.Core/Diagrams/Nodes",
        "CutLift.Core/Diagrams/Relaxed",
        "CutLift.Core/Diagrams",
        "CutLift.Core/Diagrams/Exact",
        "CutLift.Core/Cuts",
        "CutLift.Core/Cuts/Paper",
        "CutLift.Core/Cuts/Local",

        "CutLift",
        "CutLift/Scip",
        "CutLift/Solving/State",
        "CutLift/Solving/Presolve/Disjunctions",
        "CutLift/Solving/Presolve/Reductions",
        "CutLift/Solving/Presolve",
        "CutLift/Solving/Rows",
        "CutLift/Solving/Relaxations",
        "CutLift/Solving/Tables",
        "CutLift/Solving/Heuristics",
        "CutLift/Solving/Searches/Tree",
        "CutLift/Solving/Searches/InScip",
        "CutLift/Solving/Searches/Paper",
        "CutLift/Solving/Structures/Bins",
        "CutLift/Solving/Structures/Variance",
        "CutLift/Solving/Structures/Dense",
        "CutLift/Solving/Structures",
        "CutLift/Solving/Splitting",
        "CutLift/Solving/Resuming",
        "CutLift/Solving/Strengthening",
        "CutLift/Solving/Dispatch",
        "CutLift/Solving/Explaining",

        "CutLift.Cli/Exits",
        "CutLift.Cli/Processes",
        "CutLift.Cli/Flags",
        "CutLift.Cli/Campaigns",
        "CutLift.Cli/Reports",
        "CutLift.Cli/Output",
        "CutLift.Cli/Slurm",
        "CutLift.Cli/Ampl",
        "CutLift.Cli/Commands",
        "CutLift.Cli",
    ];

    private static readonly Lazy<SourceUses> Product = new(() => new SourceUses(Sources("").Select(file =>
        (Path.GetRelativePath(Repository.PathOf("src"), file).Replace('\\', '/'), File.ReadAllText(file)))));

    [Theory]
    [InlineData("CutLift.Core")]
    [InlineData("CutLift")]
    [InlineData("CutLift.Cli")]
    public void The_folders_of_a_project_have_one_order(string project)
    {
        Assert.NotEmpty(Product.Value.In(project));
        string[] breaches = Breaches(Product.Value, project, Order);
        Assert.True(breaches.Length == 0, string.Join('\n', breaches));
    }

    [Theory]
    [InlineData("class Low { High? field; }")]
    [InlineData("class Low { int Get() => High.Constant; }")]
    [InlineData("class Low { int Get() => 3.Twice(); }")]
    [InlineData("class Low { object Get() => new High(); }")]
    [InlineData("class Low; partial class Both { int Get() => Above(); }")]
    public void A_planted_cycle_is_found_within_one_namespace(string low) => Assert.Matches(
        @"^P/Low.cs uses \w+ of the later folder P/Sub$", Assert.Single(Breaches(Planted(low), "P", ["P", "P/Sub"])));

    [Fact]
    public void A_word_that_only_spells_a_later_type_is_no_use_of_it() => Assert.Empty(
        Breaches(Planted("/* High */ class Low { string High => \"High\" + High; }"), "P", ["P", "P/Sub"]));

    [Fact]
    public void A_folder_that_is_missing_from_the_table_is_a_breach() =>
        Assert.Equal(["P/Sub is missing from the table"], Breaches(Planted("class Low;"), "P", ["P"]));

    [Theory]
    [InlineData("CutLift.Core/Recovery", "CutLift.Core/Modeling")]
    [InlineData("CutLift.Core/Diagrams", "CutLift.Core/Modeling")]
    [InlineData("CutLift.Core/Cuts", "CutLift.Core/Modeling", "CutLift.Core/Diagrams")]
    [InlineData("CutLift/Scip", "CutLift.Core/Modeling")]
    [InlineData("CutLift.Cli", "CutLift.Core/Modeling", "CutLift.Core/Formats", "CutLift.Core/Recovery",
        "CutLift.Core/Diagrams", "CutLift/Solving")]
    public void A_layer_uses_only_some_of_the_layers_under_it(string layer, params string[] allowed) =>
        Assert.DoesNotContain(Product.Value.In(layer), use => use.Folder != "CutLift"
            && !allowed.Append(layer).Any(other => $"{use.Folder}/".StartsWith($"{other}/", StringComparison.Ordinal)));

    [Fact]
    public void Only_the_binding_calls_into_scip()
    {
        var callers = Sources("").Where(file => File.ReadAllText(file).Contains("SCIPcreate", StringComparison.Ordinal)
            || File.ReadAllText(file).Contains("Scip.Native", StringComparison.Ordinal));
        Assert.Equal(["Scip"], callers.Select(file => Path.GetFileName(Path.GetDirectoryName(file))).Distinct());
    }

    [Fact]
    public void The_core_has_no_native_code() => Assert.DoesNotContain(
        typeof(CutLift.Modeling.Model).Assembly.GetTypes()
            .SelectMany(type => type.GetMethods((System.Reflection.BindingFlags)~0)),
        method => method.Attributes.HasFlag(System.Reflection.MethodAttributes.PinvokeImpl)
            && method.Module == typeof(CutLift.Modeling.Model).Module);

    private static string[] Sources(string folder) =>
        Directory.GetFiles(Repository.PathOf("src", folder), "*.cs", SearchOption.AllDirectories);

    private static string[] Breaches(SourceUses sources, string project, string[] order) =>
    [
        .. sources.FoldersIn(project).Except(order).Select(folder => $"{folder} is missing from the table"),
        .. sources.In(project)
            .Where(use => Array.IndexOf(order, use.From) is >= 0 and int own && own < Array.IndexOf(order, use.Folder))
            .Select(use => $"{use.File} uses {use.Type} of the later folder {use.Folder}"),
    ];

    private static SourceUses Planted(string low) => new(
    [
        ("P/Low.cs", $"namespace P; {low}"),
        ("P/Sub/High.cs", """
            namespace P;
            class High : Low { public const int Constant = 1; }
            static class Extensions { public static int Twice(this int n) => 2 * n; }
            partial class Both { int Above() => 1; }
            """),
    ]);
}
