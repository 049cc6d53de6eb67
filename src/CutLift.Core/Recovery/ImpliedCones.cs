using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary>
/// The same model with a cone beside each quadratic row that is one but for rounding, or but for a sign that the model
/// implies. The cone holds wherever the row does and gives the cuts. The row stays, so the points are exactly the same.
/// </summary>
internal sealed class ImpliedCones : IModelMap
{
    private ImpliedCones(Model source, List<ConeRow> cones)
    {
        Model = new Model { Name = source.Name, Objective = source.Objective };
        foreach (Variable variable in source.Variables)
        {
            Model.AddVariable(variable.Name, variable.IsIntegral, variable.Lower, variable.Upper);
        }

        var names = new HashSet<string>();
        foreach (Row row in source.Rows.Concat(cones))
        {
            Row copy = row.Renumber(j => j);
            copy.Numbers = row.Numbers;
            while (!names.Add(copy.Name))
            {
                copy.Name += "'";
            }

            Model.AddRow(copy);
        }
    }

    public Model Model { get; }

    /// <summary>Null if there is no such row.</summary>
    public static ImpliedCones? Of(Model model, CancellationToken stop)
    {
        var cones = new List<ConeRow>();
        SquaredCones? squared = null;
        foreach (Row row in model.Rows)
        {
            if (row is not QuadraticRow quadratic
                || double.IsFinite(quadratic.Lower) == double.IsFinite(quadratic.Upper)
                || stop.IsCancellationRequested)
            {
                continue;
            }

            ConeRow? cone = RootRow.Of(model, row) is RootRow root
                ? UnderRoot(model, row.Name, root, stop)
                : (squared ??= new SquaredCones(model, stop)).ConeOf(quadratic);
            if (cone is not null)
            {
                cones.Add(cone);
            }
        }

        return cones.Count > 0 ? new ImpliedCones(model, cones) : null;
    }

    public double[] Restore(IReadOnlyList<double> point) => [.. point];

    public double[] Project(IReadOnlyList<double> point) => [.. point];

    /// <summary>If squares come to at most <c>t² + δ²</c>, then their norm is at most <c>t + δ</c>.</summary>
    private static ConeRow? UnderRoot(Model model, string name, RootRow root, CancellationToken stop)
    {
        int[] variables = new QuadraticRow(null, root.Terms, root.Products, 0, 0).Support();
        if (variables.Length > SquaresBelow.MostVariables
            || SquaresBelow.Of(variables, SquaresBelow.MatrixOf(variables, root.Terms, root.Products, 1), stop)
                is not SquaresBelow squares)
        {
            return null;
        }

        double spare = ((1 - (1e-15 * Math.Sign(root.Constant))) * root.Constant) - squares.Shortfall;
        NormEntry[] norm = spare > 0 ? [.. squares.Entries, new NormEntry([], Math.Sqrt(spare))] : squares.Entries;
        return new ConeRow(name, [new Term(root.Column, -1)], 1, norm, Math.Sqrt(Math.Max(0, -spare)));
    }
}
