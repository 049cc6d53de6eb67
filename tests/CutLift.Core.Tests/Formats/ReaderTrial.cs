using System.Text;
using CutLift.Formats;
using CutLift.Modeling;

namespace CutLift.Tests.Formats;

/// <summary>Whatever the bytes, a reader must give finite numbers or an error with a line.</summary>
internal sealed class ReaderTrial(string format)
{
    private static readonly Model Solved = RandomModels.Binaries(3);

    public static IReadOnlyList<string> Formats { get; } = ["cbf", "lp", "mps", "nl", "opb", "txt", "sol"];

    /// <summary>The project's own small files of the format.</summary>
    public byte[][] Samples { get; } =
    [
        .. ((string[])["tests/CutLift.Core.Tests/Formats/Samples", "tests/CutLift.Cli.Tests/Cases", "examples"])
            .SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), $"*.{format}"))
            .Order(StringComparer.Ordinal).Select(File.ReadAllBytes).Where(bytes => bytes.Length < 2000)
            .SelectMany(
                bytes => format == "nl" ? [BinaryNl.Of(Encoding.UTF8.GetString(bytes)), bytes] : new[] { bytes }),
    ];

    /// <summary>A damaged sample; half the time the one that has every section.</summary>
    public byte[] Draw(Random random) =>
        Mutator.Damage(random, Samples[random.Next(2) == 0 ? ^1 : random.Next(Samples.Length)]);

    /// <summary>Whether the bytes are read or refused. Any other outcome throws.</summary>
    public bool Accepts(byte[] bytes)
    {
        try
        {
            Assert.True((format == "sol" ? ReadSolution(bytes) : ReadModel(bytes)).All(double.IsFinite));
            return true;
        }
        catch (InputException error)
        {
            Assert.InRange(error.Line, 0, bytes.Length + 1);
            Assert.DoesNotContain(error.Message, char.IsControl);
            return false;
        }
    }

    private static double[] ReadSolution(byte[] bytes)
    {
        using var source = new TextSource("s.sol", new MemoryStream(bytes));
        return SolutionFile.Read(source, Solved);
    }

    private static IEnumerable<double> Coefficients(Term[] terms, Product[] products) =>
        terms.Select(term => term.Coefficient).Concat(products.Select(product => product.Coefficient));

    private static IEnumerable<double> Coefficients(Row row) => row switch
    {
        LinearRow linear => Coefficients(linear.Terms, []),
        QuadraticRow square => Coefficients(square.Terms, square.Products),
        ConeRow cone => cone.Norm.SelectMany(entry => Coefficients(entry.Terms, []).Append(entry.Offset))
            .Concat(Coefficients(cone.Terms, [])).Append(cone.Scale),
        NormSumRow sum =>
            sum.Norms.SelectMany(norm => Coefficients(new ConeRow(null, sum.Terms, norm.Scale, norm.Entries, 0))),
        IndicatorRow indicator => Coefficients(indicator.Consequence),
        SosRow or SemiRow => [],
        _ => throw new NotSupportedException(),
    };

    private IEnumerable<double> ReadModel(byte[] bytes)
    {
        Model model = Files.Read(format, bytes);
        Checker.Check(model, new double[model.Variables.Count]);
        return model.Rows.SelectMany(Coefficients)
            .Concat(Coefficients(model.Objective.Terms, model.Objective.Products)).Append(model.Objective.Constant);
    }
}
