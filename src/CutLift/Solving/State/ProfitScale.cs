using CutLift.Modeling;

namespace CutLift.Solving.State;

/// <summary>
/// The objective as searches see it. They maximise profit, which is the objective without its constant, with the right
/// sign, and divided by a power of two that brings the largest cost near 1.
/// </summary>
internal sealed class ProfitScale
{
    /// <summary>Of what continuous columns add to a profit, this share is too little to tell solutions apart.</summary>
    private const double ContinuousShare = 1e-7;

    private readonly double constant, grid, rounding, tie, most;
    private readonly Term[] continuous;

    public ProfitScale(Model model)
    {
        Objective objective = model.Objective;
        var costs = new List<double>();
        var onContinuous = new List<Term>();
        double total = 0;
        foreach (Term term in objective.Terms)
        {
            Count(term, Magnitude(term.Variable));
        }

        foreach ((int first, int second, double cost) in objective.Products)
        {
            int looser = model.Variables[first].IsIntegral ? second : first;
            Count(new Term(looser, cost), Magnitude(first) * Magnitude(second));
        }

        double smallest = double.MaxValue, largest = 0;
        foreach (double cost in costs)
        {
            smallest = Math.Min(smallest, cost);
            largest = Math.Max(largest, cost);
        }

        double scale = largest > 0 ? Math.ScaleB(1, Math.ILogB(largest)) : 1;
        Unit = objective.Sense == ObjectiveSense.Maximize ? scale : -scale;
        constant = objective.Constant;
        continuous = Term.Scaled([.. onContinuous], 1 / scale);
        grid = continuous.Length == 0 ? GridOf(costs) / scale : 0;
        rounding = 1e-14 * total / scale;
        most = (MostOf(model) / scale) + rounding;

        // Room for the rounding in a bound, but never so much that one large cost hides the small ones.
        tie = Math.Min(100 * rounding, 1e-7 * smallest / scale);

        void Count(Term term, double magnitude)
        {
            costs.Add(Math.Abs(term.Coefficient));
            total += Math.Abs(term.Coefficient) * magnitude;
            if (!model.Variables[term.Variable].IsIntegral)
            {
                onContinuous.Add(term);
            }
        }

        double Magnitude(int j) => Math.Max(1, Math.Max(-model.Variables[j].Lower, model.Variables[j].Upper));
    }

    /// <summary>What the objective gains with a unit of profit; negative when minimising.</summary>
    public double Unit { get; }

    /// <summary>The step between the profits that solutions can have, or 0 if there is none.</summary>
    public double Step => grid;

    /// <summary>A bound on profits as one on the model's objective, tightened to the values that it can take.</summary>
    public double? ToModel(double bound) =>
        ToModelAsIs(grid > 0 ? grid * Math.Floor(((bound + rounding) / grid) + 1e-6) : bound);

    /// <summary>The same, not tightened.</summary>
    public double? ToModelAsIs(double bound) => double.IsFinite(bound) ? (Unit * bound) + constant : null;

    /// <summary>A bound on the model's objective, if there is one, as a bound on profits.</summary>
    public double FromModel(double? bound) => bound is double value
        ? Math.Min(most, ((value - constant) / Unit) + rounding + Math.Abs(1e-15 * value / Unit))
        : most;

    /// <summary>
    /// By how much a solution must beat this one to count as better. Values on a grid differ by a whole step. Others
    /// count as equal if they agree to ten digits, both with and without the objective's constant.
    /// </summary>
    public double LeastGainOver(double profit, ReadOnlySpan<double> point)
    {
        if (grid > 0)
        {
            return (grid * (1 - 1e-5)) - rounding;
        }

        double gain = tie + (1e-10 * Math.Min(Math.Abs(profit), Math.Abs(profit + (constant / Unit))));
        foreach ((int variable, double cost) in continuous)
        {
            gain += ContinuousShare * Math.Abs(cost * point[variable]);
        }

        return gain;
    }

    /// <summary>No point within the bounds gains more than this, in the model's units.</summary>
    private static double MostOf(Model model)
    {
        int sign = model.Sense == ObjectiveSense.Maximize ? 1 : -1;
        double sum = 0;
        foreach ((int j, double cost) in model.Objective.Terms)
        {
            sum += sign * cost * (sign * cost > 0 ? model.Variables[j].Upper : model.Variables[j].Lower);
        }

        foreach ((int first, int second, double cost) in model.Objective.Products)
        {
            bool ofBinaries = model.Variables[first].Kind == VariableKind.Binary
                && model.Variables[second].Kind == VariableKind.Binary;
            sum += ofBinaries ? Math.Max(0, sign * cost) : double.PositiveInfinity;
        }

        return sum;
    }

    /// <summary>The largest step with at most six decimals of which every cost is a multiple, or 0.</summary>
    private static double GridOf(List<double> costs)
    {
        for (double perUnit = 1; perUnit <= 1e6; perUnit *= 10)
        {
            long common = 0;
            bool fits = true;
            for (int i = 0; i < costs.Count && fits; i++)
            {
                double steps = costs[i] * perUnit;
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
