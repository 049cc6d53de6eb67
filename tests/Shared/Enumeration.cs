using CutLift.Modeling;

namespace CutLift.Tests;

/// <summary>The truth about small models, by trying every point.</summary>
internal static class Enumeration
{
    /// <summary>Every 0-1 point of a dimension.</summary>
    public static IEnumerable<double[]> Cube(int dimension) => Enumerable.Range(0, 1 << dimension)
        .Select(bits => Enumerable.Range(0, dimension).Select(j => (double)((bits >> j) & 1)).ToArray());

    /// <summary>Every feasible point of a model whose variables are all integer and bounded.</summary>
    public static IEnumerable<double[]> FeasiblePoints(Model model)
    {
        IEnumerable<double[]> points = [[]];
        foreach (Variable variable in model.Variables)
        {
            Assert.True(variable.IsIntegral);
            var values = Enumerable.Range((int)variable.Lower, Math.Max(0, (int)(variable.Upper - variable.Lower) + 1));
            points = points.SelectMany(_ => values, (start, value) => (double[])[.. start, value]);
        }

        return points.Where(point => model.Rows.All(row => Feasibility.Violation(model, row, point) == 0));
    }

    /// <summary>The optimal value, or null for an infeasible model.</summary>
    public static double? Optimum(Model model)
    {
        var values = FeasiblePoints(model).Select(point => (double?)model.Objective.ValueAt(point));
        return model.Sense == ObjectiveSense.Maximize ? values.Max() : values.Min();
    }
}
