using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary>
/// The helpers that equalities define, each in terms of binaries and earlier helpers. Where every equality left has
/// two unknown helpers, one helper is declared free, and the others are defined in terms of it.
/// </summary>
internal sealed class Definitions
{
    private readonly Domains domains;
    private readonly Budget budget;
    private readonly List<(int Helper, Row Row, Polynomial Value)> ordered = [];
    private readonly Dictionary<int, int> places = [];
    private readonly HashSet<Row> used = [];

    public Definitions(IEnumerable<Row> rows, Domains domains, Budget budget)
    {
        this.domains = domains;
        this.budget = budget;
        Equality[] equalities =
        [
            .. rows.Where(row => Sides.Of(row) is var (lower, upper) && lower == upper)
                .Select(row => new Equality(row, HelpersOf(row))),
        ];
        ILookup<int, Equality> holding = equalities
            .SelectMany(equality => equality.Unknown, (equality, helper) => (equality, helper))
            .ToLookup(pair => pair.helper, pair => pair.equality);
        var ready = new Queue<Equality>(equalities.Where(equality => equality.Unknown.Count == 1));
        DefineAllReady();

        // A helper that many equalities hold, or that has a bound, is most likely what the others were derived from.
        foreach (int helper in holding.OrderByDescending(group => group.Count())
            .ThenBy(group => double.IsInfinity(domains[group.Key].Lower)).Select(group => group.Key))
        {
            MarkKnown(helper);
            DefineAllReady();
        }

        void DefineAllReady()
        {
            while (ready.TryDequeue(out Equality? next))
            {
                if (next.Unknown.Count == 1 && next.Unknown.First() is int helper && TryDefine(helper, next.Row))
                {
                    MarkKnown(helper);
                }
            }
        }

        void MarkKnown(int helper)
        {
            foreach (Equality equality in holding[helper])
            {
                if (equality.Unknown.Remove(helper) && equality.Unknown.Count == 1)
                {
                    ready.Enqueue(equality);
                }
            }
        }
    }

    /// <summary>Each defined helper and its value, after all those that it is defined by.</summary>
    public IEnumerable<(int Helper, Polynomial Value)> InOrder => ordered.Select(one => (one.Helper, one.Value));

    public bool IsDefinition(Row row) => used.Contains(row);

    public Row? RowOf(int helper) => places.TryGetValue(helper, out int place) ? ordered[place].Row : null;

    /// <summary>
    /// The same function of binaries and free helpers alone. Null if it is more than quadratic (more than linear, if
    /// so asked), or the budget is spent.
    /// </summary>
    public Polynomial? Expand(Polynomial function, bool linear = false)
    {
        foreach (Monomial monomial in function.Monomials)
        {
            if (monomial.IsProduct || !StandsForItself(monomial.First))
            {
                return Substituted(function, linear);
            }
        }

        return budget.TrySpend(function.Monomials.Length) ? function : null;
    }

    /// <summary>The variable as a linear function of binaries and free helpers, or null.</summary>
    public Polynomial? Expand(int variable) => Expand(Polynomial.Of([new Term(variable, 1)], 0), linear: true);

    private bool StandsForItself(int variable) => !domains.IsFixed(variable) && !places.ContainsKey(variable);

    private HashSet<int> HelpersOf(Row row)
    {
        budget.Cancellation.ThrowIfCancellationRequested();
        return [.. row.Support().Where(domains.IsHelper)];
    }

    private Polynomial? Substituted(Polynomial function, bool linear)
    {
        // The latest definition goes first, so each is visited once, with its whole weight.
        var weights = new Dictionary<int, Rounded>();
        var waiting = new PriorityQueue<int, int>();
        var monomials = new List<Monomial>();
        Rounded constant = 0;
        bool going = Add(function, 1);
        while (going && waiting.TryDequeue(out int place, out _))
        {
            going = Add(ordered[place].Value, weights[place]);
        }

        return going ? new Polynomial(monomials, constant) : null;

        bool Add(Polynomial part, Rounded weight)
        {
            constant += weight * part.Constant;
            return budget.TrySpend(part.Monomials.Length) && Array.TrueForAll(
                part.Monomials, monomial => AddOne(monomial with { Coefficient = weight * monomial.Coefficient }));
        }

        bool AddOne(Monomial monomial)
        {
            if (monomial.IsProduct)
            {
                Polynomial? product = linear ? null : ExpandProduct(monomial);
                monomials.AddRange(product?.Monomials ?? []);
                constant += product?.Constant ?? 0;
                return product is not null;
            }

            if (domains.IsFixed(monomial.First))
            {
                constant += monomial.Coefficient * domains[monomial.First].Lower;
            }
            else if (!places.TryGetValue(monomial.First, out int place))
            {
                monomials.Add(monomial);
            }
            else if (weights.TryAdd(place, monomial.Coefficient))
            {
                waiting.Enqueue(place, -place);
            }
            else
            {
                weights[place] += monomial.Coefficient;
            }

            return true;
        }
    }

    private Polynomial? ExpandProduct(Monomial product)
    {
        if (StandsForItself(product.First) && StandsForItself(product.Second))
        {
            return new Polynomial([product], 0);
        }

        return Expand(product.First) is { } first && Expand(product.Second) is { } second
            && budget.TrySpend((long)first.Monomials.Length * second.Monomials.Length)
            ? product.Coefficient * first * second
            : null;
    }

    private bool TryDefine(int helper, Row row)
    {
        budget.Cancellation.ThrowIfCancellationRequested();
        Polynomial zero = Sides.Excess(row, 1);
        if (Array.Exists(zero.Monomials, m => m.IsProduct && (m.First == helper || m.Second == helper)))
        {
            return false;
        }

        places[helper] = ordered.Count;
        ordered.Add((helper, row, zero.SolvedFor(helper)));
        return used.Add(row);
    }

    private sealed record Equality(Row Row, HashSet<int> Unknown);
}
