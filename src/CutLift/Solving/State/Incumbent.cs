using CutLift.Modeling;

namespace CutLift.Solving.State;

/// <summary>
/// The best solution so far, for every search, thread and heuristic of a model. A search of what is left under some
/// fixings gets a view of the same solution, in its own variables and on the same scale of profits.
/// </summary>
internal sealed class Incumbent
{
    private readonly Record record;
    private readonly Incumbent? outer;
    private readonly IModelMap? map;

    public Incumbent(Model model, double[]? start = null)
        : this(model, new Record(model.Objective, new ProfitScale(model)))
    {
        if (start is not null)
        {
            Offer(start);
        }
    }

    private Incumbent(Model model, Record record, Incumbent? outer = null, IModelMap? map = null)
    {
        (this.record, this.outer, this.map) = (record, outer, map);
        Profits = new double[model.Variables.Count];
        foreach (Term term in model.Objective.Terms)
        {
            Profits[term.Variable] = term.Coefficient / Scale.Unit;
        }

        Products = model.Objective.Products.Length == 0 ? [] : Array.ConvertAll(
            model.Objective.Products, product => product with { Coefficient = product.Coefficient / Scale.Unit });
    }

    public ProfitScale Scale => record.Scale;

    public double[] Profits { get; }

    /// <summary>The profits of pairs.</summary>
    public Product[] Products { get; }

    /// <summary>The best solution. In a view it may break the fixings, and then only serves as a guide.</summary>
    public double[]? Solution => outer is null ? record.Solution
        : outer.Solution is double[] solution ? map!.Project(solution)
        : null;

    public bool HasSolution => record.Solution is not null;

    public double Profit => record.Profit;

    /// <summary>A subtree whose bound is below this holds no better solution.</summary>
    public double Cutoff => record.Cutoff;

    /// <summary>The model's objective value of the best solution.</summary>
    public double? Value => record.Solution is double[] solution ? record.Objective.ValueAt(solution) : null;

    /// <summary>The view from a model whose objective differs from this one's only by what fixings do to it.</summary>
    public Incumbent Within(IModelMap restricted) => new(restricted.Model, record, this, restricted);

    /// <summary>Whether a subtree with this bound may hold a better solution.</summary>
    public bool MayBeBeaten(double bound) => bound >= Cutoff && bound > double.NegativeInfinity;

    public double ProfitOf(ReadOnlySpan<double> point)
    {
        double profit = 0;
        for (int variable = 0; variable < Profits.Length; variable++)
        {
            profit += Profits[variable] * point[variable];
        }

        foreach ((int first, int second, double coefficient) in Products)
        {
            profit += coefficient * point[first] * point[second];
        }

        return profit;
    }

    /// <summary>Keeps a feasible point if it is the best so far. Any thread may offer one at any time.</summary>
    public void Offer(ReadOnlySpan<double> point)
    {
        point = point[..Profits.Length];
        double profit = ProfitOf(point);
        if (outer is not null)
        {
            outer.Offer(map!.Restore(point.ToArray()));
            return;
        }

        lock (record)
        {
            if (profit > record.Profit)
            {
                record.Solution = point.ToArray();
                record.Profit = profit;
                record.Cutoff = profit + Scale.LeastGainOver(profit, point);
            }
        }
    }

    private sealed class Record(Objective objective, ProfitScale scale)
    {
        public Objective Objective => objective;

        public ProfitScale Scale => scale;

        public double[]? Solution { get; set; }

        public double Profit { get; set; } = double.NegativeInfinity;

        public double Cutoff { get; set; } = double.NegativeInfinity;
    }
}
