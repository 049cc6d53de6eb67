using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Tree;

namespace CutLift.Tests.Solving.Tree;

public class PauseTests
{
    [Fact]
    public void Collecting_the_statistics_at_a_pause_does_not_change_the_search()
    {
        Model model = new InstanceGenerator(InstanceFamily.Knapsack, 50, 6, 3, 0.5) { Density = 1 }.Draw(1);
        Assert.Equal(SearchInTurns(model, collects: false), SearchInTurns(model, collects: true));
    }

    private static (long Nodes, long Cuts, double? Bound) SearchInTurns(Model model, bool collects)
    {
        using var context = new SolveContext(new SolveOptions(), null, default);
        var (search, total) = (new TreeSearch(model, context), new SolveStatistics());
        int asked = 0;
        SearchOutcome outcome = search.Run([Part.Whole], _ => ++asked > 3);
        Assert.Equal(SolveStatus.Interrupted, outcome.Status);
        if (collects)
        {
            total.Absorb(context.Statistics);
        }

        outcome = search.Run([.. outcome.Open!], _ => ++asked > 25);
        total.Absorb(context.Statistics);
        return (outcome.Nodes, total.Cuts, outcome.Bound);
    }
}
