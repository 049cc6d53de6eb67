using CutLift.Modeling;

namespace CutLift.Solving.Presolve;

/// <summary>
/// The binary logarithm of the size that each continuous variable can be expected to have. A row suggests the size at
/// which the variable's term matches the largest of its others. Sizes spread from the integers and constants, so they
/// move with the units. Only the tightest limit counts, which sets aside a big M and a generous bound.
/// </summary>
internal sealed class NaturalSizes
{
    private const int Sweeps = 2;

    /// <summary>How many doublings a cost may add to the size that rows force, or a limit to a cost's.</summary>
    private const double MostAboveForced = 6;

    private readonly Model model;
    private readonly Monomial[][] rows;
    private readonly Monomial[] costs;
    private readonly List<int>[] rowsOf;
    private readonly double[] sizes, limit, forced, priced;
    private readonly bool[] isBalanced;

    private NaturalSizes(Model model, Monomial[][] rows)
    {
        this.model = model;
        this.rows = rows;
        costs = Monomial.AllOf(model, new RowShape(model.Objective.Terms, model.Objective.Products, 0, [], 0, 0));
        rowsOf = [.. model.Variables.Select(_ => new List<int>())];
        sizes = Unknown();
        limit = Unknown();
        forced = Unknown();
        priced = Unknown();
        isBalanced = new bool[sizes.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            foreach (int j in rows[row].SelectMany(term => (int[])[term.First, term.Second]).Where(j => j >= 0))
            {
                rowsOf[j].Add(row);
            }
        }

        double[] Unknown() => [.. model.Variables.Select(variable => variable.IsIntegral ? 0 : double.NaN)];
    }

    public static double[] Of(Model model, Monomial[][] rows) => new NaturalSizes(model, rows).Find();

    private double[] Find()
    {
        bool[] heard = new bool[rows.Length];
        HearBalances();
        Spread(Enumerable.Range(0, rows.Length), heard);

        // What no row ties to an integer or a constant starts from its bounds, or else its cost, or else 1.
        Hear(costs, priced);
        foreach (Func<int, double> guess in (Func<int, double>[])[Choose, BoundOf, _ => 0])
        {
            foreach (int j in Enumerable.Range(0, sizes.Length).Where(j => double.IsNaN(sizes[j])))
            {
                sizes[j] = guess(j);
                Spread(double.IsNaN(sizes[j]) ? [] : rowsOf[j], heard);
            }
        }

        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            Sweep();
        }

        return sizes;
    }

    private void Sweep()
    {
        Array.ForEach([limit, forced, priced], votes => Array.Fill(votes, double.NaN));
        Array.ForEach(rows, row => Hear(row));
        Hear(costs, priced);
        HearBalances();
        foreach (int j in Enumerable.Range(0, sizes.Length).Where(j => !model.Variables[j].IsIntegral))
        {
            // Half steps, or two variables that take their sizes from each other would swap them.
            double share = isBalanced[j] ? 1 : 0.5;
            sizes[j] += Choose(j) is double size and not double.NaN ? share * (size - sizes[j]) : 0;
        }
    }

    /// <summary>
    /// Where only <c>q·x² ≤ a·y</c> holds x in, and both have costs, they go as far as <c>x = (a/q)·(c_x/c_y)</c>.
    /// </summary>
    private void HearBalances()
    {
        // A variable has several linear costs where integers multiply it.
        var prices = costs.Where(cost => cost is { First: >= 0, Second: < 0 }).GroupBy(cost => cost.First)
            .ToDictionary(same => same.Key, same => same.Max(cost => cost.Exponent));
        foreach (Monomial[] row in rows)
        {
            if (Array.FindAll(row, term => term is { Second: < 0, Forces: true } && prices.ContainsKey(term.First))
                is not [Monomial head])
            {
                continue;
            }

            foreach (Monomial square in row.Where(IsHeldByOneSquare))
            {
                double x = head.Exponent - square.Exponent + prices[square.First] - prices[head.First];
                forced[square.First] = x;
                isBalanced[square.First] = true;
                forced[head.First] = double.MaxNumber(forced[head.First], square.Exponent + (2 * x) - head.Exponent);
            }
        }

        bool IsHeldByOneSquare(Monomial term) => term.First == term.Second && prices.ContainsKey(term.First)
            && rowsOf[term.First].Count == 2
            && double.IsInfinity(model.Variables[term.First].Upper - model.Variables[term.First].Lower);
    }

    /// <summary>Breadth first. Each row is heard once, as soon as it has a term of known size.</summary>
    private void Spread(IEnumerable<int> start, bool[] heard)
    {
        for (int[] wave = [.. start]; wave.Length > 0;)
        {
            List<int> reached = [];
            foreach (int row in wave.Distinct().Where(row => !heard[row]))
            {
                heard[row] = Hear(rows[row]);
                reached.AddRange(heard[row] ? rows[row].SelectMany(term => (int[])[term.First, term.Second]) : []);
            }

            int[] fresh = [.. reached.Distinct().Where(j => j >= 0 && double.IsNaN(sizes[j]))];
            Array.ForEach(fresh, j => sizes[j] = Choose(j));
            wave = [.. fresh.SelectMany(j => rowsOf[j])];
        }
    }

    /// <summary>Takes in what a row suggests for each of its variables. False if no term has a size yet.</summary>
    private bool Hear(Monomial[] row) => Hear(row, limit) | Hear(row, forced);

    private bool Hear(Monomial[] row, double[] votes)
    {
        // The largest term, and the largest that is of another variable than that one. Among costs the smallest
        // count instead, which sets aside a penalty.
        int sign = votes == priced ? -1 : 1;
        double largest = double.NegativeInfinity, next = double.NegativeInfinity;
        int owner = -1;
        foreach (Monomial term in row)
        {
            double size = sign * Math.Min(term.SizeAt(sizes), votes == forced ? term.MostAsked : double.MaxValue);
            if (size > largest)
            {
                next = term.First == owner ? next : largest;
                largest = size;
                owner = term.First;
            }
            else if (size > next && term.First != owner)
            {
                next = size;
            }
        }

        foreach (Monomial term in row)
        {
            double room = (sign * (term.First == owner ? next : largest)) - term.Exponent;
            if (term.First < 0 || double.IsInfinity(room))
            {
                continue;
            }

            Vote(term.First, term.Second, room, term, votes);
            if (term.Second >= 0)
            {
                Vote(term.Second, term.First, room, term, votes);
            }
        }

        return double.IsFinite(largest);
    }

    private void Vote(int j, int partner, double room, Monomial term, double[] votes)
    {
        double size = partner < 0 ? room
            : partner == j || double.IsNaN(sizes[partner]) ? room / 2
            : room - sizes[partner];
        if (votes == forced ? term.Forces : votes == priced || term.Limits)
        {
            votes[j] = votes == forced ? double.MaxNumber(votes[j], size) : double.MinNumber(votes[j], size);
        }
    }

    /// <summary>NaN while nothing speaks for any size.</summary>
    private double Choose(int j)
    {
        Variable variable = model.Variables[j];
        double most = double.MinNumber(limit[j], Logarithm(Math.Max(-variable.Lower, variable.Upper)));
        double least = Logarithm(Math.Max(variable.Lower, -variable.Upper));
        double needed = double.MaxNumber(forced[j], least);
        if (double.IsNaN(needed))
        {
            // A limit alone may be generous, and a cost alone may be a penalty.
            return double.IsNaN(most) ? priced[j]
                : priced[j] < most ? Math.Min(most, priced[j] + MostAboveForced)
                : most;
        }

        double wanted = double.MaxNumber(needed, priced[j]);
        return double.MaxNumber(least, double.MinNumber(most, Math.Min(wanted, needed + MostAboveForced)));
    }

    private double BoundOf(int j) => double.MinNumber(
        Logarithm(Math.Abs(model.Variables[j].Lower)), Logarithm(Math.Abs(model.Variables[j].Upper)));

    private static double Logarithm(double size) => size > 0 && double.IsFinite(size) ? Math.Log2(size) : double.NaN;
}
