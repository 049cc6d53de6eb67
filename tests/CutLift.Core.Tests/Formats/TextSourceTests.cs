using System.Globalization;
using System.IO.Compression;
using System.Text;
using CutLift.Formats;

namespace CutLift.Tests.Formats;

public class TextSourceTests
{
    private const string Text = "café €\n\n\tb\nc";
    private static readonly string[] Expected = ["1 café €", "3 \tb", "4 c"];

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(1201)]
    [InlineData(12000)]
    [InlineData(12001)]
    [InlineData(1252)]
    public void Every_way_of_saving_gives_the_same_lines(int codePage)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        foreach (string ending in new[] { "\n", "\r\n", "\r" })
        {
            byte[] bytes = encoding.GetBytes(Text.ReplaceLineEndings(ending));
            byte[] marked = [.. encoding.Preamble, .. bytes];
            Assert.All([bytes, marked, Files.Gzip(marked)], saved => Assert.Equal(Expected, Lines(saved)));
        }
    }

    [Theory]
    [InlineData(CompressionLevel.Optimal)]
    [InlineData(CompressionLevel.NoCompression)]
    public void A_gzip_cut_anywhere_is_an_error(CompressionLevel level)
    {
        byte[] packed = Files.Gzip(Encoding.UTF8.GetBytes(Text), level);
        for (int length = 2; length < packed.Length; length++)
        {
            var error = Assert.Throws<InputException>(() => Lines(packed[..length]));
            Assert.Contains("cut short", error.Message, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData(936, "café")]
    [InlineData(932, "表")]
    [InlineData(1251, "цена")]
    [InlineData(1251, "Час")]
    public void A_name_in_another_code_page_is_refused_but_a_comment_is_not(int codePage, string word)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage)!;
        var error = Assert.Throws<InputException>(() => Files.Read("lp", encoding.GetBytes($"min\n{word} + x\nend")));
        Assert.EndsWith("save the file as UTF-8", error.Message, StringComparison.Ordinal);
        Assert.Equal("min 1 x", Files.ShowObjective(Files.Read("lp", encoding.GetBytes($"min\nx \\ {word}\nend"))));
    }

    [Theory]
    [InlineData("lp", "\e[32mmin\e[0m\n x\nend")]
    [InlineData("opb", "\e[32mmin: 1 x;\e[0m")]
    public void Colour_codes_are_named_as_the_cause(string format, string text) =>
        Files.AssertRefused(format, text, 1, "colour codes");

    [Fact]
    public void Joined_and_padded_gzips_are_whole()
    {
        byte[] bytes = Encoding.UTF8.GetBytes(Text);
        Assert.Equal(Expected, Lines([.. Files.Gzip(bytes[..4]), .. Files.Gzip(bytes[4..])]));
        Assert.Equal(Expected, Lines([.. Files.Gzip(bytes), .. new byte[512]]));
    }

    [Fact]
    public void Lines_and_their_endings_may_straddle_the_buffer()
    {
        for (int length = 65533; length < 65538; length++)
        {
            string line = new('x', length);
            Assert.Equal(
                [$"1 {line}", $"2 {line}{line}"], Lines(Encoding.UTF8.GetBytes($"{line}\r\n{line}{line}\r\n")));
        }
    }

    [Fact]
    public void Numbers_are_rounded_as_the_runtime_rounds_them() => Seeded.ForAll(3000, random =>
    {
        string digits = string.Concat(random.GetItems("0123456789".AsSpan(), random.Next(1, 22)));
        string text = random.GetItems(["", "-", "+"], 1)[0] + digits.Insert(random.Next(digits.Length + 1), ".")
            + (random.Next(4) == 0 ? $"e{random.Next(-30, 30).ToString(CultureInfo.InvariantCulture)}" : "");
        Assert.True(NumberText.TryParse(Encoding.UTF8.GetBytes(text), out double value));
        Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
    });

    private static List<string> Lines(byte[] bytes)
    {
        using var source = new TextSource("m", new MemoryStream(bytes));
        var lines = new List<string>();
        while (source.NextLine())
        {
            lines.Add($"{source.LineNumber} {Words.Decode(source.Line)}");
        }

        return lines;
    }
}
