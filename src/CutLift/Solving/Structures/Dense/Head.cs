using CutLift.Modeling;

namespace CutLift.Solving.Structures.Dense;

/// <summary>A model's one continuous column, which buys room in one cone at a price in the objective.</summary>
/// <param name="Column">The column.</param>
/// <param name="Cone">The cone, which holds it outside the norm.</param>
/// <param name="Coefficient">Its coefficient there.</param>
/// <param name="Root">A row that holds the column to a root as well, if the cone only comes close to that.</param>
internal sealed record Head(int Column, ConeRow Cone, double Coefficient, RootRow? Root)
{
    /// <summary>Null unless the model has just one column that is not binary, and that is a head.</summary>
    public static Head? Of(Model model)
    {
        if (model.Variables.Where(v => v.Kind != VariableKind.Binary).Take(2).ToArray() is not [Variable column]
            || column.IsIntegral || !double.IsFinite(column.Upper - column.Lower)
            || model.Objective.Products.Length > 0)
        {
            return null;
        }

        int j = column.Index;
        Row[] rows = [.. model.Rows.Where(row => row.Support().Contains(j))];
        RootRow? root = rows.Select(row => RootRow.Of(model, row)).FirstOrDefault(found => found is not null);
        if (rows.Length != (root is null ? 1 : 2) || rows.OfType<ConeRow>().FirstOrDefault() is not ConeRow cone
            || cone.NonlinearVariables.Contains(j) || !double.IsFinite(cone.Upper))
        {
            return null;
        }

        double coefficient = Array.Find(cone.Terms, term => term.Variable == j).Coefficient;
        double cost = Array.Find(model.Objective.Terms, term => term.Variable == j).Coefficient;
        double gain = model.Sense == ObjectiveSense.Maximize ? cost : -cost;
        return gain * coefficient > 0 && (root is null || gain < 0) ? new Head(j, cone, coefficient, root) : null;
    }

    /// <summary>Gives the column its best value for the point's binaries, as far as its bounds allow.</summary>
    public void Complete(Model model, double[] point)
    {
        point[Column] = 0;
        double needed = (Cone.Upper - Cone.ValueAt(point)) / Coefficient;
        needed = Math.Max(needed, Root?.RootAt(point) ?? needed);
        point[Column] = Math.Clamp(needed, model.Variables[Column].Lower, model.Variables[Column].Upper);
    }

    /// <summary>The profit that a unit of room costs.</summary>
    public double Price(double[] profits) => profits[Column] / Coefficient;

    /// <summary>The binaries' profits, less the price of the room that they take outside the norm.</summary>
    public Term[] NetProfits(double[] profits) => Term.Collect(
        profits.Select((profit, j) => new Term(j, profit)).Concat(Term.Scaled(Cone.Terms, -Price(profits)))
            .Where(term => term.Variable != Column));
}
