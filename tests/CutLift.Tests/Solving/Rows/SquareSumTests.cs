using CutLift.Cuts.Local;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving.Rows;

public class SquareSumTests
{
    private const int Size = 44, Chosen = 3;

    [Fact]
    public void A_cut_on_a_square_holds_at_every_point_of_its_box_and_is_exact_at_a_corner() =>
        Seeded.ForAll(400, random =>
    {
        Model model = RandomModels.Binaries(7);
        using var context = new SolveContext(new SolveOptions(), null, default);
        var tools = new RowTools(context, context.Statistics, 0) { FirstOwnColumn = 7 };
        int kind = random.Next(3);
        Term[] terms = [.. Enumerable.Range(0, 7).Select(j => new Term(j, Coefficient(random, kind)))];
        var square =
            new SquareHandler(model, new LinearRow(null, [], 0, 0), terms, random.Next(-2, 3) * 0.3, 1e4, tools);
        var box = new Box(model, [(0, tools.OwnColumns[0].Upper)]);
        Enumerable.Range(0, 7).Where(_ => random.Next(4) == 0).ToList().ForEach(j => box.Fix(j, random.Next(2)));
        double[][] corners =
            [.. Enumeration.Cube(7).Where(x => box.Holds(x, Enumerable.Range(0, 7)))
                .Select(x => (double[])[.. x, tools.OwnColumns[0].Value(x)])];
        double[] corner = corners[random.Next(corners.Length)],
            inside = [.. corner.Select((x, j) => box.IsOpen(j) ? Math.Pow(random.NextDouble(), 3) : x)];
        var cut = new CutBuffer();
        foreach (double[] point in (double[][])[inside, corner])
        {
            Assert.True(square.Separate(box, point, point, cut));
            Assert.All(corners, x => Assert.InRange(cut.Violation(x), double.MinValue, 1e-12));
        }

        Assert.Equal(0, cut.Violation(corner), 1e-8);
    });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_limit_on_a_sum_of_many_squares_keeps_the_enumerated_optimum(bool dense) => Seeded.ForAll(8, random =>
    {
        Model model = RandomModels.Binaries(Size);
        int kind = random.Next(3);
        NormEntry[] norm =
        [
            .. Enumerable.Range(0, Size).Select(j => new NormEntry([new Term(j, 0.7)], j == 0 ? 0.2 : 0)),
            .. Enumerable.Range(0, 8).Select(_ => new NormEntry(
                Enumerable.Range(0, Size).Where(_ => random.Next(3) == 0)
                    .Select(j => new Term(j, Coefficient(random, kind))).ToArray())),
        ];
        double[][] points = [.. Triples()];
        double limit = points.Select(point => new ConeRow(null, [], 2, norm, 0).ValueAt(point)).Order().ElementAt(40);
        ConeRow cone = model.AddRow(new ConeRow(null, [], 2, norm, limit));
        model.AddRow(new LinearRow(null, model.Variables.Select(x => new Term(x.Index, 1)), Chosen, Chosen));
        model.Objective = new Objective(ObjectiveSense.Maximize, RandomModels.Terms(random, Size, 1, Numbers.Decimals));
        double[] best = points.Where(point => Feasibility.Violation(model, cone, point) == 0)
            .MaxBy(point => model.Objective.ValueAt(point))!;
        var options = new SolveOptions
        {
            IsLpDense = dense,
            Without = Ingredients.Structures | Ingredients.Heuristics,
            DebugSolution = best
        };
        Assert.True(SquareSum.Takes(model, cone));
        Assert.Equal(model.Objective.ValueAt(best), Solver.Solve(model, options).Objective!.Value, 1e-9);
    });

    /// <summary>On a grid, positive off any grid, or with both signs.</summary>
    private static double Coefficient(Random random, int kind) =>
        kind == 0 ? 0.8 / (1 << random.Next(3)) : kind == 1
            ? 0.05 + random.NextDouble()
            : (random.Next(-2, 2) + 0.5) * 0.4;

    private static IEnumerable<double[]> Triples() =>
        from a in Enumerable.Range(0, Size)
        from b in Enumerable.Range(0, a)
        from c in Enumerable.Range(0, b)
        select Enumerable.Range(0, Size).Select(j => j == a || j == b || j == c ? 1.0 : 0).ToArray();
}
