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
    public void Scip_finds_the_optimum_in_the_cone_files_that_we_write(string format) => Seeded.ForAll(25, random =>
    {
        Model model = RandomModels.Model(random, 6, random.Next(2) == 0 ? Numbers.SmallIntegers : Numbers.Decimals);
        Product[] products = random.Next(3) == 0 ? [new(0, 1, random.Next(-9, 9)), new(2, 2, 3)] : [];
        model.Objective = new Objective(model.Sense, model.Objective.Terms, model.Objective.Constant, products);
        using var folder = new ScratchFolder();
        string path = folder.PathOf($"model.{format}");
        ModelFile.Write(model, path);

        using var engine = new ScipEngine(_ => { });
        nint library = ScipLibrary.Resolve(Native.Library, typeof(Native).Assembly, null);
        nint read = NativeLibrary.GetExport(library, "SCIPreadProb");
        ScipEngine.Check(Marshal.GetDelegateForFunctionPointer<ReadProblem>(read)(engine.Handle, path, 0));
        double? optimum = Enumeration.Optimum(model);
        Assert.Equal(optimum is null ? ScipStatus.Infeasible : ScipStatus.Optimal, engine.Solve(default));
        Assert.Equal(optimum ?? 0, engine.BestValue ?? 0, 1e-4);
    });
}
