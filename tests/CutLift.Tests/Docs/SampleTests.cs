namespace CutLift.Tests.Docs;

/// <summary>The manual cannot rot: each of its C# blocks stands, line for line, in a file that is compiled.</summary>
public class SampleTests
{
    [Fact]
    public void Every_sample_in_the_readme_and_the_docs_stands_in_a_test_or_an_example()
    {
        string[] sources =
            [.. Files("tests", "*.cs").Concat(Files("examples", "*.cs")).Select(File.ReadAllLines).Select(Code)];
        (string Page, string Code)[] samples =
        [
            .. Directory.GetFiles(Repository.PathOf(), "*.md").Concat(Files("docs", "*.md"))
                .SelectMany(page => Blocks(File.ReadAllLines(page)).Select(block => (page, Code(block)))),
        ];
        Assert.NotEmpty(samples);
        Assert.All(samples, sample => Assert.True(
            sources.Any(source => source.Contains(sample.Code, StringComparison.Ordinal)),
            $"No test or example holds this sample of {sample.Page}:{sample.Code}"));
    }

    private static string[] Files(string folder, string pattern) =>
        Directory.GetFiles(Repository.PathOf(folder), pattern, SearchOption.AllDirectories);

    private static IEnumerable<string[]> Blocks(string[] lines) => lines.Index()
        .Where(line => line.Item.Trim() is "```csharp" or "```cs" or "```c#")
        .Select(start => lines.Skip(start.Index + 1).TakeWhile(line => line.Trim() != "```").ToArray());

    /// <summary>Without indentation, blank lines and using directives, which a test has elsewhere.</summary>
    private static string Code(string[] lines) => string.Concat(lines.Select(line => line.Trim())
        .Where(line => line.Length > 0 && !IsDirective(line)).Select(line => "\n" + line)) + "\n";

    private static bool IsDirective(string line) =>
        line.StartsWith("using ", StringComparison.Ordinal) && line.EndsWith(';') && !line.Contains('=');
}
