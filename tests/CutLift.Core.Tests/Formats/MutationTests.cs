using CutLift.Formats;

namespace CutLift.Tests.Formats;

public class MutationTests
{
    public static TheoryData<string> Formats => [.. ReaderTrial.Formats];

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_damaged_file_is_read_or_refused_with_a_line(string format)
    {
        var trial = new ReaderTrial(format);
        HashSet<bool> outcomes = [];
        Seeded.ForAll(1500, random => outcomes.Add(trial.Accepts(trial.Draw(random))));
        Assert.Equal([false, true], outcomes.Order());
    }

    [Theory]
    [InlineData("lp")]
    [InlineData("mps")]
    [InlineData("nl")]
    [InlineData("opb")]
    public void A_file_cut_at_any_byte_is_refused(string format)
    {
        byte[] sample = File.ReadAllBytes(
            Repository.PathOf("tests", "CutLift.Core.Tests", "Formats", "Samples", $"every-section.{format}"));
        Assert.NotEmpty(Files.Read(format, sample).Rows);
        for (int length = 0; length < sample.Length - 1; length++)
        {
            Assert.Throws<InputException>(() => Files.Read(format, sample[..length]));
        }
    }
}
