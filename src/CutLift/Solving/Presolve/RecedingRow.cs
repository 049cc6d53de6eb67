using CutLift.Modeling;

namespace CutLift.Solving.Presolve;

/// <summary>What far steps along a direction do to a row.</summary>
internal enum FarEffect
{
    /// <summary>They may break it.</summary>
    Breaks,

    /// <summary>It holds if it held before.</summary>
    Keeps,

    /// <summary>It holds whatever the start.</summary>
    Mends,

    /// <summary>They run along a cone's surface, and mend it from any start on its side of the tangent plane.</summary>
    Grazes,
}

/// <summary>
/// An inequality as directions see it: <c>Slope·d + Scale·‖Norm·d‖ ≤ 0</c> and <c>Level·d = 0</c>, unless a falling
/// product outruns the slope. A convex quadratic is level in the forms that it squares. A nonconvex one is level in the
/// variables of all products that are not known to fall.
/// </summary>
internal sealed record RecedingRow(RowShape Shape, Term[][] Level, Product[] Falling)
{
    /// <summary>The share of a sum's terms that rounding may leave of 0, and the share that is surely more.</summary>
    private const double Noise = 1e-12, Clear = 1e-7;

    public bool IsConvexQuadratic { get; private init; }

    public static RecedingRow Of(Model model, RowShape row, OpenSides open)
    {
        if (!row.Products.Any(pair => open.IsOpen(pair.First) || open.IsOpen(pair.Second)))
        {
            return new(row with { Products = [] }, [], []);
        }

        if (CompletedSquares.Of([], row.Products, 0) is { Negative: null } convex)
        {
            return new(row, [.. convex.Positive.Select(square => square.Form.Terms)], []) { IsConvexQuadratic = true };
        }

        IEnumerable<int> held = row.Products.Where(pair => !Falls(pair))
            .SelectMany(pair => (int[])[pair.First, pair.Second]).Distinct();
        return new(row, [.. held.Select(j => (Term[])[new Term(j, 1)])], Array.FindAll(row.Products, Falls));

        bool Falls(Product pair) =>
            pair.Coefficient * (pair.First == pair.Second ? 1 : SignOf(pair.First) * SignOf(pair.Second)) < 0;

        int SignOf(int j) => model.Variables[j].Lower >= 0 ? 1 : model.Variables[j].Upper <= 0 ? -1 : 0;
    }

    /// <summary>The sign of <c>terms·direction</c>: 0 within rounding, and null if too close to tell.</summary>
    public static int? SignAlong(Term[] terms, double[] direction) =>
        SignOf(Dot(terms, direction), Size(terms, direction));

    public FarEffect Along(double[] direction)
    {
        if (Level.Any(form => SignAlong(form, direction) != 0))
        {
            return FarEffect.Breaks;
        }

        if (Falling.Any(pair => direction[pair.First] != 0 && direction[pair.Second] != 0))
        {
            return FarEffect.Mends;
        }

        double norm = Shape.Scale * Entries(direction).Aggregate(0.0, double.Hypot);
        double size = Size(Shape.Terms, direction) + (Shape.Scale * Shape.Norm.Sum(e => Size(e.Terms, direction)));
        double value = Dot(Shape.Terms, direction) + norm;
        return SignOf(value, size) switch
        {
            < 0 => FarEffect.Mends,
            0 when norm > Clear * size => FarEffect.Grazes,
            0 => FarEffect.Keeps,
            _ => value < 0 ? FarEffect.Keeps : FarEffect.Breaks,
        };
    }

    /// <summary>
    /// The cone's tangent plane far out along a direction. Along one that grazes, head² − norm² grows in proportion to
    /// the start's slack in this plane, so any start with some slack ends inside the cone.
    /// </summary>
    public RowShape TangentAlong(double[] direction)
    {
        double[] entries = Entries(direction);
        double length = Math.Max(double.Epsilon, entries.Aggregate(0.0, double.Hypot)), side = Shape.Upper;
        List<Term> terms = [.. Shape.Terms];
        foreach ((NormEntry entry, double value) in Shape.Norm.Zip(entries))
        {
            terms.AddRange(Term.Scaled(entry.Terms, Shape.Scale * value / length));
            side += Shape.Scale * value / length * entry.Offset;
        }

        IEnumerable<Term> sums = terms.GroupBy(term => term.Variable, term => term.Coefficient)
            .Where(parts => SignOf(parts.Sum(), parts.Sum(Math.Abs)) != 0)
            .Select(parts => new Term(parts.Key, parts.Sum()));
        return new RowShape(Term.Collect(sums), [], 0, [], double.NegativeInfinity, side);
    }

    private static int? SignOf(double value, double size) =>
        Math.Abs(value) <= Noise * size ? 0 : Math.Abs(value) > Clear * size ? Math.Sign(value) : null;

    private static double Dot(Term[] terms, double[] direction) =>
        terms.Sum(term => term.Coefficient * direction[term.Variable]);

    private static double Size(Term[] terms, double[] direction) =>
        terms.Sum(term => Math.Abs(term.Coefficient * direction[term.Variable]));

    private double[] Entries(double[] direction) => Array.ConvertAll(Shape.Norm, entry => Dot(entry.Terms, direction));
}
