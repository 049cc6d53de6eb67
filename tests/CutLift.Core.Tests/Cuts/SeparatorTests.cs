using CutLift.Cuts;
using CutLift.Cuts.Paper;
using CutLift.Diagrams;
using CutLift.Modeling;

namespace CutLift.Tests.Cuts;

public class SeparatorTests
{
    public static TheoryData<string> All => ["flow", "general", "target", "projected"];

    [Theory]
    [MemberData(nameof(All))]
    public void A_cut_holds_at_every_feasible_point_and_not_at_the_point_it_was_made_for(string name)
    {
        int cuts = 0;
        Seeded.ForAll(200, random =>
        {
            Row row = PaperSets.AnyRow(random, 7, (Numbers)random.Next(4));
            var diagram = Diagram.Of(row, width: random.Next(1, 20));
            (ISeparator separator, double[][] points) = (Make(name, diagram), PaperSets.PointsOf(row));
            for (int trial = 0; trial < 5; trial++)
            {
                double[] point = PaperSets.FractionalPoint(random, 7);
                if (separator.Separate(point) is Cut cut)
                {
                    cuts++;
                    Cut lifted = new Lifter(diagram).Lift(cut);
                    PaperSets.AssertValid(cut, points);
                    PaperSets.AssertValid(lifted, points);
                    Assert.InRange(cut.Violation(point), 1e-6, lifted.Violation(point) + 1e-7);
                }
            }
        });
        Assert.True(cuts > 200);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void No_point_of_the_hull_is_separated(string name) => Seeded.ForAll(100, random =>
    {
        Diagram diagram = PaperSets.AnySet(random, 6);
        (ISeparator separator, double[][] points) = (Make(name, diagram), PaperSets.PointsOf(diagram, 6));
        for (int trial = 0; trial < 10; trial++)
        {
            Assert.Null(separator.Separate(PaperSets.Mixture(random, points)));
        }
    });

    [Theory]
    [InlineData("general")]
    [InlineData("target")]
    public void Complete_separators_cut_off_every_point_outside_the_hull_by_a_margin(string name) =>
        Seeded.ForAll(300, random =>
        {
            int variables = random.Next(1, 9);
            Diagram diagram = PaperSets.AnySet(random, variables);
            (ISeparator separator, double[][] points) = (Make(name, diagram), PaperSets.PointsOf(diagram, variables));
            for (int trial = 0; trial < 10; trial++)
            {
                // From a face of the hull, step a little towards a point that violates the face's inequality.
                double[] normal = [.. points[0].Select(_ => (double)random.Next(-2, 3))];
                double most = points.Max(x => PaperSets.Inequality(0, normal).Violation(x));
                Cut face = PaperSets.Inequality(most, normal);
                double[] on = PaperSets.Mixture(random, PaperSets.Face(points, face));
                double[] beyond = PaperSets.FractionalPoint(random, variables);
                if (face.Violation(beyond) > 1e-3)
                {
                    double share = 1e-3 / face.Violation(beyond);
                    Assert.NotNull(separator.Separate([.. on.Zip(beyond, (x, y) => x + (share * (y - x)))]));
                }
            }
        });

    [Fact]
    public void A_target_cut_of_a_full_dimensional_set_is_a_facet()
    {
        int cuts = 0;
        Seeded.ForAll(200, random =>
        {
            Diagram diagram = PaperSets.AnySet(random, 6);
            double[][] points = PaperSets.PointsOf(diagram, 6);
            Cut? cut = Separators.Target(diagram).Separate(PaperSets.FractionalPoint(random, 6));
            if (cut is not null && PaperSets.Dimension(points) == 6)
            {
                cuts++;
                Assert.Equal(5, PaperSets.Dimension(PaperSets.Face(points, cut)));
            }
        });
        Assert.True(cuts > 50);
    }

    [Fact]
    public void Flow_cuts_separate_every_infeasible_integer_point() => Seeded.ForAll(100, random =>
    {
        Diagram diagram = PaperSets.AnySet(random, 6);
        ISeparator separator = Separators.Flow(diagram);

        Assert.All(Enumeration.Cube(6), x => Assert.Equal(diagram.Contains(x), separator.Separate(x) is null));
    });

    [Fact]
    public void Reducing_never_weakens_flow_cuts()
    {
        int stronger = 0;
        Seeded.ForAll(300, random =>
        {
            Diagram reduced = PaperSets.AnySet(random, 6), tree = Unfolded(reduced);
            double[] point = [.. Enumerable.Range(0, 6).Select(_ => random.NextDouble())];
            double Flow(Diagram diagram) => Math.Min(1, new FlowSeparator(diagram).MaximumFlow(point, default));

            Assert.Equal(PaperSets.PointsOf(reduced, 6), PaperSets.PointsOf(tree, 6));
            double jointFlow = new GeneralSeparator(reduced).Optimum(point, default);
            Assert.InRange(Flow(reduced), jointFlow - 1e-7, Flow(tree) + 1e-9);
            stronger += Flow(reduced) < Flow(tree) - 1e-3 ? 1 : 0;
        });
        Assert.True(stronger > 10);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void Empty_sets_points_outside_the_cube_and_bad_points_are_handled(string name)
    {
        ISeparator separator = Make(name, Diagram.Of(PaperSets.Knapsack(1, 1, 1)));

        Assert.Equal("0 <= -1", Make(name, Diagram.Of(PaperSets.Knapsack(-1, 1, 1))).Separate([0, 0])!.ToString());
        Assert.Equal("-x[1] <= 0", separator.Separate([0, -0.5])!.ToString());
        Assert.Throws<ArgumentException>(() => separator.Separate([0.5]));
        Assert.Throws<ArgumentException>(() => separator.Separate([0.5, double.NaN]));
        Assert.Throws<OperationCanceledException>(() => separator.Separate([0.7, 0.7], new CancellationToken(true)));
    }

    private static ISeparator Make(string name, Diagram diagram) => name switch
    {
        "flow" => Separators.Flow(diagram),
        "general" => Separators.GeneralFlow(diagram),
        "target" => Separators.Target(diagram),
        _ => Separators.Projected(diagram),
    };

    /// <summary>The diagram of the same set in which only the terminal is shared.</summary>
    private static Diagram Unfolded(Diagram diagram)
    {
        int[] Heads(int node) => diagram.Children[(2 * node)..((2 * node) + 2)];
        var layers = new List<int[]> { new[] { diagram.Root } };
        while (layers.Count < diagram.Depth)
        {
            layers.Add([.. layers[^1].SelectMany(Heads).Where(head => head != Diagram.Dead)]);
        }

        List<int> children = [0, 0, 0, 0], layerEnd = [Diagram.Terminal + 1, Diagram.Terminal];
        foreach (int[] layer in Enumerable.Reverse(layers))
        {
            int next = layerEnd[1];
            foreach (int head in layer.SelectMany(Heads))
            {
                children.Add(head <= Diagram.Terminal ? head : next++);
            }

            layerEnd.Insert(0, children.Count / 2);
        }

        return new Diagram(new Layout(diagram.VariableAt, [.. children], [.. layerEnd], IsExact: true));
    }
}
