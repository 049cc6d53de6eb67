using CutLift.Modeling;
using CutLift.Solving;
using static CutLift.Modeling.Expression;

namespace CutLift.Examples;

/// <summary>
/// Staffs a ward for two weeks at the least cost. The rules on runs of working days and days off are awkward as
/// inequalities, and short as a recursion.
/// </summary>
public static class ShiftRoster
{
    public static IReadOnlyList<int> Needed { get; } = [3, 3, 4, 3, 3, 2, 2, 3, 4, 3, 3, 3, 2, 2];

    public static IReadOnlyList<int> DailyPay { get; } = [200, 210, 230, 260, 300];

    public static void Main()
    {
        Console.WriteLine("MTWTFSSMTWTFSS");
        Array.ForEach(Plan(), Console.WriteLine);
    }

    /// <summary>A line for each nurse, with # for a working day and a dot for a day off.</summary>
    public static string[] Plan()
    {
        var model = new Model();
        Variable[][] works = [.. DailyPay.Select((_, n) => model.AddBinaries(Needed.Count, $"nurse{n + 1}_day"))];
        foreach (Variable[] days in works)
        {
            model.AddRecursion(days, new WorkAndRest());
        }

        foreach ((int day, int needed) in Needed.Index())
        {
            model.Add(Sum(works.Select(days => days[day])) >= needed, $"day{day + 1}");
        }

        model.Minimize(Dot(DailyPay, works.Select(days => Sum(days))));
        SolveResult result = Solver.Solve(model);
        return [.. works.Select(days => string.Concat(days.Select(day => result[day] == 1 ? '#' : '.')))];
    }

    /// <summary>Work comes in runs of two to five days, with at least two days off between them.</summary>
    private sealed class WorkAndRest : IRecursion<(bool Working, int Days)>
    {
        public (bool Working, int Days) Start => (false, 2);

        public bool TryDecide(
            (bool Working, int Days) state, int position, bool value, out (bool Working, int Days) following)
        {
            if (value != state.Working)
            {
                following = (value, 1);
                return state.Days >= 2;
            }

            // Two days off are as good as more, and counting no further keeps the diagram small.
            following = (value, value ? state.Days + 1 : 2);
            return following.Days <= 5;
        }

        public bool Accepts((bool Working, int Days) state) => state != (true, 1);
    }
}
