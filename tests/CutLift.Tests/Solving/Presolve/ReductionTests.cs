using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving.Presolve;
using CutLift.Solving.Presolve.Reductions;
using CutLift.Solving.Rows;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving.Presolve;

public sealed class ReductionTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_closed_capacity_is_forgiven_no_more_after_the_reductions()
    {
        var model = new Model();
        (Variable first, Variable second) = (model.AddContinuous(0, 1000), model.AddContinuous(0, 1000));
        Variable[] isOpen = model.AddBinaries(2);
        model.Add(first + second == 100);
        model.Add(first <= 500 * isOpen[0]);
        model.Add(second <= 500 * isOpen[1]);
        model.Minimize(first + (2 * second) + isOpen[0] + isOpen[1]);
        ReducedModel reduced = ReducedModel.Of(model, default)!;
        Assert.NotEmpty(Checker.Check(reduced.Model, reduced.Project([5e-5, 100 - 5e-5, 0, 1])));
    }

    [Fact]
    public void A_stop_ends_a_reduction_between_two_columns()
    {
        using var stop = new CancellationTokenSource();
        var draft = new Draft(DefinedInOneRow(10), stop.Token);
        stop.Cancel();
        Assert.False(DefinedColumns.Apply(draft));
        Assert.Empty(draft.Gone);
    }

    [Fact]
    public void A_long_row_is_not_written_anew_for_every_one_of_its_columns()
    {
        const int Count = 2500;
        var draft = new Draft(DefinedInOneRow(Count));
        Assert.True(DefinedColumns.Apply(draft));
        Assert.InRange(draft.TermsWritten, Count, Count * Count / 10);
    }

    [Fact]
    public void A_reduced_model_has_the_same_optimum_and_its_points_come_back_feasible() =>
        Seeded.ForAll(1000, random =>
    {
        Model model = MixedColumns.Draw(random, mostBinaries: 4);
        if (ReducedModel.Of(model, default) is not ReducedModel reduced)
        {
            return;
        }

        (double? before, double? after) = (MixedColumns.Optimum(model), MixedColumns.Optimum(reduced.Model));
        Assert.Equal(before ?? double.NaN, after ?? double.NaN, 1e-6);
        foreach (double[] point in MixedColumns.Corners(reduced.Model).Take(20))
        {
            Assert.Empty(Checker.Check(model, reduced.Restore(point)));
            Assert.Equal(reduced.Model.Objective.ValueAt(point), model.Objective.ValueAt(reduced.Restore(point)), 1e-6);
        }
    });

    [Theory]
    [InlineData("d: 3 a + 4 b - f = 0\n q: [ f^2 + 4 c^2 - t^2 ] <= 0")]
    [InlineData("d: 9 a + 16 b + 4 c - f = 0\n q: f + [ - t^2 ] <= 0")]
    [InlineData("d: 9 a + 16 b + 4 c - f <= 0\n q: f + [ - t^2 ] <= 0")]
    [InlineData("d: - f + [ 9 a^2 + 24 a * b + 16 b^2 + 4 c^2 ] = 0\n q: f + [ - t^2 ] <= 0")]
    [InlineData("d: a + b + 2 s - t <= 1\n q: [ 9 a^2 + 4 c^2 - s^2 ] <= 0")]
    [InlineData("d: a + b + 2 s - t = 1\n q: [ 9 a^2 + 4 c^2 - s^2 ] <= 0")]
    public void Each_spelling_of_a_risk_term_becomes_a_cone_over_binaries_with_a_bounded_head(string rows)
    {
        string text = $"Maximize\n 9 a + 9 b + 9 c - t\nSubject To\n {rows}\nBounds\n f free\nBinaries\n a b c\nEnd\n";
        Model reduced = ReducedModel.Of(ModelFile.Read(folder.Write("model.lp", text)), default)!.Model;
        Assert.Equal("t", Assert.Single(reduced.Variables, variable => !variable.IsIntegral).Name);
        Assert.True(HeadedConeHandler.Takes(reduced, Assert.Single(reduced.Rows, row => row is not LinearRow)));
        Assert.Null(TreeSearch.Obstacle(reduced));
    }

    [Fact]
    public void A_restriction_has_just_the_points_of_its_box_at_their_values() => Seeded.ForAll(400, random =>
    {
        Model model = RandomModels.Model(random, 7);
        model.AddRow(RandomRows.Quadratic(random, 7, RandomModels.AnyNumbers(random)));
        model.Objective =
            new Objective(model.Sense, model.Objective.Terms, 2, [new(0, 1, 3), new(2, 2, -4), new(3, 5, 1)]);
        var box = new Box(model);
        Enumerable.Range(0, 7).Where(j => box.IsOpen(j) && random.Next(2) == 0).ToList()
            .ForEach(j => box.Fix(j, random.Next(2)));
        if (Restriction.Suits(model))
        {
            var restriction = new Restriction(model, box);
            double[][] left = [.. Enumeration.FeasiblePoints(restriction.Model)];
            Assert.Equal(Enumeration.FeasiblePoints(model).Where(x => box.Holds(x, Enumerable.Range(0, 7))),
                left.Select(restriction.Restore));
            Assert.All(left, x =>
                Assert.Equal(model.Objective.ValueAt(restriction.Restore(x)), restriction.Model.Objective.ValueAt(x)));
        }
    });

    private static Model DefinedInOneRow(int count)
    {
        Model model = RandomModels.Binaries(count);
        Term[] amounts = [.. Enumerable.Range(0, count).Select(_ => new Term(model.AddContinuous(0, 9).Index, 1))];
        for (int j = 0; j < count; j++)
        {
            model.AddRow(new LinearRow(null, [new Term(j, -3), amounts[j]], 0, 0));
        }

        model.AddRow(new LinearRow(null, amounts, double.NegativeInfinity, count));
        return model;
    }
}
