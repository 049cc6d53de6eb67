using CutLift.Modeling;
using CutLift.Solving;
using static CutLift.Modeling.Expression;

namespace CutLift.Examples;

/// <summary>
/// An investor puts equal amounts into four of ten shares, so that the return of a bad year, one in twenty, is as high
/// as it can be. That is the least value at risk. The shares are made up, and returns are in percent.
/// </summary>
public static class Portfolio
{
    public const int Held = 4;

    public static IReadOnlyList<string> Shares { get; } =
        ["bank", "insurer", "chips", "software", "oil", "mining", "water", "power", "food", "drugs"];

    public static IReadOnlyList<double> MeanReturns { get; } = [9, 8, 16, 14, 10, 11, 5, 6, 6, 9];

    public static double[,] Covariance { get; } =
    {
        { 400, 250, 180, 150, 110, 140, 30, 40, 40, 50 },
        { 250, 290, 140, 120, 90, 110, 30, 40, 35, 45 },
        { 180, 140, 1100, 520, 60, 150, 10, 20, 20, 70 },
        { 150, 120, 520, 620, 30, 80, 10, 10, 25, 80 },
        { 110, 90, 60, 30, 580, 380, -10, 60, -20, 10 },
        { 140, 110, 150, 80, 380, 780, 0, 50, -10, 10 },
        { 30, 30, 10, 10, -10, 0, 120, 90, 50, 35 },
        { 40, 40, 20, 10, 60, 50, 90, 170, 45, 30 },
        { 40, 35, 20, 25, -20, -10, 50, 45, 140, 60 },
        { 50, 45, 70, 80, 10, 10, 35, 30, 60, 260 },
    };

    public static void Main()
    {
        (string[] chosen, double badYear) = Choose();
        Console.WriteLine($"Buy: {string.Join(", ", chosen)}");
        Console.WriteLine($"In 19 years of 20, the return is at least {badYear:F2}%");
    }

    public static (string[] Chosen, double BadYear) Choose()
    {
        var model = new Model();
        Variable[] buy = [.. Shares.Select(model.AddBinary)];
        model.Add(Sum(buy) == Held, "shares held");
        var returns = NormalCoefficients.Correlated(MeanReturns, Covariance);
        model.Maximize(returns.Quantile(buy, probability: 0.05) / Held);

        SolveResult result = Solver.Solve(model);
        return ([.. Shares.Where((_, i) => result[buy[i]] == 1)], result.Objective!.Value);
    }
}
