using CutLift.Modeling;

namespace CutLift.Diagrams.Exact;

/// <summary>A row over binary variables alone, in the form from which its exact diagrams are built.</summary>
internal abstract class BinaryRow(Model model, Row source, int[] variables)
{
    /// <summary>The model's indices of the row's variables, in the order of a diagram's layers.</summary>
    public int[] Variables { get; } = variables;

    /// <summary>The row as the feasibility rule knows it.</summary>
    public Row Source { get; } = source;

    public static bool IsBinary(Model model, Row row) =>
        Array.TrueForAll(row.Support(), j => model.Variables[j].Kind == VariableKind.Binary);

    /// <summary>A row over binaries as one 0-1 row for each of its finite sides.</summary>
    public static IEnumerable<BinaryRow> Of(Model model, Row row)
    {
        switch (row)
        {
            case ConeRow cone when cone.Upper < double.PositiveInfinity:
                yield return BinaryCone.Of(model, cone);
                break;
            case RecursionRow recursion:
                yield return new BinaryRecursion(model, recursion);
                break;
            case LinearRow linear:
                foreach ((int sign, double side) in Sides(linear.Lower, linear.Upper))
                {
                    var upperOnly = new ConeRow(row.Name, Times(linear.Terms, sign), 0, [], side);
                    upperOnly.Numbers = row.Numbers;
                    yield return BinaryCone.Of(model, upperOnly);
                }

                break;
            case QuadraticRow quadratic:
                foreach ((int sign, double side) in Sides(quadratic.Lower, quadratic.Upper))
                {
                    var products = quadratic.Products.Select(p => p with { Coefficient = sign * p.Coefficient });
                    var upperOnly = new QuadraticRow(
                        row.Name, Times(quadratic.Terms, sign), products, double.NegativeInfinity, side);
                    upperOnly.Numbers = row.Numbers;
                    yield return new BinaryQuadratic(model, upperOnly);
                }

                break;
        }
    }

    /// <summary>Whether the row holds at a 0-1 point, which is indexed by the model's variables.</summary>
    public bool Holds(ReadOnlySpan<double> point) => Feasibility.Violation(model, Source, point) == 0;

    public int CountFree(ReadOnlySpan<sbyte> domain)
    {
        int free = 0;
        foreach (int variable in Variables)
        {
            free += domain[variable] == Domain.Free ? 1 : 0;
        }

        return free;
    }

    /// <summary>The exact reduced diagram over the free variables, or null if the builder's budget runs out.</summary>
    public abstract Diagram? Build(ReadOnlySpan<sbyte> domain, ExactBuilder builder);

    private static IEnumerable<(int Sign, double Side)> Sides(double lower, double upper) =>
        new[] { (Sign: 1, Side: upper), (Sign: -1, Side: -lower) }.Where(side => side.Side < double.PositiveInfinity);

    private static IEnumerable<Term> Times(Term[] terms, int sign) =>
        terms.Select(term => term with { Coefficient = sign * term.Coefficient });
}
