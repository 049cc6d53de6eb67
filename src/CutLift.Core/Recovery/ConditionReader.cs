using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary>Turns rows and bounds into conditions over binaries and free helpers. Null means that it cannot.</summary>
internal sealed class ConditionReader(
    Model model, Domains domains, Definitions definitions, CancellationToken cancellationToken)
{
    /// <summary>
    /// Under half of what the checker allows, since a square, or a cone past its apex, can double it.
    /// </summary>
    private const double Forgiven = 0.45 * Feasibility.Continuous;

    /// <summary>The most free helpers that a row may hold and still be worth trying.</summary>
    public const int MostHelpers = 8;

    public IEnumerable<Condition?> Read(Row row) => row switch
    {
        ConeRow { Upper: double.PositiveInfinity } => [],
        ConeRow cone => [FromCone(cone, ForgivenIn(row, cone.Upper))],
        QuadraticRow square when FreeHelpersInProducts(square) > MostHelpers => [null],
        QuadraticRow square when AsCone(square) is Condition cone => [cone],
        _ => Sides.Present(row).Select(sign => FromSide(row, sign)),
    };

    public IEnumerable<Condition?> ReadBounds(Variable helper) => new[] { (1, helper.Upper), (-1, helper.Lower) }
        .Where(bound => double.IsFinite(bound.Item2))
        .Select(bound => FromPolynomial(
            definitions.RowOf(helper.Index)?.Name ?? helper.Name,
            bound.Item1 * Polynomial.Of([new Term(helper.Index, 1)], -bound.Item2),
            Forgiven * Math.Max(1, Math.Abs(bound.Item2))));

    private int FreeHelpersInProducts(QuadraticRow row) => row.Products.Select(pair => pair.First)
        .Concat(row.Products.Select(pair => pair.Second))
        .Where(j => domains.IsHelper(j) && definitions.RowOf(j) is null).Distinct().Count();

    private bool HasContinuous(Row row) => Mentions.Any(row, j => !model.Variables[j].IsIntegral);

    private double ForgivenIn(Row row, double side) =>
        HasContinuous(row) ? Forgiven * Math.Max(1, Math.Abs(side)) : Feasibility.Allowance(row, side) / 2;

    private Condition? FromSide(Row row, int sign)
    {
        Polynomial excess = Sides.Excess(row, sign);
        Condition? side = FromPolynomial(row.Name, excess, ForgivenIn(row, Sides.At(row, sign)));
        if (side is null || row is LinearRow)
        {
            return side;
        }

        ILookup<bool, Monomial> parts = excess.Monomials.ToLookup(monomial => monomial.IsProduct);
        Polynomial? floor = Condition.IsSumOfSquares(new Polynomial(parts[true], 0), cancellationToken)
            ? definitions.Expand(new Polynomial(parts[false], excess.Constant), linear: true)
            : null;
        return side with { IsGoal = true, Floors = floor is null ? [] : [floor] };
    }

    private Condition? FromPolynomial(string name, Polynomial excess, double forgiven) =>
        double.IsFinite(excess.Constant.Error) && definitions.Expand(excess) is { } body
        && Array.TrueForAll(
            body.Monomials, m => !m.IsProduct || (domains.IsBinary(m.First) && domains.IsBinary(m.Second)))
            ? new Condition(name, body, forgiven) { IsGoal = !body.IsLinear }
            : null;

    private Condition? FromCone(ConeRow cone, double forgiven)
    {
        if (double.IsInfinity(cone.Upper)
            || definitions.Expand(Polynomial.Of(cone.Terms, -cone.Upper), true) is not { } body)
        {
            return null;
        }

        HashSet<int> inBody = [.. body.Variables], inRow = [.. cone.Terms.Select(term => term.Variable)];
        Predicate<Monomial> isLooseHelper = m => domains.IsHelper(m.First) && !inBody.Contains(m.First);
        Predicate<Term> isInRow = term => inRow.Contains(term.Variable);
        List<Polynomial> entries = [], floors = [body];
        foreach (NormEntry original in cone.Norm)
        {
            Polynomial? entry = definitions.Expand(Polynomial.Of(original.Terms, -original.Offset), linear: true);
            if (entry is null || Array.Exists(entry.Monomials, isLooseHelper))
            {
                return null;
            }

            entries.Add(entry);
            if (original.Terms.Length > 0 && original.Terms.Length == cone.Terms.Length && floors.Count < 5
                && Array.TrueForAll(original.Terms, isInRow))
            {
                // In a rotated cone, these say that u and v are not negative.
                floors.AddRange([body + (cone.Scale * entry), body - (cone.Scale * entry)]);
            }
        }

        return new Condition(cone.Name, body, forgiven)
        {
            Scale = cone.Scale,
            Entries = [.. entries],
            Floors = [.. floors],
            IsGoal = true,
        };
    }

    /// <summary>
    /// Tries the checker's own cone first, and then what only recovery knows: signs, and that x² is x.
    /// </summary>
    private Condition? AsCone(QuadraticRow row)
    {
        bool continuous = HasContinuous(row);
        ConeRow? cone = continuous ? QuadraticCone.Of(row, Bounds, cancellationToken) : null;
        bool squared = cone is null || row.Terms.Length > 0;
        if (cone is null && row.Products.Any(pair => !domains.IsBinary(pair.First) || !domains.IsBinary(pair.Second)))
        {
            cone = Spellings(row).Select(spelling => QuadraticCone.Of(spelling, Range, cancellationToken))
                .OfType<ConeRow>().FirstOrDefault();
        }

        // The square of a lone t is a term of the row, so what the checker forgives grows with it.
        return cone is not null && FromCone(cone, continuous ? Forgiven : 0) is { } condition
            ? condition with { IsJudgedSquared = squared && cone is not { Terms.Length: 1, Upper: 0 } }
            : null;
    }

    /// <summary>
    /// The row as it is, with its linear part expanded, and with that written as squares of binaries.
    /// </summary>
    private IEnumerable<QuadraticRow> Spellings(QuadraticRow row)
    {
        yield return row;
        if (row.Terms.Length == 0 || Sides.Present(row).ToArray() is not [int sign]
            || double.IsInfinity(Sides.At(row, sign))
            || definitions.Expand(sign * Polynomial.Of(row.Terms, -Sides.At(row, sign))) is not { } linear)
        {
            yield break;
        }

        Polynomial all = linear + (sign * Polynomial.Of([], 0, row.Products));
        yield return AtMostZero(all);
        var folded = new Polynomial(
            all.Monomials.Select(m => !m.IsProduct && domains.IsBinary(m.First) ? m with { Second = m.First } : m),
            all.Constant);
        yield return AtMostZero(new Polynomial(folded.Monomials.SelectMany(Convex), folded.Constant));

        // On binaries −v·x² is v·x² − 2v·x, which completes to v·(1 − x)² − v.
        Monomial[] Convex(Monomial m) => m.First == m.Second && m.Coefficient.Value < 0 && domains.IsBinary(m.First)
            ? [m with { Coefficient = -m.Coefficient }, new Monomial(m.First, -1, 2 * m.Coefficient)]
            : [m];

        QuadraticRow AtMostZero(Polynomial left) =>
            new(row.Name, left.Terms, left.Products, double.NegativeInfinity, -left.Constant.Value);
    }

    private (double Lower, double Upper) Bounds(int variable) =>
        (model.Variables[variable].Lower, model.Variables[variable].Upper);

    /// <summary>The variable's own bounds, tightened by those of what defines it.</summary>
    private (double Lower, double Upper) Range(int variable)
    {
        (double lower, double upper) = domains[variable];
        return definitions.RowOf(variable) is not null && definitions.Expand(variable) is { } value
            ? (Math.Max(lower, -Most(-value)), Math.Min(upper, Most(value)))
            : (lower, upper);

        double Most(Polynomial linear)
        {
            Rounded most = linear.Constant;
            foreach ((int j, _, Rounded coefficient) in linear.Monomials)
            {
                most += coefficient * (coefficient.Value > 0 ? domains[j].Upper : domains[j].Lower);
            }

            return !double.IsFinite(most.Value) ? double.PositiveInfinity : most.IsZero ? 0 : most.Value;
        }
    }
}
