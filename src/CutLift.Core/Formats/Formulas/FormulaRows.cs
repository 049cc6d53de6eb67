using CutLift.Modeling;

namespace CutLift.Formats;

/// <summary>
/// Turns formulas into the rows and the objective of a model. A root of a sum of squares that is bounded from above
/// becomes a norm in place. Every other atom is left to <see cref="HelperColumns"/>.
/// </summary>
internal sealed class FormulaRows
{
    private readonly ModelDraft draft;
    private readonly Algebra algebra;
    private readonly HelperColumns helpers;

    public FormulaRows(ModelDraft draft, Algebra algebra, KnownSigns signs)
    {
        this.draft = draft;
        this.algebra = algebra;
        helpers = new HelperColumns(draft, algebra, signs, this);
    }

    public DerivedVariables? Derived => helpers.Derived;

    /// <summary>Adds the row, and those that define its helpers. The formula is used up.</summary>
    public void Add(string name, Formula formula, Bounds sides)
    {
        if (algebra.Tidy(formula).HasAtom && Quotient.Of(formula, algebra) is Quotient quotient)
        {
            AddMultipliedOut(name, quotient, sides.Plus(-formula.Constant));
        }
        else
        {
            AddWithoutQuotient(name, formula, formula.HasAtom ? Needed(sides, algebra.RangeOf(formula)) : sides);
        }
    }

    public Objective ObjectiveOf(string name, ObjectiveSense sense, Formula formula)
    {
        int sign = sense == ObjectiveSense.Minimize ? 1 : -1;
        ScaledNorm[] norms = TakeNorms(name, algebra.Tidy(formula), sign);
        Formula rest = helpers.Replace(name, formula, sign);
        return new Objective(sense, rest.Terms, rest.Constant, rest.Products) { Norms = norms };
    }

    /// <summary>A side that the bounds imply would only make the row harder, as in <c>0 ≤ a·x + ‖Dx‖ ≤ b</c>.</summary>
    private static Bounds Needed(Bounds sides, Bounds range) =>
        range.Lower >= sides.Lower && double.IsFinite(sides.Upper) ? Bounds.AtMost(sides.Upper)
        : range.Upper <= sides.Upper && double.IsFinite(sides.Lower) ? Bounds.AtLeast(sides.Lower)
        : sides;

    private void AddMultipliedOut(string name, Quotient quotient, Bounds sides)
    {
        (Formula numerator, Formula denominator, int[] notAllZero) = quotient;
        if (double.IsFinite(sides.Upper))
        {
            Bounds zero = sides.Lower == sides.Upper ? new Bounds(0, 0) : Bounds.AtMost(0);
            Add(name, numerator.Copy().Add(denominator, -sides.Upper), zero);
        }

        if (double.IsFinite(sides.Lower) && sides.Lower != sides.Upper)
        {
            Add(name, numerator.Add(denominator, -sides.Lower), Bounds.AtLeast(0));
        }

        if (notAllZero.Length > 0)
        {
            draft.AddRow($"{name}_defined", notAllZero.Select(j => new Term(j, 1)), null, 1, double.PositiveInfinity);
        }
    }

    private void AddWithoutQuotient(string name, Formula formula, Bounds sides)
    {
        if (!formula.HasAtom || sides.Lower == sides.Upper)
        {
            AddPolynomial(name, helpers.Replace(name, formula, 0), sides);
            return;
        }

        if (double.IsFinite(sides.Upper))
        {
            AddSide(name, formula.Copy(), sides.Upper, mayFork: true);
        }

        if (double.IsFinite(sides.Lower))
        {
            AddSide(name, formula.Scale(-1), -sides.Lower, mayFork: true);
        }
    }

    /// <summary>Adds <c>formula ≤ upper</c>. A lone maximum forks it into a row for each argument.</summary>
    private void AddSide(string name, Formula formula, double upper, bool mayFork)
    {
        List<Term> maxima = formula.Terms.FindAll(t => t.Coefficient > 0 && algebra.Is(t.Variable, AtomKind.Max));
        if (mayFork && maxima is [Term max])
        {
            formula.Terms.Remove(max);
            foreach (Formula argument in algebra[max.Variable].Arguments)
            {
                AddSide(name, algebra.Tidy(formula.Copy().Add(argument, max.Coefficient)), upper, mayFork: false);
            }

            return;
        }

        bool isLinear = formula.Products is [];
        ScaledNorm[] norms = isLinear ? TakeNorms(name, formula, 1) : [];
        if (norms is [] && isLinear && formula.Terms is [Term root] && algebra.Is(root.Variable, AtomKind.Root)
            && (upper - formula.Constant) / root.Coefficient is >= 0 and < 1e150 and double limit)
        {
            AddSquared(name, algebra[root.Variable].Argument, limit, isUpper: root.Coefficient > 0);
            return;
        }

        Formula rest = helpers.Replace(name, formula, 1);
        if (norms is [])
        {
            AddPolynomial(name, rest, Bounds.AtMost(upper));
        }
        else
        {
            draft.AddNorms(name, rest.Terms, norms, upper - rest.Constant);
        }
    }

    /// <summary>
    /// A root that is compared with a number needs no helper. The rule's least size of 1 must not loosen it.
    /// </summary>
    private void AddSquared(string name, Formula radicand, double limit, bool isUpper)
    {
        double scale = Radicands.ScaleToOne(limit * limit), side = scale * limit * limit;
        Add(name, radicand.Copy().Scale(scale), isUpper ? Bounds.AtMost(side) : Bounds.AtLeast(side));
        if (isUpper)
        {
            helpers.RequireDefined(name, radicand);
        }
    }

    private void AddPolynomial(string name, Formula formula, Bounds sides)
    {
        (double lower, double upper) = sides.Plus(-formula.Constant);
        if (!formula.IsFinite || lower == double.PositiveInfinity || upper == double.NegativeInfinity)
        {
            throw new FormulaException("a number too large for a double");
        }

        draft.AddRow(name, formula.Terms, formula.Products, lower, upper);
    }

    /// <summary>Takes the norms whose factors have this sign out of a formula.</summary>
    private ScaledNorm[] TakeNorms(string name, Formula formula, int sign)
    {
        var norms = new List<ScaledNorm>();
        formula.Terms.RemoveAll(term =>
        {
            if (sign * term.Coefficient <= 0 || !algebra.Is(term.Variable, AtomKind.Root)
                || Radicands.AsSquares(algebra[term.Variable].Argument, algebra) is not List<Formula> entries)
            {
                return false;
            }

            norms.Add(new ScaledNorm(term.Coefficient, [.. entries.Select(entry => EntryOf(name, entry))]));
            return true;
        });
        return [.. norms];
    }

    private NormEntry EntryOf(string name, Formula entry)
    {
        Formula plain = algebra.Tidy(entry).HasAtom ? helpers.Replace(name, entry, algebra.RangeOf(entry).Sign) : entry;
        return new NormEntry(plain.Terms, 0 - plain.Constant);
    }
}
