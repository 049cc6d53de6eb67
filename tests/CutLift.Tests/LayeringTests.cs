using System.Text.RegularExpressions;

namespace CutLift.Tests;

/// <summary>Data flows one way: file, model, recognised rows, diagrams, cuts, search.</summary>
public partial class LayeringTests
{
    private static readonly string[] Layers =
        ["Modeling", "Formats", "Recovery", "Diagrams", "Cuts", "Scip", "Solving", "Cli"];

    [Theory]
    [InlineData("CutLift.Core/Modeling")]
    [InlineData("CutLift.Core/Formats", "Modeling")]
    [InlineData("CutLift.Core/Recovery", "Modeling")]
    [InlineData("CutLift.Core/Diagrams", "Modeling")]
    [InlineData("CutLift.Core/Cuts", "Modeling", "Diagrams")]
    [InlineData("CutLift/Scip", "Modeling")]
    [InlineData("CutLift.Cli", "Modeling", "Formats", "Recovery", "Diagrams", "Solving")]
    public void A_layer_names_only_the_layers_under_it(string folder, params string[] allowed)
    {
        var named = Sources(folder).SelectMany(file => LayerName().Matches(File.ReadAllText(file)))
            .Select(match => match.Groups[1].Value).Where(Layers.Contains).ToHashSet();
        Assert.Equal([folder.Split('/', '.')[^1]], named.Except(allowed));
    }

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

    [GeneratedRegex(@"\bCutLift\.(\w+)")]
    private static partial Regex LayerName();
}
