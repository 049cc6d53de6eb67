using CutLift.Modeling;
using CutLift.Solving.Presolve;
using CutLift.Solving.State;

namespace CutLift.Solving.Searches.InScip;

/// <summary>
/// Turns SCIP's points into solutions, and tells whether SCIP may prune against them. It may not where a point owes
/// part of its value to a tolerance. The best solution made from such a point is kept here.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="objective">What SCIP optimises.</param>
/// <param name="rows">The rows that no other handler of ours judges.</param>
internal sealed class Candidates(Model model, Objective objective, IReadOnlyList<Row> rows)
{
    /// <summary>The share of the objective's terms by which a point may seem better than it is.</summary>
    private const double Flattery = 2e-7;

    private readonly Polish polish = new(model);
    private readonly Merit merit = new(model.Sense);
    private readonly double leastCost = objective.Terms.Select(term => Math.Abs(term.Coefficient))
        .Concat(objective.Products.Select(pair => Math.Abs(pair.Coefficient))).DefaultIfEmpty().Min();

    /// <summary>The best of the solutions given to <see cref="Keep"/>.</summary>
    public double[]? Kept { get; private set; }

    /// <summary>The point with its integer variables rounded and the others inside their bounds.</summary>
    public double[] Tidy(double[] point)
    {
        double[] tidy = new double[point.Length];
        foreach (Variable variable in model.Variables)
        {
            double value = point[variable.Index];
            tidy[variable.Index] =
                Math.Clamp(variable.IsIntegral ? Math.Round(value) : value, variable.Lower, variable.Upper);
        }

        return tidy;
    }

    public Row? FirstViolated(double[] point) => rows.FirstOrDefault(row => !SearchRule.Holds(model, row, point));

    /// <summary>The polished point, or failing that the tidy one, or null if neither satisfies the rows.</summary>
    public double[]? SolutionFrom(double[] point)
    {
        if (polish.HasWork)
        {
            double[] polished = Tidy(point);
            polish.Apply(polished);
            if (FirstViolated(polished) is null)
            {
                return polished;
            }
        }

        double[] tidy = Tidy(point);
        return FirstViolated(tidy) is null ? tidy : null;
    }

    /// <summary>Whether the point seems better than the solution made from it, by this many times the limit.</summary>
    public bool Flatters(double[] point, double[] solution, double times = 1)
    {
        double size = objective.Terms.Sum(term => Math.Abs(term.Coefficient * solution[term.Variable]))
            + objective.Products.Sum(pair => Math.Abs(pair.Coefficient * solution[pair.First] * solution[pair.Second]));
        return MeritOf(point) - MeritOf(solution) > times * Flattery * Math.Max(size, leastCost);
    }

    /// <summary>Keeps a solution that SCIP does not get as it stands, if it is the best such.</summary>
    public void Keep(double[] solution)
    {
        if (MeritOf(solution) > MeritOf(Kept) && Checker.Check(model, solution).Count == 0)
        {
            Kept = solution;
        }
    }

    /// <summary>The better of <see cref="Kept"/> and the solution made from SCIP's best point.</summary>
    public double[]? Best(double[]? point)
    {
        double[]? solution = point is null ? null : SolutionFrom(point) ?? Tidy(point);
        return MeritOf(Kept) > MeritOf(solution) ? Kept : solution;
    }

    private double MeritOf(double[]? point) => merit.OfValue(point is null ? null : objective.ValueAt(point));
}
