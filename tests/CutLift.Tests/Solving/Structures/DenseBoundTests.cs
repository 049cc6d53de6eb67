using CutLift.Diagrams.Exact;
using CutLift.Modeling;
using CutLift.Solving.State;
using CutLift.Solving.Structures.Dense;

namespace CutLift.Tests.Solving.Structures;

/// <summary>The semidefinite bound and its ellipsoid, apart from any search.</summary>
public class DenseBoundTests
{
    [Fact]
    public void The_inverse_times_the_matrix_is_the_identity_at_every_size() => Seeded.ForAll(40, random =>
    {
        int size = random.Next(1, 40);
        SquareMatrix matrix = new(size), inverse = new(), product = new();
        for (int k = 0; k < size + 5; k++)
        {
            matrix.AddSquare([.. Enumerable.Range(0, size).Select(_ => random.NextDouble() - 0.5)], 1);
        }

        var cholesky = new Cholesky();
        cholesky.Matrix.CopyFrom(matrix);
        Assert.True(cholesky.Factor());
        cholesky.Invert(inverse);
        product.SetProductOf(inverse, matrix);
        for (int i = 0; i < size * size; i++)
        {
            Assert.Equal(i / size == i % size ? 1 : 0, product[i / size][i % size], 1e-9);
        }

        matrix[size - 1][size - 1] = -1;
        cholesky.Matrix.CopyFrom(matrix);
        Assert.False(cholesky.Factor());
    });

    [Fact]
    public void The_ellipsoid_holds_every_feasible_point_that_reaches_the_cutoff()
    {
        int held = 0, closed = 0;
        Seeded.ForAll(600, random =>
        {
            Model model = DenseModels.OfBinaries(random, random.Next(2, 10));
            double[][] feasible = [.. Enumeration.FeasiblePoints(model)];
            double[]? start = random.Next(3) > 0 && feasible.Length > 0 ? random.GetItems(feasible, 1)[0] : null;
            var incumbent = new Incumbent(model, start);
            sbyte[] fixings = RandomRows.FixMore(random, new Box(model).Fixings);
            double[][] better = Array.FindAll(
                feasible,
                point => RandomRows.Agrees(point, fixings) && incumbent.MayBeBeaten(incumbent.ProfitOf(point)));
            var forms = new NodeForms(new LiftedModel(model, incumbent, default));
            var dual = new DualBound(forms, default);
            var ellipsoid = new Ellipsoid();
            forms.Load(fixings);
            Assert.True(dual.Start(null));
            dual.Descend(sharpness: random.Next(2) == 0 ? 2 : 1000, isFar: random.Next(2) == 0);
            Assert.All(better, point => Assert.True(incumbent.ProfitOf(point) <= dual.Top));
            closed += dual.Top < forms.Threshold ? 1 : 0;
            if (dual.Top >= forms.Threshold && fixings.Contains(Domain.Free) && ellipsoid.Build(dual))
            {
                List<double[]> proposed = [];
                Assert.True(new Enumerator(ellipsoid, forms, proposed.Add, default).Exhaust(double.MaxValue));
                Assert.All(better, point => Assert.True(incumbent.ProfitOf(point) <= ellipsoid.Bound));
                Assert.All(better, point => Assert.Contains(proposed, other => other.SequenceEqual(point)));
                held += better.Length;
            }
        });
        Assert.True(held > 1000 && closed > 50, $"Only {held} points were held and {closed} nodes closed.");
    }

    [Fact]
    public void The_bound_of_an_odd_cycle_is_that_of_its_semidefinite_program()
    {
        Model model = RandomModels.Binaries(5);
        model.Objective = new Objective(
            ObjectiveSense.Maximize,
            model.Variables.Select(x => new Term(x.Index, 2)),
            products: model.Variables.Select(x => new Product(x.Index, (x.Index + 1) % 5, -2)));
        var incumbent = new Incumbent(model);
        var forms = new NodeForms(new LiftedModel(model, incumbent, default));
        var dual = new DualBound(forms, default);
        forms.Load(new Box(model).Fixings);
        Assert.True(dual.Start(null));
        dual.Descend(sharpness: 1e6, isFar: true);
        Assert.Equal(2.5 * (1 + Math.Cos(Math.PI / 5)), incumbent.Scale.ToModelAsIs(dual.Top)!.Value, 1e-4);
    }
}
