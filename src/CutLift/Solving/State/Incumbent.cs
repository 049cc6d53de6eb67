using CutLift.Modeling;

namespace CutLift.Solving.State;

/// <summary>
/// The objective as the tree search sees it, and the best solution so far. The search maximises profits, which are
/// the model's costs with the right sign, divided by a power of two that brings the largest near 1.
/// </summary>
internal sealed class Incumbent
{
    private readonly Lock gate = new();
    private readonly Objective objective;
    private readonly double unit, grid, rounding, tie;

    public Incumbent(Model model)
    {
        objective = model.Objective;
        double smallest = double.MaxValue, largest = 0, total = 0;
        foreach (Term term in objective.Terms)
        {
            double size = Math.Abs(term.Coefficient);
            (smallest, largest, total) = (Math.Min(smallest, size), Math.Max(largest, size), total + size);
        }

        double scale = largest > 0 ? Math.ScaleB(1, Math.ILogB(largest)) : 1;
        unit = objective.Sense == ObjectiveSense.Maximize ? scale : -scale;
        Profits = new double[model.Variables.Count];
        foreach (Term term in objective.Terms)
        {
            Profits[term.Variable] = term.Coefficient / unit;
        }

        (grid, rounding) = (GridOf(objective.Terms) / scale, 1e-14 * total / scale);

        // Room for the rounding in a bound, but never so much that one large cost hides the small ones.
        tie = Math.Min(100 * rounding, 1e-7 * smallest / scale);
    }

    public double[] Profits { get; }

    public double[]? Solution { get; private set; }

    /// <summary>The profit of <see cref="Solution"/>.</summary>
    public double Profit { get; private set; } = double.NegativeInfinity;

    /// <summary>A subtree whose bound is below this holds no better solution.</summary>
    public double Cutoff { get; private set; } = double.NegativeInfinity;

    /// <summary>The model's objective value of the best solution.</summary>
    public double? Value => Solution is null ? null : objective.ValueAt(Solution);

    /// <summary>A bound on profits as one on the model's objective, tightened to the values that it can take.</summary>
    public double? ToModel(double bound)
    {
        bound = grid > 0 ? grid * Math.Floor(((bound + rounding) / grid) + 1e-6) : bound;
        return double.IsFinite(bound) ? (unit * bound) + objective.Constant : null;
    }

    /// <summary>The same, not tightened.</summary>
    public double? ToModelAsIs(double bound) => double.IsFinite(bound) ? (unit * bound) + objective.Constant : null;

    /// <summary>A bound on the model's objective, if there is one, as a bound on profits.</summary>
    public double FromModel(double? bound) => Math.Min(
        Profits.Sum(profit => Math.Max(0, profit)) + rounding,
        bound is double value
            ? ((value - objective.Constant) / unit) + rounding + Math.Abs(1e-15 * value / unit)
            : double.MaxValue);

    /// <summary>Whether a subtree with this bound may hold a better solution.</summary>
    public bool MayBeBeaten(double bound) => bound >= Cutoff && bound > double.NegativeInfinity;

    public double ProfitOf(ReadOnlySpan<double> point)
    {
        double profit = 0;
        for (int variable = 0; variable < point.Length; variable++)
        {
            profit += Profits[variable] * point[variable];
        }

        return profit;
    }

    /// <summary>Keeps a feasible 0-1 point if it is the best so far.</summary>
    public void Offer(ReadOnlySpan<double> point)
    {
        double profit = ProfitOf(point);
        lock (gate)
        {
            if (profit > Profit)
            {
                (Solution, Profit, Cutoff) = (point.ToArray(), profit, profit + LeastGainOver(profit));
            }
        }
    }

    /// <summary>
    /// Values on a grid differ by a whole step. Others count as equal if they agree to ten digits, both with and
    /// without the objective's constant.
    /// </summary>
    private double LeastGainOver(double profit) => grid > 0
        ? (grid * (1 - 1e-5)) - rounding
        : tie + (1e-10 * Math.Min(Math.Abs(profit), Math.Abs(profit + (objective.Constant / unit))));

    /// <summary>The largest step with at most six decimals of which every cost is a multiple, or 0.</summary>
    private static double GridOf(Term[] terms)
    {
        for (double perUnit = 1; perUnit <= 1e6; perUnit *= 10)
        {
            (long common, bool fits) = (0, true);
            for (int i = 0; i < terms.Length && fits; i++)
            {
                double steps = Math.Abs(terms[i].Coefficient * perUnit);
                fits = steps < 1e15 && Math.Abs(steps - Math.Round(steps)) <= 4e-16 * steps;
                for (long other = fits ? (long)Math.Round(steps) : 0; other != 0;)
                {
                    (common, other) = (other, common % other);
                }
            }

            if (fits)
            {
                return Math.Max(1, common) / perUnit;
            }
        }

        return 0;
    }
}
