using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace CutLift.Tests;

/// <summary>
/// Which folders each source file uses, as the compiler binds its names. Namespaces would not tell, since folders
/// share them. Comments and the links of documentation do not count.
/// </summary>
internal sealed class SourceUses
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly MetadataReference[] Libraries =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("CutLift", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly Dictionary<string, Lazy<Use[]>> usesByFile;

    /// <param name="files">Paths have forward slashes.</param>
    public SourceUses(IEnumerable<(string Path, string Text)> files)
    {
        SyntaxTree[] trees = [.. files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path))];
        var compilation = CSharpCompilation.Create(
            "Sources",
            [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            Libraries,
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));
        usesByFile = trees.ToDictionary(
            tree => tree.FilePath, tree => new Lazy<Use[]>(() => [.. UsesOf(compilation.GetSemanticModel(tree))]));
    }

    /// <summary>The folders with source, at or under this one.</summary>
    public IEnumerable<string> FoldersIn(string folder) => FilesIn(folder).Select(FolderOf).Distinct();

    /// <summary>What the files at or under this folder use of other folders than their own.</summary>
    public IEnumerable<Use> In(string folder) => FilesIn(folder).SelectMany(file => usesByFile[file].Value);

    private static string FolderOf(string file) => file[..file.LastIndexOf('/')];

    private static IEnumerable<Use> UsesOf(SemanticModel model) => model.SyntaxTree.GetRoot().DescendantNodes()
        .OfType<SimpleNameSyntax>()
        .Select(name => model.GetSymbolInfo(name))
        .SelectMany(found => found.Symbol is null ? found.CandidateSymbols : [found.Symbol])
        .Where(symbol => symbol is INamedTypeSymbol { IsTupleType: false } or IMethodSymbol or IPropertySymbol
            or IEventSymbol or IFieldSymbol { ContainingType.IsTupleType: false })
        .SelectMany(symbol => symbol.Locations.Where(place => place.IsInSource).Select(place => new Use(
            model.SyntaxTree.FilePath,
            (symbol as INamedTypeSymbol ?? symbol.ContainingType).Name,
            FolderOf(place.SourceTree!.FilePath))))
        .Where(use => use.Folder != use.From)
        .Distinct();

    private IEnumerable<string> FilesIn(string folder) =>
        usesByFile.Keys.Where(file => file.StartsWith($"{folder}/", StringComparison.Ordinal)).Order();

    /// <summary>A file names a type, or a member of one, that is declared in a folder.</summary>
    internal sealed record Use(string File, string Type, string Folder)
    {
        public string From => FolderOf(File);
    }
}
