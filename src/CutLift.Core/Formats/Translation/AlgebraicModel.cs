using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>A variable as LP and MPS files state it.</summary>
internal sealed record AlgebraicVariable(string Name, bool Integral, double Lower, double Upper)
{
    public bool IsBinary => this is { Integral: true, Lower: 0, Upper: 1 };

    /// <summary>Whether it may be 0 too, below its positive lower bound.</summary>
    public bool IsSemi { get; init; }
}

/// <summary>A row as LP and MPS files state it; at least one side is finite.</summary>
internal sealed record AlgebraicRow(string Name, Term[] Terms, Product[] Products, double Lower, double Upper)
{
    /// <summary>Where the row must hold, if it is an indicator's.</summary>
    public Literal? Condition { get; init; }
}

/// <summary>
/// A model restated for LP and MPS: names are safe and distinct, and the cone <c>a·x + Ω‖Dx − h‖ ≤ b</c> is
/// <c>y = Ω(Dx − h)</c>, <c>t = b − a·x ≥ 0</c> and <c>Σy² − t² ≤ 0</c>. Where multiplying by Ω would round,
/// it goes with t instead. The model's own variables come first, in their order.
/// </summary>
internal sealed class AlgebraicModel
{
    /// <summary>Most readers stop at 255 characters; this leaves room for the endings that are added here.</summary>
    private const int LongestName = 230;

    private readonly NameSet variableNames = new(), rowNames = new();
    private readonly Func<double, double, bool> holdsRange;

    /// <param name="model">The model.</param>
    /// <param name="clean">Turns a name into one that the format can hold.</param>
    /// <param name="holdsRange">Whether one linear row can have these two sides; if not, it is split.</param>
    public AlgebraicModel(Model model, Func<string, string> clean, Func<double, double, bool> holdsRange)
    {
        this.holdsRange = holdsRange;
        string[] names = variableNames.ClaimAll([.. model.Variables.Select(variable => variable.Name)], Clean);
        foreach (Variable variable in model.Variables)
        {
            RequireBelow(ModelDraft.InfiniteBound, "bound", variable.Name, variable.Lower, variable.Upper);
            Variables.Add(new(names[variable.Index], variable.IsIntegral, variable.Lower, variable.Upper));
        }

        names = rowNames.ClaimAll([.. model.Rows.Select(row => row.Name)], Clean);
        ObjectiveName = rowNames.Claim("obj");
        foreach ((Row row, string name) in model.Rows.Zip(names))
        {
            AddRow(row, name);
        }

        string Clean(string name, int index) => clean(name[..Math.Min(name.Length, LongestName)]);
    }

    public string ObjectiveName { get; }

    public List<AlgebraicVariable> Variables { get; } = [];

    public List<AlgebraicRow> Rows { get; } = [];

    public List<SosRow> Sets { get; } = [];

    /// <summary>Both formats store twice some of the objective's quadratic coefficients.</summary>
    public static double Twice(double coefficient) => double.IsFinite(2 * coefficient)
        ? 2 * coefficient
        : throw new UnwritableModelException("a quadratic coefficient this large");

    private static void RequireBelow(double infinite, string what, string name, params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (ModelDraft.Widen(value, infinite) != value)
            {
                throw new UnwritableModelException(
                    $"the {what} {NumberText.Format(value)} of {Words.Quote(name)}, which would be read as infinite");
            }
        }
    }

    private void AddRow(Row row, string name)
    {
        switch (row)
        {
            case LinearRow linear:
                AddRow(name, linear.Terms, [], linear.Lower, linear.Upper);
                break;
            case QuadraticRow quadratic:
                AddRow(name, quadratic.Terms, quadratic.Products, quadratic.Lower, quadratic.Upper);
                break;
            case ConeRow cone when cone.Norm.Length == 0 || cone.Scale == 0 || double.IsInfinity(cone.Upper):
                AddRow(name, cone.Terms, [], double.NegativeInfinity, cone.Upper);
                break;
            case ConeRow cone:
                AddCone(name, cone);
                break;
            case IndicatorRow indicator:
                AddIndicator(name, indicator);
                break;
            case SosRow set when set.Members.Length > set.Width:
                Sets.Add(new SosRow(name, set.Width, set.Members));
                break;
            case SosRow:
                break;
            case SemiRow semi:
                AddSemi(semi);
                break;
            default:
                throw UnwritableModelException.For(row);
        }
    }

    private void AddRow(
        string name, Term[] terms, Product[] products, double lower, double upper, Literal? condition = null)
    {
        RequireBelow(ModelDraft.InfiniteSide, "side", name, lower, upper);
        var row = new AlgebraicRow(name, terms, products, lower, upper) { Condition = condition };
        bool ranged = double.IsFinite(lower) && double.IsFinite(upper) && lower != upper;
        if (ranged && (products.Length > 0 || condition is not null || !holdsRange(lower, upper)))
        {
            Rows.Add(row with { Name = rowNames.Claim($"{name}_lo"), Upper = double.PositiveInfinity });
            Rows.Add(row with { Name = rowNames.Claim($"{name}_up"), Lower = double.NegativeInfinity });
        }
        else if (double.IsFinite(lower) || double.IsFinite(upper))
        {
            Rows.Add(row);
        }
    }

    private void AddCone(string name, ConeRow cone)
    {
        (double inside, double outside) = Affine.ScalesExactly(cone) ? (cone.Scale, 1.0) : (1.0, cone.Scale);
        List<Product> squares = Squares(name, cone, inside);
        int t = Define($"{name}_t", 0, cone.Terms, outside, cone.Upper);
        AddRow(name, [], [.. squares, new Product(t, t, -1)], double.NegativeInfinity, 0);
    }

    private List<Product> Squares(string name, ConeRow cone, double factor)
    {
        var squares = new List<Product>();
        foreach (NormEntry entry in cone.Norm)
        {
            Affine value = Affine.Of(entry).Times(factor);
            int y = Define($"{name}_y{squares.Count + 1}", double.NegativeInfinity, value.Terms, -1, -value.Constant);
            squares.Add(new Product(y, y, 1));
        }

        return squares;
    }

    /// <summary>The formats switch only linear rows, so a norm is bounded by a helper that always holds it.</summary>
    private void AddIndicator(string name, IndicatorRow indicator)
    {
        Row row = indicator.Consequence;
        Term[] terms = row.LinearTerms;
        if (row is ConeRow cone)
        {
            List<Product> squares = Squares(name, cone, 1);
            int t = Variables.Count;
            Variables.Add(new(variableNames.Claim($"{name}_t"), Integral: false, 0, double.PositiveInfinity));
            AddRow(rowNames.Claim($"{name}_norm"), [], [.. squares, new Product(t, t, -1)], double.NegativeInfinity, 0);
            terms = [.. terms, new Term(t, cone.Scale)];
        }

        AddRow(name, terms, [], row.Range.Lower, row.Range.Upper, indicator.Condition);
    }

    /// <summary>Other readers take only positive ranges, so a negative one goes to a helper that mirrors it.</summary>
    private void AddSemi(SemiRow semi)
    {
        AlgebraicVariable variable = Variables[semi.Variable];
        RequireBelow(ModelDraft.InfiniteBound, "bound", variable.Name, semi.Lower, semi.Upper);
        if (semi.Lower > 0)
        {
            Variables[semi.Variable] = variable with { Lower = semi.Lower, IsSemi = true };
        }
        else
        {
            int mirror = Define($"{variable.Name}_minus", -semi.Upper, [new Term(semi.Variable, 1)], 1, 0);
            Variables[mirror] = Variables[mirror] with { Upper = -semi.Lower, IsSemi = true };
        }
    }

    /// <summary>Adds a helper variable v and the row <c>terms + factor·v = side</c>.</summary>
    private int Define(string name, double lower, Term[] terms, double factor, double side)
    {
        int helper = Variables.Count;
        Variables.Add(new(variableNames.Claim(name), Integral: false, lower, double.PositiveInfinity));
        AddRow(rowNames.Claim($"{name}_def"), [.. terms, new Term(helper, factor)], [], side, side);
        return helper;
    }
}
