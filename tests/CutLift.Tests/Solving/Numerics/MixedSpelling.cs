using CutLift.Modeling;
using static CutLift.Modeling.Expression;

namespace CutLift.Tests.Solving.Numerics;

/// <summary>States a <see cref="MixedProblem"/> in random units: one for all, or one for each row and column.</summary>
internal sealed class MixedSpelling
{
    private readonly MixedProblem problem;
    private readonly Random random;
    private readonly double unit;
    private readonly bool separately, withHelpers, generous;
    private readonly Variable[] x;

    /// <param name="problem">The problem.</param>
    /// <param name="random">Chooses the units.</param>
    /// <param name="withHelpers">Whether cones are sums of the squares of helpers, as in LP files, or norms.</param>
    public MixedSpelling(MixedProblem problem, Random random, bool withHelpers)
    {
        this.problem = problem;
        this.random = random;
        this.withHelpers = withHelpers;
        unit = Math.Pow(10, random.Next(-6, 7));
        separately = random.Next(2) == 0;
        generous = random.Next(4) == 0;
        ObjectiveUnit = Unit() * (random.Next(2) == 0 ? 1 : -1);
        x = [.. problem.Most.Select(most => Model.AddInteger(0, most))];
        Expression gain = ObjectiveUnit * (Dot(problem.Profits) + AddRows());
        Action<Expression> set = ObjectiveUnit > 0 ? Model.Maximize : Model.Minimize;
        set(gain);
    }

    /// <summary>Its first variables are the problem's integers.</summary>
    public Model Model { get; } = new();

    /// <summary>The model's value of one unit of the problem's; negative if it minimises.</summary>
    public double ObjectiveUnit { get; }

    /// <summary>Gives what the continuous variables add to the profit.</summary>
    private Expression AddRows()
    {
        Expression load = Dot(problem.Weights) - problem.Capacity;
        if (problem.Kind <= MixedKind.Variance)
        {
            Model.Add(Unit() * load <= 0);
            return problem.Risks.Aggregate(0 * x[0], (sum, matrix) => sum - (problem.Omega * Head(Entries(matrix))));
        }

        Expression extra = problem.Kind == MixedKind.Chance ? 0 * x[0] : Continuous(0);
        bool staked = problem.Kind >= MixedKind.UnderTheRoot, equal = problem.Kind == MixedKind.HeadInEquality;
        Expression[] entries = Entries(problem.Risks[0]);
        entries = staked ? [.. entries, MixedProblem.StakeRisk * extra] : entries;
        load += problem.Omega * (withHelpers || equal ? Head(entries) : Norm(entries));
        load = Unit() * (staked ? load : load - extra);
        Model.Add(equal ? load == 0 : load <= 0);
        return (staked ? 1 : -1) * problem.Price * extra;
    }

    private Expression[] Entries(double[][] matrix) => problem.Kind == MixedKind.Variance
        ? [Helper(Dot([.. matrix.Select((row, j) => row[j] * row[j])]), power: 2)]
        : [.. matrix.Select(row => withHelpers && row.Count(d => d != 0) != 1 ? Helper(Dot(row), 1) : Dot(row))];

    private Expression Head(Expression[] entries)
    {
        Expression head = Continuous(0);
        Model.Add(
            problem.Kind == MixedKind.Variance ? Unit(2) * (entries[0] - (head * head)) <= 0
            : withHelpers ? Unit(2) * entries.Aggregate(-(head * head), (sum, entry) => sum + (entry * entry)) <= 0
            : Unit() * (Norm(entries) - head) <= 0);
        return head;
    }

    private Expression Helper(Expression value, int power)
    {
        Expression helper = Continuous(power == 2 ? 0 : double.NegativeInfinity, power);
        Model.Add(Unit(power) * (value - helper) == 0);
        return helper;
    }

    /// <summary>A new variable, as the quantity in the problem's units that it stands for.</summary>
    private Expression Continuous(double lower, int power = 1)
    {
        double own = Unit(power);
        return 1 / own * Model.AddContinuous(lower, generous ? 1e7 * own : double.PositiveInfinity);
    }

    private double Unit(int power = 1) =>
        separately ? Math.Pow(10, (12 * random.NextDouble()) - 6) : Math.Pow(unit, power);

    private Expression Dot(double[] numbers) =>
        numbers.Zip(x).Aggregate(0 * x[0], (sum, p) => sum + (p.First * p.Second));
}
