using CutLift.Modeling;

namespace CutLift.Solving.Presolve;

/// <summary>
/// A model in units in which its continuous variables, and the rows that hold them, are of ordinary size. The factors
/// are powers of two, so no number is rounded. Order, names and objective values stay, and so do all rows over integers
/// alone, whose rule is exact. A point that satisfies the scaled rows satisfies the given ones.
/// </summary>
internal sealed class Scaling : IModelMap
{
    /// <summary>The binary exponents between which a size is ordinary, and is left alone.</summary>
    private const int Smallest = -4, LargestVariable = 10, LargestRow = 14;

    /// <summary>Keeps every product of factors inside the range of a double.</summary>
    private const int LargestShift = 200;

    private Scaling(Model model, double[]? units)
    {
        Model = model;
        Units = units;
    }

    /// <summary>The scaled model, which is the very same one if nothing needs scaling.</summary>
    public Model Model { get; }

    /// <summary>What 1 in each scaled variable is in the given model; null if that model is the same.</summary>
    public double[]? Units { get; }

    public static Scaling Of(Model model)
    {
        if (model.Variables.All(variable => variable.IsIntegral))
        {
            return new Scaling(model, null);
        }

        Monomial[][] rows = [.. model.Rows.Select(row => IsMixed(row) ? Monomial.AllOf(model, RowShape.Of(row)) : [])];
        double[] sizes = NaturalSizes.Of(model, rows);
        double[] units = Array.ConvertAll(sizes, size => UnitOf(size, LargestVariable));
        double[] factors = Array.ConvertAll(rows, row => 1 / UnitOf(SizeOf(row, sizes), LargestRow));
        return units.Concat(factors).All(factor => factor == 1)
            ? new Scaling(model, null)
            : new Scaling(Build(model, units, factors), units);

        bool IsMixed(Row row) => Array.Exists(row.Support(), j => !model.Variables[j].IsIntegral);
    }

    public double[] Project(IReadOnlyList<double> point) => [.. point.Select((value, j) => value / (Units?[j] ?? 1))];

    public double[] Restore(IReadOnlyList<double> point) => [.. point.Select((value, j) => value * (Units?[j] ?? 1))];

    /// <summary>The power of two that becomes 1. Even exponents keep the root of a quadratic row exact too.</summary>
    private static double UnitOf(double size, int largest) => size >= Smallest && size <= largest
        ? 1
        : Math.ScaleB(1, 2 * (int)Math.Floor(Math.Clamp(size, -LargestShift, LargestShift) / 2));

    /// <summary>The median term, which no big M moves, but never far from the largest continuous one.</summary>
    private static double SizeOf(Monomial[] row, double[] sizes)
    {
        const int Reach = 10;
        if (!Array.Exists(row, term => term.First >= 0))
        {
            return 0;
        }

        double[] all = [.. row.Select(term => term.SizeAt(sizes)).Order()];
        double largest = row.Where(term => term.First >= 0).Max(term => term.SizeAt(sizes));
        return Math.Clamp(all[(all.Length - 1) / 2], largest - Reach, largest + Reach);
    }

    private static Model Build(Model model, double[] units, double[] factors)
    {
        var scaled = new Model { Name = model.Name };
        foreach (Variable variable in model.Variables)
        {
            double unit = units[variable.Index];
            scaled.AddVariable(variable.Name, variable.IsIntegral, variable.Lower / unit, variable.Upper / unit);
        }

        foreach ((Row row, double factor) in model.Rows.Zip(factors))
        {
            scaled.AddRow(Times(row, factor, units)).Floor = Math.Min(1, factor * row.Floor);
        }

        Objective costs = model.Objective;
        scaled.Objective =
            new Objective(costs.Sense, Times(costs.Terms, 1, units), costs.Constant, Times(costs.Products, 1, units));
        return scaled;
    }

    private static Row Times(Row row, double factor, double[] units) => row switch
    {
        LinearRow linear =>
            new LinearRow(row.Name, Times(linear.Terms, factor, units), factor * linear.Lower, factor * linear.Upper),
        QuadraticRow square => new QuadraticRow(
            row.Name,
            Times(square.Terms, factor, units),
            Times(square.Products, factor, units),
            factor * square.Lower,
            factor * square.Upper),
        ConeRow cone => new ConeRow(
            row.Name,
            Times(cone.Terms, factor, units),
            cone.Scale,
            cone.Norm.Select(entry => new NormEntry(Times(entry.Terms, factor, units), factor * entry.Offset)),
            factor * cone.Upper),
        _ => row.Renumber(j => j),
    };

    private static IEnumerable<Term> Times(Term[] terms, double factor, double[] units) =>
        terms.Select(term => term with { Coefficient = factor * units[term.Variable] * term.Coefficient });

    private static IEnumerable<Product> Times(Product[] products, double factor, double[] units) =>
        products.Select(p => p with { Coefficient = factor * units[p.First] * units[p.Second] * p.Coefficient });
}
