using CutLift.Modeling;

namespace CutLift.Solving.Presolve;

/// <summary>
/// Looks for a proof that a model is unbounded if it has a solution. A direction that keeps every row and improves the
/// objective is one. A parabola has none, but it has a direction that costs nothing and mends its row from any start.
/// That row then binds nobody and is dropped, and the search repeats. Every direction is checked here, to rounding.
/// </summary>
internal sealed class Recession
{
    private const int MostRounds = 30;

    /// <summary>A smaller step is an LP's noise.</summary>
    private const double LeastStep = 1e-11;

    private readonly (int Least, int Most)[] ranges;
    private readonly Term[] gain;
    private List<RecedingRow> rows;

    public Recession(Model model, OpenSides open)
    {
        int sign = model.Sense == ObjectiveSense.Maximize ? 1 : -1, count = model.Variables.Count;
        ranges = [.. Enumerable.Range(0, count).Select(j => (open.MayFall(j) ? -1 : 0, open.MayRise(j) ? 1 : 0))];
        gain = Term.Scaled(model.Objective.Terms, sign);
        List<RowShape> shapes = [.. model.Rows.SelectMany(row => OpenSides.InequalitiesOf(model, row))];
        if (model.Objective.Products.Length > 0)
        {
            // One more variable stands for the products, in units of the largest.
            double unit = model.Objective.Products.Max(pair => Math.Abs(pair.Coefficient));
            Product[] below =
                Array.ConvertAll(model.Objective.Products, p => p with { Coefficient = -sign * p.Coefficient });
            shapes.Add(new RowShape([new Term(count, unit)], below, 0, [], double.NegativeInfinity, 0));
            ranges = [.. ranges, (-1, 1)];
            gain = [.. gain, new Term(count, unit)];
        }

        rows = shapes.ConvertAll(shape => RecedingRow.Of(model, shape, open));
        IsLinear = rows.TrueForAll(row => row.Shape.Products.Length == 0 && !HasOpenNorm(row));

        bool HasOpenNorm(RecedingRow row) => row.Shape.Norm.Any(e => e.Terms.Any(term => open.IsOpen(term.Variable)));
    }

    /// <summary>Whether only linear terms can run off, so that an LP's ray settles the question.</summary>
    public bool IsLinear { get; }

    /// <summary>The planes in which a solution must have slack for the proof to hold.</summary>
    public List<RowShape> Tangents { get; } = [];

    /// <summary>True if a proof is found.</summary>
    /// <param name="solve">Gives a good point of a continuous model, or null. It need not be right.</param>
    public bool FindsEndlessGain(Func<Model, double[]?> solve)
    {
        for (int round = 0; round < MostRounds; round++)
        {
            bool hasCone = rows.Exists(row => row.Shape.Norm.Length > 1);
            if ((Useful(round: false) ?? (hasCone ? Useful(round: true) : null)) is not double[] direction)
            {
                return false;
            }

            if (RecedingRow.SignAlong(gain, direction) > 0)
            {
                return true;
            }

            rows = [.. rows.SelectMany(row => WhatIsLeft(row, direction))];
        }

        return false;

        double[]? Useful(bool round) =>
            solve(new DirectionModel(ranges, rows, gain, round).Model) is double[] point
            && Array.ConvertAll(point, step => Math.Abs(step) < LeastStep ? 0 : step) is var direction
            && IsUseful(direction)
                ? direction
                : null;
    }

    private bool IsUseful(double[] direction) =>
        rows.TrueForAll(row => row.Along(direction) != FarEffect.Breaks)
        && RecedingRow.SignAlong(gain, direction) is int sign and >= 0
        && (sign > 0 || rows.Exists(row => !row.Shape.IsLinear && row.Along(direction) != FarEffect.Keeps));

    private RecedingRow[] WhatIsLeft(RecedingRow row, double[] direction)
    {
        switch (row.Along(direction))
        {
            case FarEffect.Mends:
                return [];
            case FarEffect.Grazes:
                Tangents.Add(row.TangentAlong(direction));
                return [new RecedingRow(Tangents[^1], [], [])];
            default:
                return [row];
        }
    }
}
