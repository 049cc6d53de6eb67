using CutLift.Modeling;
using CutLift.Solving;
using static CutLift.Modeling.Expression;

namespace CutLift.Examples;

/// <summary>
/// Packs jobs of uncertain load on as few servers as possible, so that each server is overloaded with a probability of
/// 1% at most. Loads are in cores.
/// </summary>
public static class ServerPacking
{
    public const double Cores = 32, Overload = 0.01;
    private const int Servers = 5;

    public static IReadOnlyList<Job> Jobs { get; } =
    [
        new("database", 14, 3), new("search", 11, 3.5), new("video", 10, 4), new("web", 9, 2.5),
        new("reports", 8, 3), new("cache", 7, 1), new("queue", 6, 1.5), new("builds", 6, 3),
        new("mail", 5, 1), new("metrics", 5, 0.5), new("login", 4, 1.5), new("backup", 3, 2),
    ];

    public static void Main()
    {
        foreach (Job[] server in Pack())
        {
            Console.WriteLine($"{server.Sum(job => job.Mean)} cores: {string.Join(", ", server.Select(j => j.Name))}");
        }
    }

    /// <summary>The jobs of each server that is switched on.</summary>
    public static Job[][] Pack()
    {
        var model = new Model();
        var loads = NormalCoefficients.Independent(Jobs.Select(job => job.Mean), Jobs.Select(job => job.Deviation));
        Variable[] on = model.AddBinaries(Servers, "on");
        Variable[][] runs = [.. on.Select(server => model.AddBinaries(Jobs.Count, $"{server}_job"))];
        for (int s = 0; s < Servers; s++)
        {
            model.Add(loads.SumAtMost(runs[s], Cores * on[s], 1 - Overload), $"load{s + 1}");
        }

        // The servers are alike, so they may as well be switched on in order, with job j on one of the first j + 1.
        for (int s = 1; s < Servers; s++)
        {
            model.Add(on[s] <= on[s - 1]);
            model.Add(Sum(runs[s][..s]) == 0);
        }

        foreach ((int j, Job job) in Jobs.Index())
        {
            model.Add(Sum(runs.Select(server => server[j])) == 1, job.Name);
        }

        model.Minimize(Sum(on));
        SolveResult result = Solver.Solve(model);
        return
        [
            .. runs.Where((_, s) => result[on[s]] == 1)
                .Select(server => Jobs.Where((_, j) => result[server[j]] == 1).ToArray()),
        ];
    }
}

public sealed record Job(string Name, double Mean, double Deviation);
