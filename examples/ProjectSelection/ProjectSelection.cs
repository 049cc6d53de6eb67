using CutLift.Modeling;
using CutLift.Solving;
using static CutLift.Modeling.Expression;

namespace CutLift.Examples;

/// <summary>
/// A town chooses building projects. Costs are uncertain, and they rise together when steel or wages do. The budget
/// must hold with a probability of 95%, which a simulation then confirms. Amounts are in thousands.
/// </summary>
public static class ProjectSelection
{
    public const double Budget = 6000, Probability = 0.95;

    public static IReadOnlyList<Project> Projects { get; } =
    [
        new("footbridge", 610, 420, 55, 20, 30), new("road bridge", 2300, 1650, 240, 70, 120),
        new("school wing", 1500, 980, 40, 85, 60), new("library", 820, 640, 20, 55, 35),
        new("clinic", 1750, 1200, 45, 95, 90), new("bus depot", 900, 710, 80, 30, 40),
        new("tram stop", 430, 290, 35, 15, 25), new("flood wall", 1900, 1280, 110, 60, 210),
        new("water main", 1050, 760, 70, 45, 95), new("solar roofs", 560, 400, 15, 20, 15),
        new("cycle lanes", 480, 310, 5, 30, 20), new("sports hall", 940, 830, 75, 50, 45),
        new("street lights", 300, 220, 10, 10, 10), new("park", 390, 270, 0, 35, 20),
    ];

    public static void Main()
    {
        Project[] chosen = Choose();
        Console.WriteLine($"Build: {string.Join(", ", chosen.Select(project => project.Name))}");
        Console.WriteLine($"Benefit {chosen.Sum(p => p.Benefit)}, at a mean cost of {chosen.Sum(p => p.MeanCost)}");
        Console.WriteLine($"The budget of {Budget} held in {ShareWithinBudget(chosen):P1} of the simulated futures");
    }

    public static Project[] Choose()
    {
        double[,] covariance = new double[Projects.Count, Projects.Count];
        foreach ((int i, Project a) in Projects.Index())
        {
            foreach ((int j, Project b) in Projects.Index())
            {
                covariance[i, j] = (a.Steel * b.Steel) + (a.Wages * b.Wages) + (i == j ? a.Own * a.Own : 0);
            }
        }

        var model = new Model();
        Variable[] build = [.. Projects.Select(project => model.AddBinary(project.Name))];
        var costs = NormalCoefficients.Correlated(Projects.Select(project => project.MeanCost), covariance);
        model.Add(costs.SumAtMost(build, Budget, Probability), "budget");
        model.Add(build[0] + build[1] <= 1, "one bridge");
        model.Maximize(Dot(Projects.Select(project => project.Benefit), build));

        SolveResult result = Solver.Solve(model);
        return [.. Projects.Where((_, i) => result[build[i]] == 1)];
    }

    public static double ShareWithinBudget(Project[] chosen)
    {
        const int Futures = 200_000;
        var random = new Random(1);
        return (double)Enumerable.Range(0, Futures).Count(_ => Cost(Normal(), Normal()) <= Budget) / Futures;

        double Cost(double steel, double wages) =>
            chosen.Sum(p => p.MeanCost + (p.Steel * steel) + (p.Wages * wages) + (p.Own * Normal()));

        // The Box-Muller transform.
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * double.CosPi(2 * random.NextDouble());
    }
}

/// <summary>The last three are the standard deviations of the cost due to steel, to wages and to the site.</summary>
public sealed record Project(string Name, double Benefit, double MeanCost, double Steel, double Wages, double Own);
