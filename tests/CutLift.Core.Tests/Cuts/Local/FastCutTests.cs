using CutLift.Cuts.Local;
using CutLift.Diagrams;
using CutLift.Diagrams.Exact;
using CutLift.Modeling;

namespace CutLift.Tests.Cuts.Local;

public class FastCutTests
{
    private readonly ExactBuilder builder = new();
    private readonly DiagramWalk walk = new();
    private readonly CutBuffer cut = new();

    [Fact]
    public void No_lifted_face_cut_removes_a_feasible_point_of_its_subtree()
    {
        var cutter = new FaceCutter(walk);
        int lifted = 0;
        Seeded.ForAll(1200, random =>
        {
            var drawn = RandomRows.Draw(random, 10);
            Diagram diagram = drawn.Row.Build(drawn.Fixings, builder)!;
            drawn = drawn with { Fixings = RandomRows.FixMore(random, drawn.Fixings) };
            double[] point = LpPoint(random, drawn.Fixings);
            if (cutter.Separate(diagram, drawn.Fixings, point))
            {
                cutter.Lift([.. point.Select(_ => random.NextDouble())], cut);
                AssertValid(drawn);
                Assert.True(cut.Violation(point) > 0);
                lifted += cut.IsLifted ? 1 : 0;
            }
        });
        Assert.True(lifted > 150);
    }

    [Fact]
    public void A_face_cut_is_found_at_exactly_the_integral_points_that_violate_the_row() =>
        Seeded.ForAll(300, random =>
        {
            var drawn = RandomRows.Draw(random, 9);
            double[] point = drawn.SubtreePoints.MinBy(_ => random.Next())!;
            bool found = new FaceCutter(walk).Separate(drawn.Row.Build(drawn.Fixings, builder)!, drawn.Fixings, point);
            Assert.Equal(!drawn.Row.Holds(point), found);
        });

    [Fact]
    public void Lifting_a_cover_gives_a_facet()
    {
        var row = new ConeRow(null, [new(0, 7), new(1, 5), new(2, 4), new(3, 1)], 0, [], 8);
        sbyte[] free = Domain.AllFree(4);
        var cutter = new FaceCutter(walk);
        Diagram diagram = BinaryCone.Of(RandomModels.Binaries(4), row).Build(free, builder)!;
        Assert.True(cutter.Separate(diagram, free, [0.6, 0.7, 0, 0]));
        cutter.Lift(new double[4], cut);
        Assert.Equal([0, 1, 2], cut.Variables.ToArray());
        Assert.All<double>([.. cut.Coefficients, cut.RightSide], number => Assert.Equal(1, number, 9));
    }

    [Fact]
    public void Tangent_and_polymatroid_cuts_keep_every_feasible_point_of_their_subtree()
    {
        int violated = 0;
        Seeded.ForAll(1200, random =>
        {
            var drawn = RandomRows.Draw(random, 8, conesOnly: true);
            double[] point = LpPoint(random, drawn.Fixings);
            new ConeCutter().Linearize((BinaryCone)drawn.Row, drawn.Fixings, point, cut);
            AssertValid(drawn);
            violated += cut.Violation(point) > 1e-3 ? 1 : 0;
        });
        Assert.True(violated > 300);
    }

    [Fact]
    public void Cuts_from_a_split_diagonal_keep_every_feasible_point_and_are_often_deeper_than_tangents()
    {
        int deeper = 0;
        Seeded.ForAll(400, random =>
        {
            const int Count = 8;
            Numbers numbers = RandomModels.AnyNumbers(random);
            ConeRow factors = RandomModels.Cone(random, Count, diagonal: false, numbers);
            NormEntry[] norm =
            [
                .. factors.Norm.Select(entry => new NormEntry(entry.Terms)),
                .. RandomModels.Terms(random, Count, 1, numbers).Select(term => new NormEntry([term])),
            ];

            // The point is on the cone, where no tangent cuts it off.
            sbyte[] fixings = RandomRows.FixMore(random, Domain.AllFree(Count));
            double[] point = LpPoint(random, fixings);
            double Dot(Term[] terms) => terms.Sum(term => term.Coefficient * point[term.Variable]);
            double upper = Dot(factors.Terms) + Math.Sqrt(norm.Sum(entry => Math.Pow(Dot(entry.Terms), 2)));
            Model model = RandomModels.Binaries(Count);
            var cone = BinaryCone.Of(model, new ConeRow(null, factors.Terms, 1, norm, upper));
            new ConeCutter { FewestToSplit = 1 }.Linearize(cone, fixings, point, cut);
            AssertValid(new RandomRows(model, cone, fixings));
            deeper += cut.Violation(point) > 1e-3 ? 1 : 0;
        });
        Assert.InRange(deeper, 100, int.MaxValue);
    }

    [Fact]
    public void Propagation_fixes_exactly_the_variables_on_which_all_feasible_points_agree()
    {
        var propagator = new Propagator(walk);
        Seeded.ForAll(1200, random =>
        {
            var drawn = RandomRows.Draw(random, 9);
            Diagram diagram = drawn.Row.Build(drawn.Fixings, builder)!;
            drawn = drawn with { Fixings = RandomRows.FixMore(random, drawn.Fixings) };
            (List<double[]> points, sbyte[] after, List<int> listed) = (drawn.FeasiblePoints, [.. drawn.Fixings], []);
            Assert.Equal(points.Count > 0, propagator.Propagate(diagram, after, listed));
            for (int j = 0; j < drawn.Variables && points.Count > 0; j++)
            {
                Assert.Equal(
                    points.TrueForAll(point => point[j] == points[0][j]) ? points[0][j] : Domain.Free, after[j]);
                Assert.Equal(after[j] != drawn.Fixings[j], listed.Contains(j));
            }
        });
    }

    [Fact]
    public void Separating_lifting_and_propagating_allocate_nothing_once_warm()
    {
        var row = new ConeRow(
            null, Enumerable.Range(0, 14).Select(j => new Term(j, j + 3)), 2, [new([new(0, 4), new(5, -3)])], 40);
        (sbyte[] free, double[] point) = (Domain.AllFree(14), [1, 0, 0.6, 0.7, 0.8, 1, 0, 0.5, 0.9, 0, 0.4, 0.6, 0, 0]);
        Diagram diagram = BinaryCone.Of(RandomModels.Binaries(14), row).Build(free, builder)!;
        var (cutter, propagator, listed) = (new FaceCutter(walk), new Propagator(walk), new List<int>());
        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            bool worked = propagator.Propagate(diagram, free, listed) && cutter.Separate(diagram, free, point);
            cutter.Lift(point, cut);
            return worked ? GC.GetAllocatedBytesForCurrentThread() - before : -1;
        }

        Allocated();
        Assert.Equal(0, Allocated());
    }

    private static double[] LpPoint(Random random, sbyte[] fixings) =>
        [.. fixings.Select(state => state != Domain.Free ? state : Math.Clamp((2 * random.NextDouble()) - 0.4, 0, 1))];

    private void AssertValid(RandomRows drawn) =>
        Assert.All(drawn.FeasiblePoints, point => Assert.True(cut.Violation(point) <= 1e-13 * (1 + cut.Size)));
}
