using CutLift.Cli.Campaigns;
using static CutLift.Tests.Campaigns.Recorded;

namespace CutLift.Tests.Campaigns;

public class ContradictionTests
{
    [Theory]
    [InlineData("optimal", 10.0, 10.0, 10.0, 10.0, false)]
    [InlineData("optimal", 10.0, 10.0, 9.0, 11.0, false)]
    [InlineData("optimal", 10.0, 10.0, 11.0, null, true)]
    [InlineData("optimal", 10.0, null, 11.0, null, true)]
    [InlineData("optimal", 10.0, 10.0, null, 9.0, true)]
    [InlineData("optimal", 1e9, 1e9, 1e9 + 1, null, true)]
    [InlineData("optimal", 10.5, 10.5, 10.5001, 10.5001, false)]
    [InlineData("optimal", 10.5, 10.5, 10.51, 10.51, true)]
    [InlineData("timeLimit", 8.0, 12.0, 10.0, 10.0, false)]
    [InlineData("timeLimit", 8.0, 9.0, 10.0, 10.0, true)]
    [InlineData("timeLimit", 11.0, 12.0, 10.0, 10.0, true)]
    [InlineData("timeLimit", null, null, 10.0, 10.0, false)]
    [InlineData("infeasible", null, null, 10.0, null, true)]
    [InlineData("infeasible", null, null, null, 10.0, false)]
    [InlineData("unbounded", null, null, null, 10.0, true)]
    [InlineData("unbounded", null, null, 10.0, null, false)]
    public void The_reference_and_other_methods_contradict_alike_in_both_senses(
        string status, double? objective, double? bound, double? known, double? knownBound, bool contradicts)
    {
        foreach ((int sign, string sense) in new[] { (1, "maximize"), (-1, "minimize") })
        {
            RunResult run = Make("x", status, objective, bound);
            var reference = new Reference(sign * known, sign * knownBound);
            Assert.Equal(contradicts, Contradiction.Among([run], reference, null).Any());
            RunResult other = Make("y", "timeLimit", known, knownBound);
            Assert.Equal(contradicts, Contradiction.Among([run, other], null, null).Any());

            RunResult Make(string method, string ending, double? value, double? proved) =>
                Result("m", method, ending, ("objective", sign * value), ("bound", sign * proved)).In(sense);
        }
    }

    [Fact]
    public void A_root_bound_that_cuts_off_a_known_solution_is_named()
    {
        RunResult run = Result("m", "x", "nodeLimit", ("bound", 12), ("rootBound", 9));
        Assert.Equal(
            "m: the reference has a solution of value 10, but x has the bound 9",
            Assert.Single(Contradiction.Among([run], new Reference(10), null)).ToString());
    }

    [Fact]
    public void A_solution_contradicts_a_reference_that_says_infeasible() => Assert.Single(
        Contradiction.Among([Result("m", "x", "timeLimit", ("objective", 1))], new Reference(Infeasible: true), null));

    [Fact]
    public void The_users_tolerance_replaces_both_defaults()
    {
        RunResult[] run = [Result("m", "x", "optimal", ("objective", 1000))];
        Assert.Empty(Contradiction.Among(run, new Reference(1001), tolerance: 0.01));
        Assert.Single(Contradiction.Among(run, new Reference(1000.001), tolerance: 1e-9));
    }
}
