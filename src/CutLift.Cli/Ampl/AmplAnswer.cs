using CutLift.Cli.Output;
using CutLift.Formats;
using CutLift.Solving;

namespace CutLift.Cli.Ampl;

/// <summary>A result as the <c>.sol</c> file of an AMPL call.</summary>
internal static class AmplAnswer
{
    /// <summary>A limit's code is larger by this where no solution was found.</summary>
    private const int WithoutSolution = 70;

    public static void Write(string path, NlHeader header, SolveResult result, string solver)
    {
        (int code, string status) = result.Status switch
        {
            SolveStatus.Optimal => (0, "optimal solution"),
            SolveStatus.Infeasible => (200, "infeasible problem"),
            SolveStatus.Unbounded => (300, "unbounded problem"),
            SolveStatus.TimeLimit => AtLimit(402, "time limit"),
            SolveStatus.NodeLimit => AtLimit(404, "node limit"),
            SolveStatus.GapLimit => AtLimit(405, "gap limit"),
            SolveStatus.MemoryLimit => AtLimit(410, "memory limit"),
            _ => AtLimit(401, "interrupted"),
        };
        IReadOnlyList<double>? point = result.Status == SolveStatus.Unbounded ? null : result.Solution;
        string figures = (point is null ? "" : $"; objective {Figures.Value(result.Objective, 15)}")
            + (code >= 400 && result.Bound is not null ? $"; bound {Figures.Value(result.Bound, 15)}" : "");

        // Pyomo would show a colon as an escape.
        NlSolution.Write(path, header, $"{solver}, {status}{figures}", code, point);

        // JuMP takes a point as feasible only after the words "time limit, feasible solution".
        (int, string) AtLimit(int code, string limit) => result.Solution is null
            ? (code + WithoutSolution, $"{limit}, no solution found")
            : (code, $"{limit}, feasible solution");
    }
}
