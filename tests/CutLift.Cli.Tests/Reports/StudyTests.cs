using CutLift.Cli.Campaigns;
using CutLift.Cli.Reports;
using CutLift.Tests.Campaigns;
using static CutLift.Tests.Campaigns.Recorded;

namespace CutLift.Tests.Reports;

public class StudyTests
{
    [Fact]
    public void The_root_table_measures_against_the_best_value_that_anyone_knows()
    {
        Campaign campaign = Of(
            [new Instance("a", "a.lp", "", new Reference(90)), new Instance("b", "b.lp", "", new Reference(-10))],
            Result("a", "x", "nodeLimit", ("objective", 50), ("rootBound", 100), ("rootSeconds", 1), ("rootCuts", 10),
                ("cuts", 10), ("liftedCuts", 1), ("separations", 100), ("separateSeconds", 0.5)),
            Result("b", "x", "nodeLimit", ("rootBound", -100), ("rootSeconds", 3), ("rootCuts", 30),
                ("cuts", 30), ("liftedCuts", 9), ("separations", 300), ("separateSeconds", 0.5)).In("minimize"),
            Result("a", "y", "timeLimit", ("bound", 180), ("nodes", 1), ("seconds", 60)),
            Result("b", "y", "optimal", ("objective", -80), ("rootBound", -80), ("rootSeconds", 2)).In("minimize"));
        Table table = new Study(campaign).RootTable(ModelClass.All(campaign));
        Assert.Equal(["x 15.00% 2 0 2.00 20.0 25.00% 2.500", "y 25.00% 2 1 31.00 - - -"], Lines(table));
        Assert.Equal([true, false], table.Rows.Select(row => row[1].IsBest));
    }

    [Theory]
    [InlineData("timeLimit", 1, 60, true)]
    [InlineData("timeLimit", 0, 0, true)]
    [InlineData("timeLimit", 1, 20, false)]
    [InlineData("timeLimit", 5, 59.9, false)]
    [InlineData("nodeLimit", 1, 60, false)]
    public void A_root_is_unfinished_if_a_limit_came_while_it_was_cutting(
        string status, int nodes, double rootSeconds, bool unfinished) => Assert.Equal(
        unfinished,
        Result("a", "x", status, ("nodes", nodes), ("rootBound", 1), ("rootSeconds", rootSeconds), ("seconds", 60))
            .StoppedInRoot);

    [Fact]
    public void Time_and_nodes_are_means_over_the_models_that_all_methods_solved()
    {
        Campaign campaign = Of(
            [new Instance("a", "a.lp", ""), new Instance("b", "b.lp", "")],
            Result("a", "x", "optimal", ("seconds", 2), ("nodes", 10), ("wallSeconds", 3), ("peakMegabytes", 50)),
            Result("b", "x", "optimal", ("seconds", 7), ("nodes", 99), ("wallSeconds", 8), ("peakMegabytes", 70)),
            Result("a", "y", "optimal", ("seconds", 4), ("nodes", 2000), ("wallSeconds", 4)),
            Result("b", "y", "timeLimit", ("seconds", 60), ("gap", 0.1), ("wallSeconds", 79)),
            Result("a", "z", RunResult.Crashed, ("wallSeconds", 0.1)));
        Assert.Equal(
            ["x 2 2 0.00% 0 2.00 10 5.00 70", "y 2 1 5.00% 0 4.00 2,000 19.00 -", "z 1 0 - 1 - - 60.00 -"],
            Lines(new Study(campaign).SolveTable(ModelClass.All(campaign))));
    }

    [Fact]
    public void Classes_are_folders_and_names_less_a_trailing_number()
    {
        string[] paths = ["p/net_1.lp", "p/net_20.mps.gz", "p/net_b.lp", "p/air05.mps", "q/net_1.lp"];
        Campaign campaign = Of([.. paths.Select(path => new Instance(path, $"../{path}", ""))]);
        Assert.Equal(["p (4 models)", "q (1 model)"], ModelClass.ByFolder(campaign).Select(each => each.Title));
        Assert.Equal(["p/net", "p/net_b", "p/air05", "q/net"], ModelClass.ByName(campaign).Select(each => each.Name));
    }

    private static Campaign Of(Instance[] instances, params RunResult[] results) => new(
        "out", new Manifest(1, Settings, [], [.. results.Select(run => run.Method).Distinct()], instances), results);

    private static IEnumerable<string> Lines(Table table) =>
        table.Rows.Select(row => string.Join(' ', row.Select(cell => cell.Text)));
}
