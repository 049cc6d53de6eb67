using CutLift.Diagrams;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving.Rows;

public class DiagramCacheTests
{
    private const int Size = 10;

    [Fact]
    public void Whatever_was_asked_before_a_diagram_has_just_the_points_of_the_current_fixings() =>
        Seeded.ForAll(40, random =>
    {
        (BinaryRow row, DiagramCache cache, _) = Make(random);
        for (int visit = 0; visit < 25; visit++)
        {
            sbyte[] domain = [.. Enumerable.Range(0, Size).Select(_ => (sbyte)Math.Max(-1, random.Next(-2, 2)))];
            cache.Read(domain);
            if (cache.ForCuts(domain, affordable: 6) is Diagram diagram)
            {
                Assert.All(
                    Enumeration.Cube(Size).Where(point => RandomRows.Agrees(point, domain)),
                    point => Assert.Equal(row.Holds(point), Accepts(diagram, point)));
            }
        }
    });

    [Fact]
    public void A_diagram_is_built_once_few_are_free_and_then_serves_the_subtree_alone()
    {
        (BinaryRow row, DiagramCache cache, SolveStatistics statistics) = Make(new Random(3));
        sbyte[] domain = Domain.AllFree(Size);
        int affordable = row.Variables.Length - 1;
        Assert.Null(Ask());
        domain[row.Variables[0]] = 1;
        Diagram? built = Ask();
        domain[row.Variables[1]] = 0;
        Assert.Same(built, Ask());
        domain[row.Variables[0]] = 0;
        Assert.NotSame(built, Ask());
        Assert.Equal(2, statistics.Diagrams);

        Diagram? Ask()
        {
            cache.Read(domain);
            return cache.ForCuts(domain, affordable);
        }
    }

    private static (BinaryRow, DiagramCache, SolveStatistics) Make(Random random)
    {
        Model model = RandomModels.Binaries(Size);
        ConeRow cone = RandomModels.Cone(random, Size, diagonal: false, Numbers.SmallIntegers);
        cone = model.AddRow(new ConeRow(null, cone.Terms, 1, [.. cone.Norm, new([new(0, 1), new(1, 2)])], cone.Upper));
        (BinaryRow row, var statistics) = (BinaryCone.Of(model, cone), new SolveStatistics());
        using var memory = new MemoryGuard(null);
        return (row, new DiagramCache(row, new ExactBuilder(), statistics, new DiagramShare(memory, 1, 1)), statistics);
    }

    private static bool Accepts(Diagram diagram, double[] point)
    {
        int node = diagram.Root;
        for (int level = 0; node > Diagram.Terminal; level++)
        {
            node = diagram.Children[(2 * node) + (int)point[diagram.VariableAt[level]]];
        }

        return node == Diagram.Terminal;
    }
}
