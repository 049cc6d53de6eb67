using CutLift.Cuts.Local;
using CutLift.Modeling;
using CutLift.Solving.State;

namespace CutLift.Solving.Rows;

/// <summary>
/// One square of a <see cref="SquareSum"/>: a column <c>w ≥ (c·x + y₀)²</c>, with the largest coefficient scaled to 1.
/// Where <c>c·x</c> only takes values on a grid, the chord between two neighbours cuts deeper than a tangent. Where no
/// coefficient is negative, a binary adds at least its own square.
/// </summary>
internal sealed class SquareHandler : RowHandler
{
    private const int FinestGrid = 64;

    private readonly Term[] terms;
    private readonly RowFixings fixings;
    private readonly double atZero, grid, blur;
    private readonly bool isMonotone;

    /// <param name="model">The model.</param>
    /// <param name="row">The cone.</param>
    /// <param name="free">c.</param>
    /// <param name="constant">y₀.</param>
    /// <param name="most">The most that the square can be in the row.</param>
    /// <param name="tools">What gives the column.</param>
    public SquareHandler(Model model, Row row, Term[] free, double constant, double most, RowTools tools)
        : this(model, row, free, constant, ColumnFor(free, constant, most, tools))
    {
    }

    private SquareHandler(Model model, Row row, Term[] free, double constant, Term value)
        : base(model, row, [.. free.Select(term => term.Variable), value.Variable])
    {
        double unit = LargestOf(free);
        Value = value;
        terms = Term.Scaled(free, 1 / unit);
        atZero = constant / unit;
        fixings = new RowFixings(Variables[..^1]);
        isMonotone = Array.TrueForAll(terms, term => term.Coefficient > 0);
        int parts = Enumerable.Range(1, FinestGrid).FirstOrDefault(count => OffGrid(count) < 1e-9);
        grid = parts == 0 ? 0 : 1.0 / parts;
        blur = (parts == 0 ? 0 : OffGrid(parts)) + (1e-13 * Math.Pow(terms.Length + Math.Abs(atZero), 2));

        double OffGrid(int count) =>
            terms.Sum(term => Math.Abs(term.Coefficient - (Math.Round(count * term.Coefficient) / count)));
    }

    private SquareHandler(SquareHandler other)
        : base(other.Model, other.Source, other.Variables)
    {
        (Value, terms, atZero) = (other.Value, other.terms, other.atZero);
        (grid, blur, isMonotone) = (other.grid, other.blur, other.isMonotone);
        fixings = new RowFixings(Variables[..^1]);
    }

    /// <summary>The square in the row's own units.</summary>
    public Term Value { get; }

    public override bool HasCuts => true;

    public override RowFixings Scope => fixings;

    public override bool Holds(ReadOnlySpan<double> point) => true;

    public override bool Propagate(Box box)
    {
        fixings.Read(box.Fixings);
        return true;
    }

    public override bool Separate(Box box, ReadOnlySpan<double> point, ReadOnlySpan<double> reducedCosts, CutBuffer cut)
    {
        // With y the sum over the free binaries, the square is y₀² + 2·y₀·y + y², and y² ≥ slope·y − lift.
        fixings.Read(box.Fixings);
        double constant = atZero, sum = 0;
        foreach ((int j, double coefficient) in terms)
        {
            constant += box.Fixings[j] == 1 ? coefficient : 0;
            sum += box.IsOpen(j) ? coefficient * point[j] : 0;
        }

        (double slope, double lift) = Chord(sum);
        for (int round = 0; round < 2 && isMonotone; round++)
        {
            (double flatter, double less) = Chord(SumUpTo(slope, box, point));
            if (Height(flatter, box, point) - less > Height(slope, box, point) - lift)
            {
                (slope, lift) = (flatter, less);
            }
        }

        cut.Start(Variables.Length, lift + blur - (constant * constant));
        foreach ((int j, double coefficient) in terms)
        {
            cut.Add(j, box.IsOpen(j) ? Rise(coefficient, slope) + (2 * constant * coefficient) : 0);
        }

        cut.Add(Value.Variable, -1);
        cut.Normalize(binaries: 0);
        return true;
    }

    public override void Weigh(ReadOnlySpan<double> point, Span<double> effects)
    {
        for (int i = 0; i < terms.Length; i++)
        {
            effects[i] = Math.Abs(terms[i].Coefficient);
        }

        effects[^1] = 0;
    }

    public override RowHandler Fork(RowTools tools) => new SquareHandler(this);

    /// <summary>The coefficient of the largest size, with its sign.</summary>
    private static double LargestOf(Term[] terms) => terms.MaxBy(term => Math.Abs(term.Coefficient)).Coefficient;

    private static Term ColumnFor(Term[] free, double constant, double most, RowTools tools)
    {
        double unit = Math.Pow(LargestOf(free), 2),
            reach = Math.Abs(constant) + free.Sum(term => Math.Abs(term.Coefficient));
        double upper = 1.001 * Math.Min(most, reach * reach) / unit;
        return new Term(tools.AddColumn(0, upper, point => Math.Pow(Term.Dot(free, point) + constant, 2) / unit), unit);
    }

    /// <summary>The line under y² on the grid that is highest at this y.</summary>
    private (double Slope, double Lift) Chord(double y)
    {
        double below = grid > 0 ? grid * Math.Floor(y / grid) : y;
        return ((2 * below) + grid, below * (below + grid));
    }

    /// <summary>A binary that is steeper than the line may stand apart, since <c>(c + y)² ≥ c² + y²</c>.</summary>
    private double Rise(double coefficient, double slope) =>
        coefficient * (isMonotone ? Math.Max(coefficient, slope) : slope);

    private double Height(double slope, Box box, ReadOnlySpan<double> point)
    {
        double height = 0;
        foreach ((int j, double coefficient) in terms)
        {
            height += box.IsOpen(j) ? Rise(coefficient, slope) * point[j] : 0;
        }

        return height;
    }

    private double SumUpTo(double slope, Box box, ReadOnlySpan<double> point)
    {
        double sum = 0;
        foreach ((int j, double coefficient) in terms)
        {
            sum += box.IsOpen(j) && coefficient <= slope ? coefficient * point[j] : 0;
        }

        return sum;
    }
}
