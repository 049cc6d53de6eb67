using CutLift.Modeling;
using CutLift.Recovery;

namespace CutLift.Tests.Recovery;

/// <summary>Work is measured in allocated bytes, which unlike time do not depend on the machine.</summary>
public class LargeRecoveryTests
{
    [Fact]
    public void A_wide_diagonal_row_becomes_one_cone_over_binaries()
    {
        Model recovered = ConeRecovery.Run(Knapsack(5000, chained: false)).Model;
        Assert.All(recovered.Variables, x => Assert.Equal(VariableKind.Binary, x.Kind));
        Assert.Equal(5000, Assert.IsType<ConeRow>(Assert.Single(recovered.Rows)).Norm.Length);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Work_grows_with_the_size_of_a_row(bool chained)
    {
        long small = Work(Knapsack(2000, chained)), large = Work(Knapsack(16_000, chained));
        Assert.InRange(large, small, 12 * small);
    }

    [Fact]
    public void A_stop_gives_the_model_back_with_little_of_the_work_done()
    {
        Model model = Knapsack(300, chained: true);
        using var stop = new CancellationTokenSource();
        long before = GC.GetAllocatedBytesForCurrentThread();
        RecoveredModel stopped = ConeRecovery.Run(model, row => StopAfter(row == model.Rows[^1]), stop.Token);
        long work = GC.GetAllocatedBytesForCurrentThread() - before;
        Assert.Same(model, stopped.Model);
        Assert.Empty(stopped.Notes);
        Assert.InRange(work, 0, Work(model) / 10);
        Assert.NotSame(model, ConeRecovery.Run(model).Model);

        bool StopAfter(bool isLastRow)
        {
            if (isLastRow)
            {
                stop.Cancel();
            }

            return false;
        }
    }

    [Fact]
    public void Completing_the_squares_of_a_block_can_be_stopped() => Assert.Throws<OperationCanceledException>(
        () => CompletedSquares.Of([], [new(0, 0, 2), new(0, 1, 1), new(1, 1, 2)], 0, new CancellationToken(true)));

    private static long Work(Model model)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        ConeRecovery.Run(model);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    /// <summary><c>a·x + 2t ≤ b</c> and <c>xᵀQx ≤ t²</c>, where Q may tie each item to the next.</summary>
    private static Model Knapsack(int items, bool chained)
    {
        var model = new Model();
        model.AddBinaries(items);
        int t = model.AddVariable("t", integral: false, 0, double.PositiveInfinity).Index;
        int[] all = [.. Enumerable.Range(0, items)];
        Term[] load = [.. all.Select(j => new Term(j, 1 + (j % 7))), new(t, 2)];
        Product[] variance =
        [
            .. all.Select(j => new Product(j, j, 3 + (j % 5))),
            .. all.Skip(1).Where(_ => chained).Select(j => new Product(j - 1, j, 1)),
            new(t, t, -1),
        ];
        model.AddRow(new LinearRow("load", load, double.NegativeInfinity, items));
        model.AddRow(new QuadraticRow("risk", [], variance, double.NegativeInfinity, 0));
        return model;
    }
}
