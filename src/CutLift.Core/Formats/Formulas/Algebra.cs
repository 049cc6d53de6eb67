using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>The operations on the formulas of one model. Each uses up its operands.</summary>
internal sealed class Algebra(ModelDraft draft)
{
    /// <summary>A product of two long sums is not multiplied out to more terms than this.</summary>
    private const long MostExpanded = 250_000;

    private const int HighestPower = 16;

    private long work;

    public List<Atom> Atoms { get; } = [];

    public Atom this[int index] => Atoms[~index];

    public bool Is(int index, AtomKind kind) => index < 0 && this[index].Kind == kind;

    public bool IsBinary(int index) => index >= 0 && draft[index] is { Integral: true, Lower: > -1, Upper: < 2 };

    /// <summary>Counts terms that are copied or made, since a short file can describe very many.</summary>
    public void Charge(long terms)
    {
        if ((work += terms) > InputLimits.NonZeros)
        {
            throw new FormulaException(FormattableString.Invariant(
                $"expressions that take the model past the limit of {InputLimits.NonZeros:N0} terms"));
        }
    }

    public Bounds RangeOf(int index) => index < 0 ? this[index].Range : new(draft[index].Lower, draft[index].Upper);

    public Bounds RangeOf(Formula formula)
    {
        var range = new Bounds(formula.Constant, formula.Constant);
        foreach ((int index, double coefficient) in formula.Terms)
        {
            range = range.Plus(RangeOf(index).Times(coefficient));
        }

        foreach ((int first, int second, double coefficient) in formula.Products)
        {
            Bounds product = first == second ? RangeOf(first).Squared() : RangeOf(first).Times(RangeOf(second));
            range = range.Plus(product.Times(coefficient));
        }

        // An end that has overflowed says nothing.
        return range is { Lower: < double.PositiveInfinity, Upper: > double.NegativeInfinity } ? range : Bounds.All;
    }

    /// <summary>The shorter goes into the longer, so that a long chain of sums takes linear time.</summary>
    public Formula Sum(Formula first, Formula second)
    {
        Charge(Math.Min(first.Size, second.Size));
        return first.Size >= second.Size ? first.Add(second, 1) : second.Add(first, 1);
    }

    public Formula Scaled(Formula formula, double factor, double divisor = 1)
    {
        Charge(formula.Size);
        return formula.Scale(factor, divisor);
    }

    public Formula Times(Formula first, Formula second)
    {
        if (first.IsConstant || second.IsConstant || Tidy(first).IsConstant || Tidy(second).IsConstant)
        {
            return first.IsConstant ? Scaled(second, first.Constant) : Scaled(first, second.Constant);
        }

        first = first.Products is [] ? first : Group(first);
        second = second.Products is [] ? second : Group(second);
        if (Formula.Ratio(first.Terms, second.Terms) is double ratio
            && Math.Abs(first.Constant - (ratio * second.Constant)) <= 1e-15 * Math.Abs(first.Constant)
            && second is not { Terms: [{ Variable: >= 0 }], Constant: 0 })
        {
            return Scaled(Square(second), ratio);
        }

        return Math.Min(first.Size, second.Size) > 1 && (long)first.Size * second.Size > MostExpanded
            ? Expanded(Group(first), Group(second))
            : Expanded(first, second);
    }

    public Formula Quotient(Formula numerator, Formula denominator)
    {
        if (!Tidy(denominator).IsConstant)
        {
            return Times(numerator, NewAtom(AtomKind.Reciprocal, Bounds.All, denominator));
        }

        return denominator.Constant != 0
            ? Scaled(numerator, 1, denominator.Constant)
            : throw new FormulaException("a division by 0");
    }

    public Formula Power(Formula formula, Formula exponent)
    {
        if (!Tidy(exponent).IsConstant)
        {
            return (Tidy(formula).IsConstant ? TryApply(p => Math.Pow(formula.Constant, p), exponent) : null)
                ?? throw FormulaException.Unsupported("a power with a variable exponent");
        }

        double power = exponent.Constant;
        return power switch
        {
            2 => Square(formula),
            1 => formula,
            0.5 => Root(formula),
            _ when TryApply(value => Math.Pow(value, power), formula) is Formula simple => simple,
            0 => new Formula(1),
            -0.5 or -1 or -2 => Quotient(new Formula(1), Power(formula, new Formula(-power))),
            > 2 and <= HighestPower when double.IsInteger(power) => WholePower(Group(formula), (int)power),
            _ => throw FormulaException.Unsupported($"the power {NumberText.Format(power)}"),
        };
    }

    /// <summary>The square of a sum stays whole, since it may turn out to be an entry of a norm.</summary>
    public Formula Square(Formula formula)
    {
        if (Tidy(formula).IsConstant)
        {
            return new Formula(formula.Constant * formula.Constant);
        }

        (int index, double factor) = Group(formula).Terms[0];
        if (Is(index, AtomKind.Root) && RangeOf(this[index].Argument).Lower >= 0)
        {
            return Scaled(this[index].Argument.Copy(), factor * factor);
        }

        return Is(index, AtomKind.Max) && this[index].Arguments is [Formula plus, Formula minus]
            && Tidy(plus.Copy().Add(minus, 1)) is { IsConstant: true, Constant: 0 }
                ? Scaled(Square(plus.Copy()), factor * factor)
                : new Formula().Add(new Product(index, index, factor * factor));
    }

    public Formula Root(Formula radicand)
    {
        if (Tidy(radicand).IsConstant)
        {
            return radicand.Constant >= 0
                ? new Formula(Math.Sqrt(radicand.Constant))
                : throw new FormulaException("the root of a negative number");
        }

        (double least, double most) = RangeOf(radicand);
        return NewAtom(AtomKind.Root, new(Math.Sqrt(Math.Max(0, least)), Math.Sqrt(Math.Max(0, most))), radicand);
    }

    public Formula Abs(Formula formula) => TryApply(Math.Abs, formula) ?? Max([formula, Scaled(formula.Copy(), -1)]);

    public Formula Min(Formula[] formulas) => Scaled(Max([.. formulas.Select(formula => Scaled(formula, -1))]), -1);

    /// <summary>Those that can never be the only largest are left out.</summary>
    public Formula Max(Formula[] formulas)
    {
        Bounds[] ranges = Array.ConvertAll(formulas, formula => RangeOf(Tidy(formula)));
        int best = ranges.Index().MaxBy(range => range.Item.Lower).Index;
        Formula[] rivals = [.. formulas.Where((_, k) => k == best || ranges[k].Upper > ranges[best].Lower)];
        var range = new Bounds(ranges[best].Lower, ranges.Max(own => own.Upper));
        bool isAbs = rivals is [_, _] && Tidy(rivals[0].Copy().Add(rivals[1], 1)) is { IsConstant: true, Constant: 0 };
        return rivals is [Formula only]
            ? only : NewAtom(AtomKind.Max, isAbs ? range with { Lower = 0 } : range, rivals);
    }

    /// <summary>Any function of a constant is one, and of one binary is linear. Null for other formulas.</summary>
    public Formula? TryApply(Func<double, double> function, Formula formula)
    {
        if (Tidy(formula).Size > 1 || formula.Products.Count > 0
            || !formula.Terms.TrueForAll(t => IsBinary(t.Variable)))
        {
            return null;
        }

        var line = new Formula(function(formula.Constant));
        formula.Terms.ForEach(term =>
            line.Add(term with { Coefficient = function(formula.Constant + term.Coefficient) - line.Constant }));
        return line.IsFinite ? line : null;
    }

    public Formula Tidy(Formula formula)
    {
        Charge(formula.Size);
        return formula.Tidy().IsFinite ? formula : throw new FormulaException("a number too large for a double");
    }

    private Formula Expanded(Formula first, Formula second)
    {
        Charge((long)first.Size * second.Size);
        var product = new Formula(first.Constant * second.Constant);
        foreach ((int i, double a) in first.Terms)
        {
            if (second.Constant != 0)
            {
                product.Add(new Term(i, a * second.Constant));
            }

            foreach ((int j, double b) in second.Terms)
            {
                product.Add(new Product(i, j, a * b));
            }
        }

        for (int k = 0; k < second.Terms.Count && first.Constant != 0; k++)
        {
            product.Add(new Term(second.Terms[k].Variable, first.Constant * second.Terms[k].Coefficient));
        }

        return product;
    }

    private Formula WholePower(Formula factor, int power) => power == 1 ? factor.Copy()
        : power % 2 == 0 ? Square(WholePower(factor, power / 2))
        : Times(WholePower(factor, power - 1), factor.Copy());

    /// <summary>A tidy formula as a multiple of one variable or atom.</summary>
    public Formula Group(Formula formula)
    {
        if (formula is { Size: 1, Constant: 0, Products: [Product pair] } && pair.Coefficient != 1)
        {
            return Group(new Formula().Add(pair with { Coefficient = 1 })).Scale(pair.Coefficient);
        }

        return formula is { Size: 1, Constant: 0, Products: [] }
            ? formula
            : NewAtom(AtomKind.Group, RangeOf(formula), formula);
    }

    private Formula NewAtom(AtomKind kind, Bounds range, params Formula[] arguments)
    {
        int depth = 1;
        foreach (Formula argument in arguments.Where(argument => argument.HasAtom))
        {
            argument.Terms.ForEach(term => Meet(term.Variable));
            argument.Products.ForEach(pair => Meet(pair.First));
            argument.Products.ForEach(pair => Meet(pair.Second));
        }

        if (depth > InputLimits.NonlinearDepth)
        {
            throw new FormulaException($"nonlinear parts nested deeper than the limit of {InputLimits.NonlinearDepth}");
        }

        Atoms.Add(new Atom(kind, arguments, range, depth));
        return Formula.Of(~(Atoms.Count - 1));

        void Meet(int index) => depth = Math.Max(depth, index < 0 ? this[index].Depth + 1 : 1);
    }
}
