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

    private Recession(Model model, OpenSides open)
    {
        int sign = model.Sense == ObjectiveSense.Maximize ? 1 : -1, count = model.Variables.Count;
        ranges = [.. Enumerable.Range(0, count).Select(j => (open.MayFall(j) ? -1 : 0, open.MayRise(j) ? 1 : 0))];
        gain = Term.Scaled(model.Objective.Terms, sign);
        List<RowShape> shapes = [.. InequalitiesOf(model)];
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
    }

    /// <summary>The planes in which a solution must have slack for the proof to hold.</summary>
    public List<RowShape> Tangents { get; } = [];

    /// <summary>
    /// Null if the objective is plainly bounded, or if only linear terms can run off, which an LP's ray settles.
    /// </summary>
    public static Recession? Of(Model model)
    {
        var open = new OpenSides(model);
        Recession? recession = open.ObjectiveMayImprove ? new Recession(model, open) : null;
        return recession?.rows.Exists(row => row.Shape.Products.Length > 0 || HasOpenNorm(row)) == true
            ? recession
            : null;

        bool HasOpenNorm(RecedingRow row) => row.Shape.Norm.Any(e => e.Terms.Any(term => open.IsOpen(term.Variable)));
    }

    /// <summary>
    /// Whether finding no proof shows the model to be bounded. It does for convex quadratic rows, whose directions are
    /// those of an LP.
    /// </summary>
    public bool IsConclusive { get; private set; }

    public bool IsOpen(int variable) => ranges[variable] != (0, 0);

    /// <summary>Tangents of the cones, added until they leave no improving direction or the rounds are over.</summary>
    /// <param name="solve">Gives a best point of an LP, or null.</param>
    public List<LinearRow> Fences(Func<Model, double[]?> solve)
    {
        List<LinearRow> fences = [];
        List<RecedingRow> cones = rows.FindAll(row => row.Shape.Norm.Length > 0);
        List<RecedingRow> outer = rows.ConvertAll(row => row with { Shape = row.Shape with { Norm = [] } });
        for (int round = 0; round < MostRounds && cones.Count > 0; round++)
        {
            if (solve(new DirectionModel(ranges, outer, gain, round: false).Model) is not double[] direction
                || RecedingRow.SignAlong(gain, Denoised(direction)) is not > 0
                || cones.FindAll(cone => cone.Along(direction) == FarEffect.Breaks) is not [_, ..] broken)
            {
                break;
            }

            foreach (RowShape plane in broken.Select(cone => cone.TangentAlong(Denoised(direction))))
            {
                outer.Add(new RecedingRow(plane, [], []));
                fences.Add(new LinearRow(null, plane.Terms, double.NegativeInfinity, plane.Upper));
            }
        }

        return fences;
    }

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

        double[]? Useful(bool round)
        {
            Model directions = new DirectionModel(ranges, rows, gain, round).Model;
            double[]? direction = solve(directions) is double[] point ? Denoised(point) : null;
            IsConclusive = direction is not null && directions.Objective.ValueAt(direction) == 0
                && rows.TrueForAll(row => row.IsConvexQuadratic || row.Shape.IsLinear);
            return direction is not null && IsUseful(direction) ? direction : null;
        }
    }

    private static double[] Denoised(double[] steps) =>
        Array.ConvertAll(steps, step => Math.Abs(step) < LeastStep ? 0 : step);

    /// <summary>
    /// A continuous variable that is in one quadratic equality and nowhere else takes whatever value that asks of it.
    /// So the row only keeps its other terms within that variable's range.
    /// </summary>
    private static IEnumerable<RowShape> InequalitiesOf(Model model)
    {
        var uses = model.Rows.SelectMany(row => row.Support())
            .Concat(model.Objective.Terms.Select(term => term.Variable))
            .Concat(model.Rows.SelectMany(row => RowShape.Of(row).Products).Concat(model.Objective.Products)
                .SelectMany(pair => (int[])[pair.First, pair.Second]))
            .CountBy(j => j).ToDictionary();
        return model.Rows.SelectMany(row =>
            row is QuadraticRow square && square.Lower == square.Upper
            && Array.FindIndex(square.Terms, IsSlack) is >= 0 and int at
                ? Without(RowShape.Of(row), square.Terms[at]).Inequalities()
                : OpenSides.InequalitiesOf(model, row));

        bool IsSlack(Term term) => uses[term.Variable] == 1 && !model.Variables[term.Variable].IsIntegral;

        RowShape Without(RowShape row, Term slack)
        {
            Variable variable = model.Variables[slack.Variable];
            double first = row.Upper - (slack.Coefficient * variable.Lower);
            double second = row.Upper - (slack.Coefficient * variable.Upper);
            Term[] others = Array.FindAll(row.Terms, term => term != slack);
            return row with { Terms = others, Lower = Math.Min(first, second), Upper = Math.Max(first, second) };
        }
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
