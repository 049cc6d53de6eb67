using System.Text.Json;
using CutLift.Formats;
using CutLift.Modeling;
using Google.OrTools.Sat;
using Term = CutLift.Modeling.Term;

namespace CutLift.CpSat;

/// <summary>OR-Tools CP-SAT with one worker as a peer, for models in the paper's format with whole numbers.</summary>
internal static class Program
{
    private static int Main(string[] arguments)
    {
        if (arguments is not [string seconds, string path] || !double.TryParse(seconds, out double limit))
        {
            Console.Error.WriteLine("Usage: CutLift.CpSat SECONDS MODEL.txt");
            return 2;
        }

        Model model = ModelFile.Read(path);
        var sat = new CpModel();
        BoolVar[] x = [.. model.Variables.Select(variable => sat.NewBoolVar(variable.Name))];
        foreach (Row row in model.Rows)
        {
            AddCone(sat, x, (ConeRow)row);
        }

        sat.Maximize(Sum(x, model.Objective.Terms));
        using var solver = new CpSolver { StringParameters = $"num_workers:1 max_time_in_seconds:{limit}" };
        CpSolverStatus status = solver.Solve(sat);
        Console.WriteLine(JsonSerializer.Serialize(new
        {
            status = status switch
            {
                CpSolverStatus.Optimal => "optimal",
                CpSolverStatus.Infeasible => "infeasible",
                CpSolverStatus.ModelInvalid => "failed",
                _ => "timeLimit",
            },
            objective = status is CpSolverStatus.Optimal or CpSolverStatus.Feasible
                ? solver.ObjectiveValue
                : (double?)null,
        }));
        return 0;
    }

    /// <summary>
    /// States <c>Ω²·Σ y² ≤ s²</c> with <c>s = b − a·x ≥ 0</c>. The square of one binary's term is linear.
    /// </summary>
    private static void AddCone(CpModel sat, BoolVar[] x, ConeRow cone)
    {
        long mostSlack = Whole(cone.Upper - cone.Terms.Sum(term => Math.Min(0, term.Coefficient)));
        IntVar slack = sat.NewIntVar(0, Math.Max(0, mostSlack), "");
        sat.Add(slack + Sum(x, cone.Terms) == Whole(cone.Upper));
        LinearExpr squares = LinearExpr.Sum(cone.Norm.Select(entry => entry.Terms is [Term only]
            ? Whole(only.Coefficient * only.Coefficient) * x[only.Variable]
            : Square(sat, Sum(x, entry.Terms), Whole(entry.Terms.Sum(term => Math.Abs(term.Coefficient))))));
        sat.Add(Whole(cone.Scale * cone.Scale) * squares <= Square(sat, slack, mostSlack));
    }

    private static IntVar Square(CpModel sat, LinearExpr value, long largest)
    {
        (IntVar root, IntVar square) = (sat.NewIntVar(-largest, largest, ""), sat.NewIntVar(0, largest * largest, ""));
        sat.Add(root == value);
        sat.AddMultiplicationEquality(square, root, root);
        return square;
    }

    private static LinearExpr Sum(BoolVar[] x, Term[] terms) =>
        LinearExpr.WeightedSum(terms.Select(term => x[term.Variable]), terms.Select(term => Whole(term.Coefficient)));

    private static long Whole(double number) =>
        double.IsInteger(number) ? (long)number : throw new InvalidDataException($"{number} is not a whole number.");
}
