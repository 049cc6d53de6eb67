using CutLift.Modeling;

namespace CutLift.Recovery;

/// <summary>A coefficient times one variable or, where <see cref="Second"/> is not −1, times two.</summary>
internal readonly record struct Monomial(int First, int Second, Rounded Coefficient)
{
    public bool IsProduct => Second >= 0;

    public long Key => ((long)First << 32) + Second + 1;
}

/// <summary>A function of degree two at most, whose coefficients know their rounding errors.</summary>
internal sealed class Polynomial
{
    /// <summary>Adds up repeats. What cancels is left out, and counted among the errors of the constant.</summary>
    public Polynomial(IEnumerable<Monomial> monomials, Rounded constant)
        : this(constant, [.. monomials])
    {
    }

    /// <summary>Takes the array for its own.</summary>
    private Polynomial(Rounded constant, Monomial[] all)
    {
        if (!AreInOrder(all))
        {
            Array.Sort(all, (left, right) => left.Key.CompareTo(right.Key));
        }

        int count = 0;
        for (int i = 0; i < all.Length;)
        {
            Monomial sum = all[i];
            while (++i < all.Length && all[i].Key == sum.Key)
            {
                sum = sum with { Coefficient = sum.Coefficient + all[i].Coefficient };
            }

            if (sum.Coefficient.IsZero)
            {
                constant += new Rounded(0, sum.Coefficient.Size);
            }
            else
            {
                all[count++] = sum;
            }
        }

        Monomials = count == all.Length ? all : all[..count];
        Constant = constant.IsZero ? new Rounded(0, constant.Size) : constant;
    }

    /// <summary>In the order of their variables.</summary>
    public Monomial[] Monomials { get; }

    public Rounded Constant { get; }

    public bool IsLinear => !Array.Exists(Monomials, monomial => monomial.IsProduct);

    public bool IsZero => Monomials.Length == 0 && Constant.Value == 0;

    /// <summary>The coefficients and the constant.</summary>
    public IEnumerable<Rounded> Numbers => Monomials.Select(monomial => monomial.Coefficient).Append(Constant);

    /// <summary>How far rounding may have moved the value at a 0-1 point.</summary>
    public double Error => Total(static number => number.Error);

    /// <summary>The most that the absolute value can be at a 0-1 point.</summary>
    public double Size => Total(static number => number.Size);

    public IEnumerable<int> Variables =>
        Monomials.Select(m => m.First).Concat(Monomials.Where(m => m.IsProduct).Select(m => m.Second));

    public Term[] Terms => Array.ConvertAll(
        IsLinear ? Monomials : Array.FindAll(Monomials, m => !m.IsProduct),
        m => new Term(m.First, m.Coefficient.Value));

    public Product[] Products =>
        [.. Monomials.Where(m => m.IsProduct).Select(m => new Product(m.First, m.Second, m.Coefficient.Value))];

    /// <summary>The coefficient of the variable on its own.</summary>
    public Rounded this[int variable]
    {
        get
        {
            foreach (Monomial monomial in Monomials)
            {
                if (monomial.First == variable && !monomial.IsProduct)
                {
                    return monomial.Coefficient;
                }
            }

            return default;
        }
    }

    public static Polynomial Of(Term[] terms, double constant, Product[]? products = null)
    {
        Monomial[] linear = Array.ConvertAll(terms, term => new Monomial(term.Variable, -1, term.Coefficient));
        return new(constant, products is null
            ? linear
            : [.. linear, .. Array.ConvertAll(products, p => new Monomial(p.First, p.Second, p.Coefficient))]);
    }

    public static Polynomial Sum(IReadOnlyList<Polynomial> parts) => new(
        parts.SelectMany(part => part.Monomials), parts.Aggregate((Rounded)0, (sum, part) => sum + part.Constant));

    public static Polynomial operator +(Polynomial a, Polynomial b) =>
        new(a.Constant + b.Constant, Merged(a.Monomials, b.Monomials));

    public static Polynomial operator -(Polynomial a, Polynomial b) => a + -b;

    public static Polynomial operator -(Polynomial a) => a.Map(number => -number);

    public static Polynomial operator *(Rounded factor, Polynomial a) => a.Map(number => factor * number);

    public static Polynomial operator /(Polynomial a, Rounded divisor) => a.Map(number => number / divisor);

    /// <summary>The product of two linear functions.</summary>
    public static Polynomial operator *(Polynomial a, Polynomial b) => new(
        a.Monomials.SelectMany(_ => b.Monomials, (x, y) => new Monomial(
                Math.Min(x.First, y.First), Math.Max(x.First, y.First), x.Coefficient * y.Coefficient))
            .Concat((a.Constant * b).Monomials).Concat((b.Constant * a).Monomials),
        a.Constant * b.Constant);

    public Polynomial Map(Func<Rounded, Rounded> change)
    {
        var changed = new Monomial[Monomials.Length];
        for (int i = 0; i < changed.Length; i++)
        {
            changed[i] = Monomials[i] with { Coefficient = change(Monomials[i].Coefficient) };
        }

        return new(change(Constant), changed);
    }

    /// <summary>Whether the coefficients and the constant all pass the test.</summary>
    public bool All(Predicate<Rounded> test)
    {
        foreach (Monomial monomial in Monomials)
        {
            if (!test(monomial.Coefficient))
            {
                return false;
            }
        }

        return test(Constant);
    }

    /// <summary>The value of the variable, which must occur only on its own, at which this function is zero.</summary>
    public Polynomial SolvedFor(int variable) => Without(variable) / -this[variable];

    /// <summary>Replaces a variable that occurs in no product.</summary>
    public Polynomial Substitute(int variable, Polynomial value) =>
        this[variable] is { Value: not 0 } coefficient ? Without(variable) + (coefficient * value) : this;

    /// <summary>The k for which this is k times the other, if there is one; neither may be constant.</summary>
    public Rounded? RatioTo(Polynomial other)
    {
        if (Monomials.Length == 0 || Monomials.Length != other.Monomials.Length)
        {
            return null;
        }

        Rounded ratio = Monomials[0].Coefficient / other.Monomials[0].Coefficient;
        return (this - (ratio * other)).Monomials.Length == 0 ? ratio : default(Rounded?);
    }

    public double ValueAt(double[] point) => Constant.Value
        + Monomials.Sum(m => m.Coefficient.Value * point[m.First] * (m.IsProduct ? point[m.Second] : 1));

    /// <summary>No 0-1 point gives more.</summary>
    public Rounded Most() => Extreme(1);

    /// <summary>No 0-1 point gives less.</summary>
    public Rounded Least() => Extreme(-1);

    private static bool AreInOrder(Monomial[] monomials)
    {
        for (int i = 1; i < monomials.Length; i++)
        {
            if (monomials[i - 1].Key > monomials[i].Key)
            {
                return false;
            }
        }

        return true;
    }

    private static Monomial[] Merged(Monomial[] a, Monomial[] b)
    {
        var merged = new Monomial[a.Length + b.Length];
        for (int i = 0, j = 0, k = 0; k < merged.Length; k++)
        {
            merged[k] = j == b.Length || (i < a.Length && a[i].Key <= b[j].Key) ? a[i++] : b[j++];
        }

        return merged;
    }

    private Rounded Extreme(int sign)
    {
        Rounded sum = Constant;
        foreach (Monomial monomial in Monomials)
        {
            sum = sign * monomial.Coefficient.Value > 0 ? sum + monomial.Coefficient : sum;
        }

        return sum;
    }

    private double Total(Func<Rounded, double> measure)
    {
        double sum = 0;
        foreach (Monomial monomial in Monomials)
        {
            sum += measure(monomial.Coefficient);
        }

        return sum + measure(Constant);
    }

    private Polynomial Without(int variable) => new(Constant, Array.FindAll(Monomials, m => m.First != variable));
}
