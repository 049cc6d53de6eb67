using CutLift.Modeling;
using static CutLift.Modeling.Expression;

namespace CutLift.Tests;

/// <summary>What else the helper t of a <see cref="HiddenCone"/> does, or one of its helpers y.</summary>
public enum Role
{
    None,
    SecondCone,
    SecondLink,
    UpperBound,
    LowerBound,
    BoundOnEntry,
    WholeValued,
    Cost,
    Reward,
    CostOnEntry,
    OtherRow,
    MayBeNegative,
}

/// <summary>
/// A random 0-1 cone <c>Ω‖Dx − h‖ ≤ b − a·x</c>, written with helpers in one of the ways that files do. Every helper
/// is a known function of x and of one number t, so the truth comes from trying each x with the few t that matter.
/// </summary>
internal sealed class HiddenCone
{
    public const int Binaries = 5;
    private const double Root2 = 1.414213562373095, HalfRoot2 = 0.7071067811865476, Infinity = double.PositiveInfinity;

    private readonly Random random;
    private readonly Role role;
    private readonly List<Func<double[], double, double>> helpers = [];
    private readonly Variable[] x;
    private readonly double level;

    public HiddenCone(Random random, Role role, Numbers numbers)
    {
        (this.random, this.role, level) = (random, role, random.Next(2, 16) + 0.5);
        x = Model.AddBinaries(Binaries);
        do
        {
            Row = RandomModels.Cone(random, Binaries, random.Next(2) == 0, numbers);
        }
        while (Row.Norm.Length == 0);

        int sign = random.Next(4) == 0 ? -1 : 1;
        double lower = role switch { Role.LowerBound => level, Role.MayBeNegative => -Infinity, _ => 0 };
        double upper = role == Role.UpperBound ? level : Infinity;
        Expression t = sign * Helper(
            sign > 0 ? lower : -upper, sign > 0 ? upper : -lower, (_, t) => sign * t, role == Role.WholeValued);
        Expression[] y = [.. Row.Norm.Select(Entry)];
        AddLink(t);
        AddCone(y, t);
        Expression objective = Dot(x.Select(_ => random.Next(-5, 20)), x);
        Model.Maximize(objective + AddRole(y[0], t));
    }

    public Model Model { get; } = new();

    public ConeRow Row { get; }

    public double Norm(double[] point) =>
        Row.Scale * Math.Sqrt(Row.Norm.Sum(entry => Math.Pow(ValueOf(entry, point), 2)));

    public double Room(double[] point) => Row.Upper - RandomModels.Dot(Row.Terms, point);

    /// <summary>The feasible points of the model with these binaries; a best one is among them.</summary>
    public IEnumerable<double[]> Completions(double[] point)
    {
        (double norm, double room) = (Norm(point), Room(point));
        double[] values =
            [norm, Math.Ceiling(norm), room, level, Math.Max(norm, SecondNorm(point)), Math.Min(-norm, room)];
        return values.Select(t => (double[])[.. point, .. helpers.Select(helper => helper(point, t))])
            .Where(full => Checker.Check(Model, full).Count == 0);
    }

    public double? Optimum() =>
        Enumeration.Cube(Binaries).SelectMany(Completions).Max(full => (double?)Model.Objective.ValueAt(full));

    private static double ValueOf(NormEntry entry, double[] point) =>
        RandomModels.Dot(entry.Terms, point) - entry.Offset;

    private static double SecondNorm(double[] point) => double.Hypot((7 * point[0]) + (2 * point[1]), 9 * point[2]);

    private Expression Linear(Term[] terms) => Sum(terms.Select(term => term.Coefficient * x[term.Variable]));

    private Variable Helper(double lower, double upper, Func<double[], double, double> value, bool whole = false)
    {
        helpers.Add(value);
        return whole ? Model.AddInteger(lower, upper) : Model.AddContinuous(lower, upper);
    }

    private Variable Defined(Expression formula, double lower = -Infinity, double upper = Infinity)
    {
        FlatExpression flat = Flat(formula);
        var function = new Objective(ObjectiveSense.Minimize, flat.Terms, flat.Constant, flat.Products);
        Func<double[], double, double>[] earlier = [.. helpers];
        int[] used = new QuadraticRow(null, flat.Terms, flat.Products, 0, 0).Support();
        Variable helper = Helper(lower, upper, (point, t) => function.ValueAt(
            [.. point, .. earlier.Select((value, k) => used.Contains(Binaries + k) ? value(point, t) : 0)]));
        int factor = random.Next(4) == 0 ? -3 : 1;
        Model.Add(factor * helper == factor * formula);
        return helper;
    }

    private Expression Entry(NormEntry entry, int place)
    {
        Expression formula = Linear(entry.Terms) - entry.Offset;
        return random.Next(5) switch
        {
            _ when place == 0 => Defined(formula, upper: role == Role.BoundOnEntry ? level - 6 : Infinity),
            0 => formula,
            1 => HalfRoot2 * Defined(Root2 * Defined(formula)),
            _ => Defined(formula),
        };
    }

    private void AddLink(Expression t)
    {
        Expression used = Linear(Row.Terms) + t;
        switch (random.Next(role == Role.WholeValued ? 1 : 0, 6))
        {
            case 0:
                Model.Add(used == Row.Upper);
                break;
            case 1:
                Model.Add(used + Helper(0, Infinity, (point, t) => Math.Max(0, Room(point) - t)) == Row.Upper);
                break;
            case 2:
                Model.Add(used + Helper(0, Infinity, (_, _) => 0) <= Row.Upper);
                break;
            case 3:
                Variable between = Helper(-Infinity, Infinity, (_, t) => t);
                Model.Add(t <= between);
                Model.Add(3 * (Linear(Row.Terms) + between) <= 3 * Row.Upper);
                break;
            default:
                Model.Add(used <= Row.Upper);
                break;
        }
    }

    private void AddCone(Expression[] y, Expression t)
    {
        double omega = Row.Scale;
        Expression squares = omega * omega * Sum(y.Select(entry => entry * entry));
        switch (random.Next(role == Role.MayBeNegative ? 2 : 7))
        {
            case 0:
                Model.Add(squares <= t * t, "cone");
                break;
            case 1:
                Model.AddBetween(0, (4 * t * t) - (4 * squares), Infinity, "cone");
                break;
            case 2:
                Model.Add(omega * Expression.Norm(y) <= t, "cone");
                break;
            case 3:
                Expression[] z = [.. y.Select(entry => Defined(Root2 * omega * entry))];
                (Variable u, Variable v) = (Defined(Root2 * t, 0), Defined(HalfRoot2 * t, 0));
                Model.Add(Expression.Norm([.. z, .. z, u - v]) <= u + v, "cone");
                break;
            case 4:
                Model.Add(squares <= 2 * Defined(t, 0) * Defined(t / 2, 0), "cone");
                break;
            case 5:
                Model.Add(squares <= Defined(-t, upper: 0) * Defined(-t, upper: 0), "cone");
                break;
            default:
                Model.Add(Defined(squares, 0) <= t * t, "cone");
                break;
        }
    }

    /// <summary>Gives the role's part of the objective.</summary>
    private Expression AddRole(Expression y, Expression t)
    {
        switch (role)
        {
            case Role.SecondCone:
                Model.Add(Expression.Norm((7 * x[0]) + (2 * x[1]), 9 * x[2]) <= t);
                break;
            case Role.SecondLink:
                Model.Add(t + (3 * x[0]) - (2 * x[3]) <= level);
                break;
            case Role.OtherRow:
                Variable spare = Helper(-Infinity, Infinity, (_, t) => level - t);
                Model.Add(t + spare <= level);
                return spare;
        }

        return role switch { Role.Cost => -t, Role.Reward => t, Role.CostOnEntry => y, _ => 0 };
    }
}
