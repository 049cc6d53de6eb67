using CutLift.Modeling;
using static CutLift.Modeling.Expression;

namespace CutLift.Tests.Modeling;

public class ExpressionTests
{
    private readonly Model model = new();
    private readonly Variable x, y, z;

    public ExpressionTests() =>
        (x, y, z) = (model.AddBinary("x"), model.AddBinary("y"), model.AddContinuous(0, 9, "z"));

    [Fact]
    public void A_comparison_moves_variables_to_the_left_and_constants_to_the_right()
    {
        var row = (LinearRow)model.Add((2 * x) + 1 - (y / 2) <= 7 - z + (x * 5), "mix");
        Assert.Equal([new Term(0, -3), new Term(1, -0.5), new Term(2, 1)], row.Terms);
        Assert.Equal(("mix", double.NegativeInfinity, 6.0), (row.Name, row.Lower, row.Upper));
        Assert.Same(row, model.Rows[0]);
    }

    [Fact]
    public void Equalities_and_ranges_have_two_sides()
    {
        var equality = (LinearRow)model.Add(x == 1);
        var range = (LinearRow)model.AddBetween(2, x + z + 1, 5);
        Assert.Equal((1, 1, 1, 4), (equality.Lower, equality.Upper, range.Lower, range.Upper));
    }

    [Fact]
    public void Random_formulas_have_the_value_that_plain_arithmetic_gives() => Seeded.ForAll(200, random =>
    {
        double[] point = [random.Next(-3, 4), random.Next(-3, 4), random.Next(-3, 4)];
        List<(Expression Formula, double Value)> pool = [(x, point[0]), (y, point[1]), (z, point[2]), (2, 2)];
        for (int step = 0; step < 14; step++)
        {
            ((Expression a, double u), (Expression b, double v)) = (Any(), Any());
            int k = random.Next(-2, 4);
            pool.Add(random.Next(6) switch
            {
                0 => (a + b, u + v),
                1 => (a - b, u - v),
                2 => (k * a, k * u),
                3 => (-a / 4, -u / 4),
                4 when Flat(a).IsLinear && Flat(b).IsLinear => (a * b, u * v),
                _ => (Dot([k, 1], [a, b]), (k * u) + v),
            });
        }

        foreach ((Expression formula, double value) in pool.AsEnumerable().Reverse())
        {
            model.Minimize(formula);
            Assert.Equal(value, model.Objective.ValueAt(point), 1e-9);
        }

        (Expression, double) Any() => pool[random.Next(pool.Count)];
    });

    [Fact]
    public void A_million_terms_add_up_from_either_end()
    {
        Expression sum = 0;
        for (int i = 0; i < 500_000; i++)
        {
            sum += 2 * x;
            sum = y + sum;
        }

        Assert.Equal([new Term(0, 1e6), new Term(1, 5e5)], ((LinearRow)model.Add(sum <= 1)).Terms);
    }

    [Fact]
    public void A_shared_part_is_visited_once()
    {
        Expression sum = x + y;
        for (int i = 0; i < 200; i++)
        {
            sum += sum;
        }

        Assert.Equal(Math.Pow(2, 200), ((LinearRow)model.Add(sum <= 1)).Terms[1].Coefficient);
    }

    [Fact]
    public void Extending_an_expression_leaves_its_other_uses_alone()
    {
        Expression start = x + y, longer = start;
        var before = (LinearRow)model.Add(start <= 1);
        longer += z;
        model.Add(longer <= 1);
        Assert.Equal(before.Terms, ((LinearRow)model.Add(start <= 1)).Terms);
        Assert.Equal(2, before.Terms.Length);
    }

    [Fact]
    public void A_cone_may_be_written_in_either_direction()
    {
        Expression left = x + (2 * Norm(3 * x, (4 * y) - 1));
        foreach (Row row in new[] { model.Add(left <= z + 5), model.Add(z + 5 >= left), model.Add(z - left >= -5) })
        {
            var cone = (ConeRow)row;
            Assert.Equal([new Term(0, 1), new Term(2, -1)], cone.Terms);
            Assert.Equal((2, 5), (cone.Scale, cone.Upper));
            Assert.Equal([(3, 0), (4, 1)], cone.Norm.Select(entry => (entry.Terms[0].Coefficient, entry.Offset)));
        }
    }

    [Fact]
    public void Products_make_quadratic_rows()
    {
        var row = (QuadraticRow)model.Add((x + 2) * (y - z + 1) <= 4);
        Assert.Equal([new Product(0, 1, 1), new Product(0, 2, -1)], row.Products);
        Assert.Equal([new Term(0, 1), new Term(1, 2), new Term(2, -2)], row.Terms);
        Assert.Equal(2, row.Upper);
    }

    [Fact]
    public void Variables_compare_by_identity_and_serve_as_keys()
    {
        Variable same = x;
        Assert.True(x == same && x != y && x != null);
        Assert.Equal(2, new Dictionary<Variable, int> { [x] = 1, [y] = 2 }[y]);
    }

    [Fact]
    public void What_cannot_be_modelled_is_refused_with_its_cause_and_changes_nothing()
    {
        Variable stranger = new Model().AddBinary();
        model.AddBinary("item2");
        (string Cause, Action Attempt)[] faults =
        [
            ("not NaN", () => model.Add(double.NaN * x <= 1)),
            ("not Infinity", () => model.Add(x <= double.PositiveInfinity)),
            ("not NaN", () => Dot([1, double.NaN], [x, y])),
            ("overflows", () => model.Add(1e200 * (1e200 * x) <= 1)),
            ("no range", () => model.AddBetween(double.NaN, x, 1)),
            ("different models", () => _ = x + stranger),
            ("different models", () => _ = x * stranger),
            ("different models", () => Norm(x, stranger)),
            ("another model", () => model.Add(stranger <= 1)),
            ("another model", () => model.Maximize(stranger)),
            ("another model", () => model.AddRecursion([stranger], new EvenCount())),
            ("3 coefficients for 2", () => Dot([1, 2, 3], [x, y])),
            ("Only linear", () => _ = x * y * z),
            ("Only linear", () => _ = x * Norm(y)),
            ("not linear", () => Norm(x * y)),
            ("from above", () => model.Add(Norm(x, y) >= 1)),
            ("from above", () => model.Add(Norm(x, y) == 1)),
            ("from above", () => model.Add(Norm(x) - Norm(y) <= 1)),
            ("both a norm and a product", () => model.Add(Norm(x) + (x * y) <= 1)),
            ("reward a large norm", () => model.Maximize(Norm(x))),
            ("reward a large norm", () => model.Minimize(Norm(x) - Norm(y))),
            ("'z' of the recursion is not binary", () => model.AddRecursion([x, z], new EvenCount())),
            ("listed twice", () => model.AddRecursion([x, x], new EvenCount())),
            ("'item2'", () => model.AddBinaries(3, "item")),
        ];
        Assert.All(
            faults, fault => Assert.Contains(fault.Cause, Assert.Throws<ArgumentException>(fault.Attempt).Message));
        Assert.Throws<DivideByZeroException>(() => x / 0);
        Assert.Equal((4, 0), (model.Variables.Count, model.Rows.Count));
    }

    [Fact]
    public void A_recursion_is_a_constraint()
    {
        var parity = new Model();
        parity.AddRecursion(parity.AddBinaries(3), new EvenCount());
        Assert.Equal([0, 2, 2, 2], Enumeration.FeasiblePoints(parity).Select(point => point.Sum()));
    }

    private sealed class EvenCount : IRecursion<bool>
    {
        public bool Start => true;

        public bool TryDecide(bool state, int position, bool value, out bool following)
        {
            following = state ^ value;
            return true;
        }

        public bool Accepts(bool state) => state;
    }
}
