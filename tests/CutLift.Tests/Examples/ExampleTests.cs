using CutLift.Examples;

namespace CutLift.Tests.Examples;

public class ExampleTests
{
    private const double Quantile95 = 1.6448536269514722, Quantile99 = 2.3263478740408408;

    [Fact]
    public void The_chosen_projects_are_the_best_and_keep_their_probability_in_simulation()
    {
        double best = Enumeration.Cube(ProjectSelection.Projects.Count).Where(x => x[0] + x[1] <= 1)
            .Select(x => ProjectSelection.Projects.Where((_, i) => x[i] == 1).ToArray())
            .Where(set => set.Sum(p => p.MeanCost) + (Quantile95 * Deviation(set)) <= ProjectSelection.Budget)
            .Max(set => set.Sum(p => p.Benefit));
        Project[] chosen = ProjectSelection.Choose();
        Assert.Equal(best, chosen.Sum(p => p.Benefit));
        Assert.InRange(ProjectSelection.ShareWithinBudget(chosen), ProjectSelection.Probability, 0.99);

        static double Deviation(Project[] set) => Math.Sqrt(
            Math.Pow(set.Sum(p => p.Steel), 2) + Math.Pow(set.Sum(p => p.Wages), 2) + set.Sum(p => p.Own * p.Own));
    }

    [Fact]
    public void The_portfolio_has_the_best_bad_year_of_all()
    {
        int[] best = Enumeration.Cube(Portfolio.Shares.Count).Where(x => x.Sum() == Portfolio.Held)
            .Select(x => Enumerable.Range(0, x.Length).Where(i => x[i] == 1).ToArray()).MaxBy(BadYear)!;
        (string[] chosen, double badYear) = Portfolio.Choose();
        Assert.Equal(best.Select(i => Portfolio.Shares[i]), chosen);
        Assert.Equal(BadYear(best), badYear, 1e-9);

        static double BadYear(int[] set) => (set.Sum(i => Portfolio.MeanReturns[i])
            - (Quantile95 * Math.Sqrt(set.Sum(i => set.Sum(j => Portfolio.Covariance[i, j]))))) / Portfolio.Held;
    }

    [Fact]
    public void The_reliable_route_is_the_best_of_all_and_not_the_fastest_on_average()
    {
        Road[][] all = [.. From(ReliableRoute.Start)];
        (Road[] route, double allowed) = ReliableRoute.Find();
        Assert.Equal(all.MinBy(Allowed), route);
        Assert.Equal(Allowed(route), allowed, 1e-9);
        Assert.True(route.Sum(road => road.Mean) > all.Min(other => other.Sum(road => road.Mean)));

        static double Allowed(Road[] roads) =>
            roads.Sum(road => road.Mean) + (Quantile95 * Math.Sqrt(roads.Sum(road => road.Deviation * road.Deviation)));

        static IEnumerable<Road[]> From(string place) => place == ReliableRoute.End ? [[]] : ReliableRoute.Roads
            .Where(road => road.From == place).SelectMany(road => From(road.To), (road, on) => (Road[])[road, .. on]);
    }

    [Fact]
    public void Every_job_runs_once_on_the_fewest_servers_that_are_safe()
    {
        Job[][] servers = ServerPacking.Pack();
        Assert.Equal(ServerPacking.Jobs.OrderBy(j => j.Name), servers.SelectMany(jobs => jobs).OrderBy(j => j.Name));
        Assert.All(servers, jobs => Assert.True(Peak(jobs) <= ServerPacking.Cores));

        // Splitting the jobs never lowers the sum of the peaks, so one server fewer cannot hold them.
        Assert.True(Peak(ServerPacking.Jobs) > (servers.Length - 1) * ServerPacking.Cores);

        static double Peak(IReadOnlyList<Job> jobs) =>
            jobs.Sum(job => job.Mean) + (Quantile99 * Math.Sqrt(jobs.Sum(job => job.Deviation * job.Deviation)));
    }

    [Fact]
    public void The_roster_staffs_every_day_and_keeps_the_rules_on_rest()
    {
        string[] roster = ShiftRoster.Plan();
        Assert.All(ShiftRoster.Needed, (needed, day) => Assert.True(roster.Count(line => line[day] == '#') >= needed));
        Assert.All(roster, line => Assert.DoesNotMatch(@"#{6}|#\.#|\.#\.", $".{line}."));
    }
}
