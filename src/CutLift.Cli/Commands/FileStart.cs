using CutLift.Formats;
using CutLift.Modeling;
using CutLift.Solving;

namespace CutLift.Cli.Commands;

/// <summary>The start of a solve: from a solution file, or from the values that the model's own file has.</summary>
internal static class FileStart
{
    public static SolveOptions From(string path, Model model, SolveOptions options)
    {
        (double[] point, bool[] given) = SolutionFile.ReadPartial(path, model);
        return With(options, model, point, given);
    }

    /// <summary>
    /// Tools send whatever values the variables have, and JuMP sends 0 for none. One value for all is no plan, so it is
    /// not worth the time of a repair.
    /// </summary>
    public static SolveOptions FromInitialValues(Model model, SolveOptions options)
    {
        if (model.InitialValues is [])
        {
            return options;
        }

        (double[] point, bool[] given) = (new double[model.Variables.Count], new bool[model.Variables.Count]);
        foreach ((int j, double value) in model.InitialValues)
        {
            (point[j], given[j]) = (value, true);
        }

        double[] choices =
            [.. model.Variables.Where(v => v.IsIntegral).Select(v => v.Index).Except(model.Derived?.Indices ?? [])
                .Select(j => point[j])];
        model.Derived?.Fill(point, (_, value) => double.IsFinite(value));
        bool isPlan = !Array.TrueForAll(choices, value => value == choices[0]);
        return isPlan || Checker.Check(model, point) is [] ? With(options, model, point, given) : options;
    }

    private static SolveOptions With(SolveOptions options, Model model, double[] point, bool[] given) => options with
    {
        Start = point,
        StartNames = model.Variables.Where(v => given[v.Index]).Select(v => v.Name).ToHashSet(),
    };
}
