using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;
using CutLift.Solving.Searches.Tree;
using CutLift.Solving.State;

namespace CutLift.Tests.Solving.Tree;

public class PauseTests
{
    [Fact]
    public void Local_search_goes_on_after_a_pause_at_which_the_statistics_were_collected()
    {
        Model model = new InstanceGenerator(InstanceFamily.Knapsack, 50, 6, 3, 0.5) { Density = 1 }.Draw(1);
        using var context = new SolveContext(new SolveOptions(), null, default);
        var (search, asked) = (new TreeSearch(model, context), 0);
        SearchOutcome first = search.Run([Part.Whole], () => ++asked > 15);
        new SolveStatistics().Absorb(context.Statistics);
        Assert.Equal(TimeSpan.Zero, context.Statistics.HeuristicTime);
        search.Run([.. first.Open!], () => ++asked > 22);
        Assert.NotEqual(TimeSpan.Zero, context.Statistics.HeuristicTime);
    }
}
