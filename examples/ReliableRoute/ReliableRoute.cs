using CutLift.Modeling;
using CutLift.Solving;
using static CutLift.Modeling.Expression;

namespace CutLift.Examples;

/// <summary>
/// A driver must be at the airport on time on 95 days of 100, and wants to leave as late as that allows. The route that
/// is fastest on average is not the best, since the motorway jams. Times are in minutes, and independent.
/// </summary>
public static class ReliableRoute
{
    public const string Start = "home", End = "airport";
    public const double Probability = 0.95;

    public static IReadOnlyList<Road> Roads { get; } =
    [
        new("home", "ramp", 6, 2), new("home", "market", 9, 2), new("home", "mill", 12, 1),
        new("ramp", "junction", 14, 9), new("ramp", "market", 4, 1), new("market", "bridge", 11, 4),
        new("market", "mill", 4, 1), new("mill", "ferry", 13, 2), new("mill", "bridge", 9, 1),
        new("junction", "airport", 13, 8), new("junction", "depot", 7, 2), new("bridge", "junction", 5, 2),
        new("bridge", "depot", 10, 2), new("ferry", "depot", 8, 6), new("ferry", "airport", 19, 3),
        new("depot", "airport", 8, 1),
    ];

    public static void Main()
    {
        (Road[] route, double allowed) = Find();
        Console.WriteLine($"Drive: {Start}, {string.Join(", ", route.Select(road => road.To))}");
        Console.WriteLine($"It takes {route.Sum(road => road.Mean)} minutes on average. Allow {allowed:F1}.");
    }

    public static (Road[] Route, double Allowed) Find()
    {
        var model = new Model();
        Variable[] take = [.. Roads.Select(road => model.AddBinary($"{road.From} to {road.To}"))];
        foreach (string place in Roads.Select(road => road.From).Distinct())
        {
            Expression leaving = Sum(take.Where((_, i) => Roads[i].From == place));
            Expression arriving = Sum(take.Where((_, i) => Roads[i].To == place));
            model.Add(leaving - arriving == (place == Start ? 1 : 0), place);
        }

        var times = NormalCoefficients.Independent(Roads.Select(r => r.Mean), Roads.Select(r => r.Deviation));
        model.Minimize(times.Quantile(take, Probability));

        SolveResult result = Solver.Solve(model);
        var next = Roads.Where((_, i) => result[take[i]] == 1).ToDictionary(road => road.From);
        var route = new List<Road>();
        for (string place = Start; place != End; place = route[^1].To)
        {
            route.Add(next[place]);
        }

        return ([.. route], result.Objective!.Value);
    }
}

/// <summary>A one-way road, with the mean and the standard deviation of its time.</summary>
public sealed record Road(string From, string To, double Mean, double Deviation);
