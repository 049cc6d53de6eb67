using CutLift.Modeling;

namespace CutLift.Solving.Presolve.Disjunctions;

/// <summary>
/// States "where the switch is on, <c>f(x) ≤ b</c>" exactly, by ordinary rows. If the model's own bounds keep f under
/// <c>b + M</c> for an M of ordinary size, the row is <c>f(x) − M·off ≤ b</c>. Otherwise it is the product
/// <c>on·(f(x) − b) ≤ 0</c> of a <see cref="SwitchedRow"/>, which needs no bound.
/// </summary>
internal sealed class Implications(Model source, ExtendedModel extended)
{
    /// <summary>A larger M, in units of the row's numbers, would turn a binary's tolerance into real room.</summary>
    private const double LargestRatio = 1e5;

    /// <summary>Whole numbers up to here add up exactly.</summary>
    private const double LargestExact = 1e15;

    private readonly ImpliedBounds declared = new(source), implied = ImpliedBounds.Propagated(source);

    /// <param name="name">The name of the new rows, which are numbered if there are several.</param>
    /// <param name="condition">Where the row must hold.</param>
    /// <param name="row">A linear row or a cone, over the variables of the source.</param>
    /// <param name="unit">A size that is ordinary for the row, if its numbers do not tell.</param>
    public void Add(string name, Switch condition, Row row, double unit = 0)
    {
        Row[] sides = row is LinearRow linear
            ? [Below(linear.Terms, linear.Upper), Below(Term.Scaled(linear.Terms, -1), 0 - linear.Lower)]
            : [row];
        foreach (Row side in sides.Where(side => !IsIdle(side)))
        {
            AddSide(name, condition, side, unit);
        }

        // The most of a cone is a rounded root, so the row is left to judge that.
        bool IsIdle(Row side) => double.IsPositiveInfinity(side.Range.Upper)
            || (side is LinearRow && declared.Most(side) <= side.Range.Upper);
    }

    private static LinearRow Below(Term[] terms, double upper) => new(null, terms, double.NegativeInfinity, upper);

    private static Row With(string name, Row row, Term[] more, double upper) => row is ConeRow cone
        ? new ConeRow(name, [.. cone.Terms, .. more], cone.Scale, cone.Norm, upper)
        : new LinearRow(name, [.. row.LinearTerms, .. more], double.NegativeInfinity, upper);

    private void AddSide(string name, Switch condition, Row row, double unit)
    {
        Variable[] variables = Array.ConvertAll(row.Support(), j => source.Variables[j]);
        double upper = row.Range.Upper, most = implied.Most(row), excess = Math.Max(0, most - upper);
        bool isIntegral = Array.TrueForAll(variables, variable => variable.IsIntegral);
        bool isExact = isIntegral && Feasibility.Allowance(row, upper) == 0;

        // Whole numbers stay whole. In other rows, the rule forgives more than the noise that rounding leaves of 0.
        excess = isExact ? Math.Ceiling(row is ConeRow ? excess + (1e-12 * Math.Abs(most)) : excess)
            : excess <= 1e-12 * Math.Abs(upper) ? 0
            : excess;

        // Rows over binaries get diagrams, which are exact at any size.
        unit = Math.Max(unit, Math.Max(Math.Abs(upper), LargestCoefficient(row)));
        bool isBinary = Array.TrueForAll(variables, variable => variable.Kind == VariableKind.Binary);
        if (!(excess <= LargestRatio * unit) && !(isBinary && double.IsFinite(excess)))
        {
            AddUnbounded(name, condition.On, row, unit);
        }
        else if (condition.IsGivenByOn
            && (isExact ? excess + Math.Abs(upper) <= LargestExact : !isIntegral && most == 0))
        {
            // Elsewhere M must stay out of the side, since the feasibility rule forgives a share of that.
            extended.Add(With(name, row, [new Term(condition.On, excess)], upper + excess));
        }
        else
        {
            extended.Add(With(name, row, excess == 0 ? [] : Term.Scaled(condition.Off, -excess), upper));
        }
    }

    private static double LargestCoefficient(Row row) => row is ConeRow cone
        ? Math.Max(Largest(cone.Terms), cone.Scale * Largest(cone.Norm.SelectMany(entry => entry.Terms)))
        : Largest(row.LinearTerms);

    private static double Largest(IEnumerable<Term> terms) =>
        terms.Select(term => Math.Abs(term.Coefficient)).DefaultIfEmpty().Max();

    /// <summary>
    /// A cone gets a head, so that only linear rows are switched. An entry without ordinary bounds gets a copy that
    /// equals it where the switch is on, since its square would otherwise swamp SCIP's numbers where it is off.
    /// </summary>
    private void AddUnbounded(string name, int on, Row row, double unit)
    {
        Term[] terms = row.LinearTerms;
        if (row is ConeRow { Scale: > 0 } cone)
        {
            double room = Math.Max(0, cone.Upper + implied.Most(Below(Term.Scaled(terms, -1), 0)));
            double longest = room <= LargestRatio * unit ? 2 * room / cone.Scale : double.PositiveInfinity;
            NormEntry[] entries = [.. cone.Norm.Select(each => IsTame(each, cone.Scale) ? each : Copy(each, longest))];
            var norm = new ScaledNorm(cone.Scale, entries);
            int head = extended.AddHelper($"{name}_norm", false, 0, double.PositiveInfinity, x => norm.ValueAt(x));
            extended.Add(new ConeRow($"{name}_norm", [new Term(head, -1)], norm.Scale, norm.Entries, 0));
            terms = [.. terms, new Term(head, 1)];
        }

        extended.Add(new SwitchedRow(on, terms, row.Range.Upper).AsProduct(name));

        bool IsTame(NormEntry entry, double scale) =>
            implied.Most(new ConeRow(null, [], scale, [entry], 0)) <= Math.Sqrt(LargestRatio) * unit;

        NormEntry Copy(NormEntry entry, double longest)
        {
            int copy = extended.AddHelper(
                $"{name}_entry", false, -longest, longest, x => x[on] * (Term.Dot(entry.Terms, x) - entry.Offset));
            Term[] difference = [.. entry.Terms, new Term(copy, -1)];
            extended.Add(new SwitchedRow(on, difference, entry.Offset).AsProduct($"{name}_entry"));
            extended.Add(new SwitchedRow(on, Term.Scaled(difference, -1), -entry.Offset).AsProduct($"{name}_entry"));
            return new NormEntry([new Term(copy, 1)]);
        }
    }
}
