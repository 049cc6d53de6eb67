using System.Text;
using CutLift.Cli.Campaigns;
using CutLift.Formats;

namespace CutLift.Tests.Campaigns;

public sealed class InputFileTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("instance,objective,bound\nmé,1234.5,\n")]
    [InlineData("\uFEFFinstance,objective,bound\r\nmé,1234.5")]
    [InlineData("sep=;\nInstance ; Objective ; Bound\n\n;;\nmé;1234,5;inf\n")]
    [InlineData("instance;objective;bound\nmé;1.234,5;NA\n")]
    [InlineData("Best values, 5\" disk\n\"bound\",\"note\",\"instance\",\"objective\"\n"
        + ",\"a, \"\"b\"\"\nc\",\"mé.lp\",\"1,234.5\"\n")]
    [InlineData("instance\tobjective\tbound\rp\\mé\t1.2345E3\t-\r")]
    public void A_reference_reads_the_same_however_it_was_saved(string text) =>
        Assert.Equal([new Reference(1234.5)], References(text, "p/mé.lp"));

    [Theory]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("latin1")]
    public void Text_is_read_in_the_encodings_of_Windows(string encoding)
    {
        File.WriteAllBytes(scratch.PathOf("t"), Encoding.GetEncoding(encoding).GetBytes("modèle\r\n"));
        Assert.Equal("modèle\n", SavedText.Read(scratch.PathOf("t")));
    }

    [Theory]
    [InlineData("instance,value\nm,1\n", ":1: needs a header")]
    [InlineData("instance,objective,bound,bound\nm,1,2,3\n", ":1: has the column 'bound' twice")]
    [InlineData("instance,objective,bound\nm,ten,\n", ":2: objective 'ten'")]
    [InlineData("instance,objective,bound\nm,1,NaN\n", ":2: bound 'NaN'")]
    [InlineData("instance;objective;bound\nm;1,234;\n", ":2: objective '1,234'")]
    [InlineData("instance,objective,bound\nm,1,5,2,5\n", ":2: has more cells")]
    [InlineData("instance,objective,bound\nm,1,1\n\nm,2,2\n", ":4: 'm' has other values on line 2")]
    [InlineData("instance,objective,bound,note\na,1,1,5\" pipe\nm,2,2,6\" pipe\n", ":2: a quote is not closed")]
    [InlineData("instance,objective,bound\nm,1,1\n", ":2: 'm' fits p/m.lp and q/m.lp")]
    public void An_unclear_reference_is_refused_with_its_line(string text, string cause)
    {
        InputException refusal = Assert.Throws<InputException>(() => References(text, "p/m.lp", "q/m.lp"));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_folder_in_the_reference_tells_namesakes_apart() => Assert.Equal(
        [new Reference(1, 2), new Reference(Infeasible: true), null],
        References("instance,objective,bound\nm,1,2\nq/m,infeasible,\n", "p/m.lp", "q/m.lp", "q/other.lp"));

    [Fact]
    public void Files_folders_and_lists_give_each_model_once()
    {
        string[] models = [.. ((string[])["p/a b.lp", "p/deep/c.MPS.gz", "q/d.txt"]).Select(scratch.Model)];
        scratch.Model("p/notes.md");
        string list = scratch.Write("q/list", "\uFEFF# mine\r\n\r\n d.txt \r\n\"..\\p\\a b.lp\"");
        Assert.Equal(models, ModelList.Find([scratch.PathOf("p")], [list]));
    }

    [Fact]
    public void A_missing_model_is_refused_with_its_line_of_the_list()
    {
        string list = scratch.Write("list", "\nabsent.lp\n");
        Assert.Equal(2, Assert.Throws<InputException>(() => ModelList.Find([], [list])).Line);
    }

    private List<Reference?> References(string text, params string[] paths) =>
    [
        .. ReferenceFile.Read(scratch.Write("reference.csv", text))
            .ApplyTo([.. paths.Select(path => new Instance(path, path, ""))], scratch.Root)
            .Select(instance => instance.Reference),
    ];
}
