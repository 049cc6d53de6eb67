using CutLift.Cuts.Local;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Rows;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving.Rows;

/// <summary>Every kind of handler in the table, against the feasible points of random boxes.</summary>
public class RowHandlerTests
{
    [Fact]
    public void Propagation_keeps_every_feasible_point_and_does_fix()
    {
        int narrowed = 0;
        ForAllBoxes((_, model, rows, box, points) =>
        {
            box.Narrowed.Clear();
            Assert.True(rows.Propagate(box) || points.Count == 0);
            Assert.All(points, point => Assert.True(box.Holds(point, Enumerable.Range(0, model.Variables.Count))));
            narrowed += box.Narrowed.Count;
        });
        Assert.True(narrowed > 100);
    }

    [Fact]
    public void Cuts_keep_every_feasible_point_and_each_kind_finds_some()
    {
        var cutting = new HashSet<Type>();
        var cut = new CutBuffer();
        ForAllBoxes((random, model, rows, box, points) =>
        {
            double[] point =
                [.. model.Variables.Select(v =>
                    box.Lower(v.Index) + (random.NextDouble() * Math.Min(4, box.Upper(v.Index) - box.Lower(v.Index))))];
            for (int row = 0; row < rows.Handlers.Count; row++)
            {
                if (rows.Separate(row, box, point, new double[point.Length], cut, atRoot: false))
                {
                    cutting.Add(rows.Handlers[row].GetType());
                    Assert.All(points, feasible => Assert.InRange(cut.Violation(feasible), double.MinValue, 1e-8));
                }
            }
        });
        Assert.Equal(RowKinds.All.Count(kind => !kind.AddsColumns), cutting.Count);
    }

    [Fact]
    public void An_integral_point_that_a_mixed_row_refuses_gets_a_cut() => ForAllBoxes((random, model, rows, box, _) =>
    {
        double[] point =
            [.. model.Variables.Select(v => random.Next(2) == 0 ? box.Lower(v.Index) : box.Upper(v.Index))];
        foreach ((int row, RowHandler handler) in rows.Handlers.Index())
        {
            (double value, (double lower, double upper)) = (handler.Source.ValueAt(point), handler.Source.Range);
            if (!Array.TrueForAll(handler.Variables, box.IsIntegral) && Math.Max(value - upper, lower - value) > 1e-5)
            {
                Assert.True(rows.Enforce(row, box, point, new double[point.Length], new CutBuffer()));
            }
        }
    });

    [Fact]
    public void The_linear_program_holds_every_feasible_point_at_its_profit() =>
        ForAllBoxes((_, model, rows, _, points) =>
    {
        var incumbent = new Incumbent(model);
        var program = new LinearProgram(model, incumbent, rows);
        foreach (double[] point in points)
        {
            double[] columns = [.. point, .. program.Products.Select(pair => point[pair.First] * point[pair.Second])];
            Assert.All(program.Rows,
                form => Assert.InRange(Term.Dot(form.Terms, columns), form.Lower - 1e-8, form.Upper + 1e-8));
            Assert.Equal(
                incumbent.ProfitOf(point), columns.Zip(program.Profits, (x, profit) => x * profit).Sum(), 1e-7);
        }
    });

    private static void ForAllBoxes(Action<Random, Model, RowSet, Box, List<double[]>> property)
    {
        Seeded.ForAll(600, random => InBox(random, MixedColumns.Draw(random), MixedColumns.Corners, property));
        Seeded.ForAll(60, random => InBox(random, WithRoot(random), PointsAtRoot, property));
    }

    /// <summary>Five binaries, and a column whose square is at least a polynomial in them.</summary>
    private static Model WithRoot(Random random)
    {
        Model model = RandomModels.Binaries(5);
        QuadraticRow row = RandomRows.Quadratic(random, 5, Numbers.Decimals);
        int root = model.AddContinuous(0, 50).Index;
        model.AddRow(new QuadraticRow(
            null, row.Terms, [.. row.Products, new(root, root, -2)], double.NegativeInfinity, random.Next(-3, 4)));
        return model;
    }

    private static IEnumerable<double[]> PointsAtRoot(Model model) => Enumeration.Cube(5).Select(x =>
        (double[])[.. x, Math.Sqrt(Math.Max(0, model.Rows[0].ValueAt([.. x, 0]) - model.Rows[0].Range.Upper) / 2)]);

    private static void InBox(
        Random random,
        Model model,
        Func<Model, IEnumerable<double[]>> corners,
        Action<Random, Model, RowSet, Box, List<double[]>> property)
    {
        var options = new SolveOptions { Without = random.Next(2) == 0 ? Ingredients.Diagrams : Ingredients.None };
        using var context = new SolveContext(options, null, default);
        var box = new Box(model);
        foreach (int j in Enumerable.Range(0, box.Length))
        {
            double lower = box.Lower(j), upper = Math.Min(box.Upper(j), 50),
                value = lower + random.Next((int)(upper - lower) + 1);
            bool narrows = box.IsIntegral(j) && random.Next(3) == 0;
            box.Set(j, narrows ? value : lower, narrows ? Math.Min(upper, value + random.Next(2)) : upper);
        }

        List<double[]> points = [.. corners(model)
            .Where(point => box.Holds(point, Enumerable.Range(0, box.Length)) && point.Max() <= 50)];
        property(random, model, new RowSet(model, model.Rows, context), box, points);
    }
}
