using System.Runtime.InteropServices;
using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Scip;

namespace CutLift.Tests.Formats;

/// <summary>Our readers could share a mistake with our writers; SCIP's own do not.</summary>
public class ScipReaderTests
{
    private delegate int ReadProblem(nint scip, [MarshalAs(UnmanagedType.LPUTF8Str)] string path, nint extension);

    [Theory]
    [InlineData("lp")]
    [InlineData("mps")]
    public void Scip_reads_the_cone_models_that_we_write_and_finds_their_optimum(string format) => Seeded.ForAll(25, random =>
    {
        Model model = RandomModels.Model(random, 6, random.Next(2) == 0 ? Numbers.SmallIntegers : Numbers.Decimals);
        Product[] products = random.Next(3) == 0 ? [new(0, 1, random.Next(-9, 9)), new(2, 2, 3)] : [];
        model.Objective = new Objective(model.Sense, model.Objective.Terms, model.Objective.Constant, products);
        using var folder = new ScratchFolder();
        ModelFile.Write(model, folder.PathOf($"model.{format}"));

        using var engine = new ScipEngine(_ => { });
        nint read = NativeLibrary.GetExport(ScipLibrary.Resolve(Native.Library, typeof(Native).Assembly, null), "SCIPreadProb");
        ScipEngine.Check(Marshal.GetDelegateForFunctionPointer<ReadProblem>(read)(engine.Handle, folder.PathOf($"model.{format}"), 0));
        double? optimum = Enumeration.Optimum(model);
        Assert.Equal(optimum is null ? ScipStatus.Infeasible : ScipStatus.Optimal, engine.Solve(default));
        Assert.Equal(optimum ?? 0, engine.BestValue ?? 0, 1e-4);
    });
}
