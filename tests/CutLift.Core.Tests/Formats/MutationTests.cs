using System.Text;
using CutLift.Formats;
using CutLift.Modeling;

namespace CutLift.Tests.Formats;

/// <summary>Whatever the bytes, a reader gives a model of finite numbers or an error with a line.</summary>
public class MutationTests
{
    private static readonly string[] Snippets =
    [
        "\n", "\r", " ", "\t", "\0", "-", "+", "*", "^", ":", ";", "[", "]", "(", "/", "~", "#", "$", "=",
        "<", ",", "é", "\uFEFF",
        " 0 ", " -1 ", " 1e308 ", " -1e308 ", " 1e999 ", " 1e-320 ", " inf ", " -inf ", " nan ", " 2000000000 ",
    ];

    [Theory]
    [InlineData("cbf")]
    [InlineData("lp")]
    [InlineData("mps")]
    [InlineData("opb")]
    [InlineData("txt")]
    public void A_damaged_model_gives_a_model_or_a_located_error(string format)
    {
        byte[] sample = Sample(format);
        Assert.NotEmpty(Files.Read(format, sample).Rows);
        Mutate(sample, bytes =>
        {
            Model model = Files.Read(format, bytes);
            Assert.All(
                model.Rows.SelectMany(Coefficients).Concat(model.Objective.Terms.Select(term => term.Coefficient)),
                number => Assert.True(double.IsFinite(number)));
            Checker.Check(model, new double[model.Variables.Count]);
        });
    }

    [Fact]
    public void A_damaged_solution_gives_a_point_or_a_located_error()
    {
        Model model = RandomModels.Binaries(3);
        Mutate("objective value: 7\n# remark\nx1 1 (obj:5)\nx3 0.5\n"u8.ToArray(), bytes =>
        {
            using var source = new TextSource("s.sol", new MemoryStream(bytes));
            Assert.All(SolutionFile.Read(source, model), value => Assert.True(double.IsFinite(value)));
        });
    }

    [Theory]
    [InlineData("lp")]
    [InlineData("mps")]
    [InlineData("opb")]
    public void A_file_cut_at_any_byte_is_refused(string format)
    {
        byte[] sample = Sample(format);
        for (int length = 0; length < sample.Length - 1; length++)
        {
            Assert.Throws<InputException>(() => Files.Read(format, sample[..length]));
        }
    }

    private static byte[] Sample(string format) =>
        File.ReadAllBytes(
            Repository.PathOf("tests", "CutLift.Core.Tests", "Formats", "Samples", $"every-section.{format}"));

    private static IEnumerable<double> Coefficients(Row row) => row switch
    {
        LinearRow linear => linear.Terms.Select(term => term.Coefficient),
        QuadraticRow square =>
            square.Terms.Select(term => term.Coefficient).Concat(square.Products.Select(q => q.Coefficient)),
        _ => ((ConeRow)row).Norm.SelectMany(entry => entry.Terms.Select(term => term.Coefficient).Append(entry.Offset)),
    };

    private static void Mutate(byte[] sample, Action<byte[]> read) => Seeded.ForAll(1500, random =>
    {
        byte[] bytes = random.Next(20) switch
        {
            0 => Files.Gzip(sample),
            1 => Encoding.Convert(Encoding.UTF8, Encoding.Unicode, sample),
            _ => sample,
        };
        for (int changes = random.Next(1, 4); changes > 0; changes--)
        {
            int at = random.Next(bytes.Length), from = random.Next(sample.Length);
            byte[] inserted = random.Next(4) switch
            {
                0 => [],
                1 => [(byte)random.Next(256)],
                2 => sample[from..Math.Min(sample.Length, from + random.Next(60))],
                _ => Encoding.UTF8.GetBytes(Snippets[random.Next(Snippets.Length)]),
            };
            int resume = Math.Min(bytes.Length, at + random.Next(1 << random.Next(6)));
            bytes = [.. bytes[..at], .. inserted, .. bytes[resume..]];
        }

        try
        {
            read(bytes);
        }
        catch (InputException error)
        {
            Assert.InRange(error.Line, 0, bytes.Length + 1);
            Assert.DoesNotContain(error.Message, char.IsControl);
        }
    });
}
