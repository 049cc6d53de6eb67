using System.Text.Json;
using Google.OrTools.Sat;

namespace CutLift.CpSat;

/// <summary>OR-Tools CP-SAT with one worker, as a rival in the benchmark.</summary>
internal static class Program
{
    private static int Main(string[] arguments)
    {
        if (arguments is not [string seconds, string path] || !double.TryParse(seconds, out double limit))
        {
            Console.Error.WriteLine("Usage: CutLift.CpSat SECONDS MODEL.json");
            return 2;
        }

        using var file = JsonDocument.Parse(File.ReadAllBytes(path));
        using var solver = new CpSolver { StringParameters = $"num_workers:1 max_time_in_seconds:{limit}" };
        CpSolverStatus status = solver.Solve(new Translation(file.RootElement).Model);
        bool hasSolution = status is CpSolverStatus.Optimal or CpSolverStatus.Feasible;
        Console.WriteLine(JsonSerializer.Serialize(new
        {
            status = status switch
            {
                CpSolverStatus.Optimal => "optimal",
                CpSolverStatus.Infeasible => "infeasible",
                CpSolverStatus.ModelInvalid => "failed",
                _ => "timeLimit",
            },
            objective = hasSolution ? solver.ObjectiveValue / Translation.Grid : (double?)null,
            bound = hasSolution ? solver.BestObjectiveBound / Translation.Grid : (double?)null,
        }));
        return 0;
    }
}
