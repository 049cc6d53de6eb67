using CutLift.Cuts.Local;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;

namespace CutLift.Tests.Cuts.Local;

public class HeadCutterTests
{
    private const int Size = 10;

    [Fact]
    public void A_cut_holds_at_every_path_touches_one_and_is_deeper_than_the_cone_s_own()
    {
        int deeper = 0;
        Seeded.ForAll(100, random =>
        {
            Model model = RandomModels.Binaries(Size);
            ConeRow row = RandomModels.Cone(random, Size, random.Next(2) == 0, (Numbers)random.Next(2));
            var cone = BinaryCone.Of(model, row);
            Term[] head = [new(Size, -2)];
            sbyte[] domain = RandomRows.FixMore(random, Domain.AllFree(Size));
            double[] point = [.. domain.Select(x => x >= 0 ? x : random.Next(3) > 0 ? random.NextDouble() : 1), 0];
            (CutBuffer cut, CutBuffer plain) = (new(), new());
            new HeadCutter().Separate(cone, head, least: 0, domain, point, new double[Size], cut);
            double[][] paths = [.. Enumeration.Cube(Size).Where(x => RandomRows.Agrees(x, domain))];
            double closest = paths.Max(x => cut.Violation([.. x, Math.Max(0, row.ValueAt(x) - row.Upper) / 2]));
            Assert.InRange(closest, -1e-3, 1e-12);

            new ConeCutter().Linearize(cone, domain, point, plain, head);
            deeper += LeastHead(cut, point) > Math.Max(0, LeastHead(plain, point)) + 1e-3 ? 1 : 0;
        });
        Assert.InRange(deeper, 15, 100);
    }

    private static double LeastHead(CutBuffer cut, double[] point) => cut.Violation(point) / -cut.Coefficients[^1];
}
