using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving.Explaining;

namespace CutLift.Cli.Commands;

/// <summary>A solution file as <c>check</c> and <c>explain</c> take it.</summary>
/// <param name="Point">Its values, with 0 for what it leaves out if that is feasible.</param>
/// <param name="WorkedOut">How many continuous variables were worked out because it is not.</param>
internal sealed record GivenSolution(double[] Point, int WorkedOut)
{
    public string? Notice => WorkedOut == 0 ? null
        : $"worked out {WorkedOut} continuous {(WorkedOut == 1 ? "variable" : "variables")} that the file leaves out, "
            + "since 0 is not feasible";

    public static GivenSolution Read(string path, Model model)
    {
        (double[] point, bool[] given) = SolutionFile.ReadPartial(path, model);
        return MissingValues.WorkOut(model, point, given) is double[] whole
            ? new GivenSolution(whole, model.Variables.Count(v => !v.IsIntegral && !given[v.Index]))
            : new GivenSolution(point, 0);
    }
}
