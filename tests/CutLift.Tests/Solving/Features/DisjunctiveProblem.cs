using CutLift.Modeling;
using CutLift.Solving;
using static CutLift.Modeling.Expression;

namespace CutLift.Tests.Solving.Features;

/// <summary>
/// A random model with a set, a semi-continuous variable and indicators, over variables that may be free. Its truth
/// comes from trying every choice, each as a model that has none of those.
/// </summary>
internal sealed class DisjunctiveProblem(int seed)
{
    private const int Members = 3, Choices = 2 * 2 * 2 * Members;

    /// <summary>The model with its continuous variables multiplied by a number.</summary>
    public Model InUnits(double unit) => Build(choice: null, unit)!;

    /// <summary>Infinite if the model is unbounded, and null if it is infeasible.</summary>
    public double? Optimum() => Enumerable.Range(0, Choices).Select(choice => Build(choice, 1)).OfType<Model>()
        .Select(model => Solver.Solve(model, new SolveOptions { Method = "scip" }))
        .Max(result => result.Status == SolveStatus.Unbounded ? double.PositiveInfinity : result.Objective);

    private Model? Build(int? choice, double unit)
    {
        var random = new Random(seed);
        var model = new Model();
        int width = random.Next(1, 3), window = (choice ?? 0) / 8;
        bool[] on = [.. Enumerable.Range(0, 3).Select(bit => ((choice >> bit) & 1) == 1)];
        if (window + width > Members)
        {
            return null;
        }

        Variable[] z = [.. on[..2].Select(one => choice is null ? model.AddBinary() : Fixed(one ? 1 : 0))];
        Variable[] members = [.. Enumerable.Range(0, Members).Select(Member)];
        Expression[] x = [.. members.Append(Semi()).Select(each => each / (each.IsIntegral ? 1 : unit))];
        if (choice is null)
        {
            _ = width == 1 ? model.AddSos1(members) : model.AddSos2(members);
        }

        for (int k = random.Next(3); k > 0; k--)
        {
            model.Add(Linear() + (random.Next(-5, 6) * z[0]) <= random.Next(2, 20));
        }

        for (int k = 0; k < 4; k++)
        {
            Constraint row = random.Next(6) switch
            {
                0 => Linear() == random.Next(-3, 9),
                1 => Linear() + (0.5 * z[random.Next(2)]) >= random.Next(-9, 3),
                2 => Norm(x.Select(each => (random.Next(1, 3) * each) - 1)) <= random.Next(4, 15) + 0.5,
                3 => Sum(x) <= random.Next(12),
                _ => Linear() <= random.Next(12),
            };
            _ = choice is null ? model.AddIndicator(z[k / 2], k % 2 == 1, row)
                : on[k / 2] == (k % 2 == 1) ? model.Add(row)
                : null;
        }

        model.Maximize(Linear() + Dot([random.Next(-9, 9), random.Next(-9, 9)], z));
        return model;

        Variable Fixed(double value) => model.AddContinuous(value, value);

        Expression Linear() => Dot(x.Select(_ => random.Next(-2, 5)), x);

        double Reach() => random.Next(8) switch { < 2 => double.PositiveInfinity, 2 => 3e5, _ => random.Next(4, 10) };

        Variable Plain(bool integral, double lower, double upper) =>
            integral ? model.AddInteger(lower, upper) : model.AddContinuous(unit * lower, unit * upper);

        Variable Member(int place)
        {
            (bool integral, double lower, double upper) = (random.Next(4) == 0, -Reach(), Reach());
            lower = random.Next(2) == 0 ? 0 : lower;
            return choice is null || (place >= window && place < window + width)
                ? Plain(integral, lower, upper)
                : Fixed(0);
        }

        Variable Semi()
        {
            (bool integral, double lower, double upper) = (random.Next(3) == 0, 2.5, Reach());
            (lower, upper) = random.Next(4) == 0 ? (-upper, -lower) : (lower, upper);
            return choice is not null ? (on[2] ? Plain(integral, lower, upper) : Fixed(0))
                : integral ? model.AddSemiInteger(lower, upper)
                : model.AddSemiContinuous(unit * lower, unit * upper);
        }
    }
}
