using CutLift.Diagrams;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Structures.Dense;

/// <summary>
/// A model's rows and profit as forms in signs. Every point that the feasibility rule accepts satisfies them, rounding
/// included. Threads share it, since it never changes.
/// </summary>
internal sealed class LiftedModel
{
    /// <summary>A form's side gives way by this share of its length, so that no multiplier grows without end.</summary>
    private const double Interior = 1e-6;

    private readonly Incumbent incumbent;
    private readonly Form profit;
    private readonly Term[] profits;
    private readonly double constant, least;

    /// <exception cref="OperationCanceledException">The solve was stopped.</exception>
    public LiftedModel(Model model, Incumbent incumbent, CancellationToken stop)
    {
        Model = model;
        this.incumbent = incumbent;
        Size = model.Variables.Count + 1;
        Head = Head.Of(model);
        foreach (Row row in model.Rows.Where(row => Head is null || !row.Support().Contains(Head.Column)))
        {
            Add(row, stop);
        }

        profit = new Form(Size);
        Term[] all = Term.Collect(incumbent.Profits.Select((value, j) => new Term(j, value)));
        least = all.Sum(term => Math.Min(
                term.Coefficient * model.Variables[term.Variable].Lower,
                term.Coefficient * model.Variables[term.Variable].Upper))
            + incumbent.Products.Sum(pair => Math.Min(0, pair.Coefficient));
        least -= 1 + (1e-9 * Math.Abs(least));
        if (Head is null)
        {
            profits = all;
            profit.Add(all, incumbent.Products, 1);
            return;
        }

        // The constant has room for the rounding in the net profits, and in a head that is worked out.
        double price = Head.Price(incumbent.Profits);
        double magnitude = Form.MagnitudeOf(all, price * (RowNumbers.Of(Head.Cone).Size + Math.Abs(Head.Cone.Upper)));
        profits = Head.NetProfits(incumbent.Profits);
        constant = (price * Head.Cone.Upper) + (1e-15 * Size * magnitude);
        profit.AddNorm(Head.Cone.Norm, -Math.Pow(price * Head.Cone.Scale, 2), stop);
    }

    public Model Model { get; }

    public int Size { get; }

    public Head? Head { get; }

    public List<Slab> Slabs { get; } = [];

    public List<Form> Forms { get; } = [];

    /// <summary>The profit that a point must reach to matter. Without a solution, every point reaches it.</summary>
    public double Level => Math.Max(incumbent.Cutoff, least);

    public Goal GoalAt(double level)
    {
        if (Head is null)
        {
            return new Goal(profit, isLinear: incumbent.Products.Length == 0);
        }

        var form = new Form(Size);
        double offset = constant - level + (1e-15 * Math.Abs(level));
        form.Add(profit);
        form.AddSquare(profits, offset, 1);
        double leastRoom = Slab.RangeOf(profits).Least + offset - (1e-12 * Form.MagnitudeOf(profits, offset));
        return new HeadGoal(form, level, leastRoom)
        {
            Sign = Slab.Of(profits, -offset, double.PositiveInfinity, Size),
        };
    }

    /// <summary>A side moved out by what the rule allows, and again for the rounding in the rule's own sum.</summary>
    private static double Widened(Row row, double side, int sign)
    {
        double rounding = 1e-12 * (RowNumbers.Of(row).Size + Math.Abs(side));
        return double.IsFinite(side) ? side + (sign * ((2 * Feasibility.Allowance(row, side)) + rounding)) : side;
    }

    private void Add(Row row, CancellationToken stop)
    {
        double lower = Widened(row, row.Range.Lower, -1), upper = Widened(row, row.Range.Upper, 1);
        if (row is QuadraticRow quadratic)
        {
            AddSide(quadratic, 1, upper);
            AddSide(quadratic, -1, -lower);
            return;
        }

        // For a cone, this is the sign that squaring forgets.
        (double leastSum, double mostSum) = Slab.RangeOf(row.LinearTerms);
        if (lower > leastSum || upper < mostSum)
        {
            Slabs.Add(Slab.Of(row.LinearTerms, lower, upper, Size));
        }

        if (row is ConeRow { Scale: > 0, Norm.Length: > 0 } cone && double.IsFinite(upper))
        {
            var form = new Form(Size);
            form.AddNorm(cone.Norm, cone.Scale * cone.Scale, stop);
            form.AddSquare(cone.Terms, -upper, -1);
            Keep(form, 0);
        }
    }

    private void AddSide(QuadraticRow row, int sign, double side)
    {
        if (double.IsFinite(side))
        {
            var form = new Form(Size);
            form.Add(row.Terms, row.Products, sign);
            Keep(form, side);
        }
    }

    private void Keep(Form form, double side)
    {
        form.Side = side + form.Error + (Interior * Math.Sqrt(Vectors.Dot(form.Matrix.All, form.Matrix.All)));
        Forms.Add(form);
    }
}
