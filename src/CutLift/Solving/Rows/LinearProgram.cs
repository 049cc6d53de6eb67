using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Rows;

/// <summary><c>Lower ≤ Terms ≤ Upper</c>, which follows from the handler of that number.</summary>
internal sealed record LinearForm(Term[] Terms, double Lower, double Upper, int Handler);

/// <summary>
/// The linear part of a model: what every LP starts from. Its columns are the model's variables, the handlers' own,
/// and then a binary for each product of two. It never changes once it is made.
/// </summary>
internal sealed class LinearProgram
{
    /// <summary>The handler of the rows that tie a product's column to its factors.</summary>
    public const int NoHandler = -1;

    private readonly int variables;
    private readonly Dictionary<long, int> productColumns = [];
    private readonly HashSet<long> tied = [];

    // The handler that is stating its rows.
    private readonly int handler = NoHandler;

    public LinearProgram(Model model, Incumbent incumbent, RowSet rows)
    {
        variables = model.Variables.Count + rows.OwnColumns.Count;
        Term[] pairs = Array.ConvertAll(incumbent.Products, pair => TermOf(pair, true, false));
        for (handler = 0; handler < rows.Handlers.Count; handler++)
        {
            rows.Handlers[handler].Relax(this);
        }

        Profits = new double[variables + Products.Count];
        incumbent.Profits.CopyTo(Profits, 0);
        foreach ((int column, double profit) in pairs)
        {
            Profits[column] += profit;
        }

        Bounds = new Box(model, [.. rows.OwnColumns.Select(column => (column.Lower, column.Upper))], Products.Count);
    }

    public double[] Profits { get; }

    /// <summary>The bounds before any branching. Work on a copy.</summary>
    public Box Bounds { get; }

    public List<LinearForm> Rows { get; } = [];

    /// <summary>The factors of each product's column.</summary>
    public List<(int First, int Second)> Products { get; } = [];

    /// <summary>A row's sides, moved out by what the rule allows a row over integers.</summary>
    public static (double Lower, double Upper) SidesOf(Model model, Row row, double lower, double upper) =>
        Array.TrueForAll(row.Support(), j => model.Variables[j].IsIntegral)
            ? (lower - Allowance(row, lower), upper + Allowance(row, upper))
            : (lower, upper);

    public void Add(Term[] terms, double lower, double upper) => Rows.Add(new LinearForm(terms, lower, upper, handler));

    /// <summary>
    /// A product of binaries as a linear term. Its column gets only the rows that stop it where the LP would push it.
    /// </summary>
    /// <param name="product">The product with its coefficient.</param>
    /// <param name="gainsFromMore">Whether the LP may want the term to be large.</param>
    /// <param name="gainsFromLess">Whether it may want the term to be small.</param>
    public Term TermOf(Product product, bool gainsFromMore, bool gainsFromLess)
    {
        (int first, int second, double coefficient) = product;
        if (first == second)
        {
            return new Term(first, coefficient);
        }

        long pair = ((long)first * variables) + second;
        if (productColumns.TryAdd(pair, variables + Products.Count))
        {
            Products.Add((first, second));
        }

        int column = productColumns[pair];
        if ((coefficient > 0 ? gainsFromMore : gainsFromLess) && tied.Add(2 * pair))
        {
            Tie([new(first, -1), new(column, 1)], 0);
            Tie([new(second, -1), new(column, 1)], 0);
        }

        if ((coefficient > 0 ? gainsFromLess : gainsFromMore) && tied.Add((2 * pair) + 1))
        {
            Tie([new(first, 1), new(second, 1), new(column, -1)], 1);
        }

        return new Term(column, coefficient);

        void Tie(Term[] terms, double upper) => Rows.Add(new(terms, double.NegativeInfinity, upper, NoHandler));
    }

    /// <summary>Fixes what follows from each product's column being the product. False on a contradiction.</summary>
    public bool PropagateProducts(Box box)
    {
        sbyte[] state = box.Fixings;
        for (int k = 0; k < Products.Count; k++)
        {
            (int first, int second) = Products[k];
            int column = variables + k;
            bool holds = state[first] == 0 || state[second] == 0 ? box.Narrow(column, 0, 0)
                : state[first] == 1 && state[second] == 1 ? box.Narrow(column, 1, 1)
                : state[column] == 1 ? box.Narrow(first, 1, 1) && box.Narrow(second, 1, 1)
                : state[column] != 0 || (state[first] != 1 && state[second] != 1)
                    || box.Narrow(state[first] == 1 ? second : first, 0, 0);
            if (!holds)
            {
                return false;
            }
        }

        return true;
    }

    private static double Allowance(Row row, double side) =>
        double.IsFinite(side) ? Feasibility.Allowance(row, side) : 0;
}
