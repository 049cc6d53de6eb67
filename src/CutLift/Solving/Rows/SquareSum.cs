using CutLift.Diagrams.Exact;
using CutLift.Modeling;

namespace CutLift.Solving.Rows;

/// <summary>
/// <c>‖Dx − h‖ ≤ r</c> over many binaries, as a sum of squares under r². The square of an entry with one binary is
/// linear,
/// and every other square gets a column of the LP. Cuts on each square alone add up to far more than tangents of the
/// sum.
/// </summary>
internal sealed class SquareSum(Model model, ConeRow row, LinearForm sum) : RowHandler(model, row, [])
{
    /// <summary>A narrower row soon gets a diagram.</summary>
    private const int FewestVariables = 40;

    /// <summary>The least share of the entries that must be linear, or else the LP only grows.</summary>
    private const double LeastLinearShare = 0.2;

    public static bool Takes(Model model, Row row)
    {
        if (row is not ConeRow { Scale: > 0, Norm.Length: >= FewestVariables } cone || !double.IsFinite(cone.Upper)
            || FreeTerms(model, cone.Terms).Length > 0 || !BinaryRow.IsBinary(model, row))
        {
            return false;
        }

        int shared = cone.Norm.Count(entry => FreeTerms(model, entry.Terms).Length > 1);
        return shared > 0 && shared <= (1 - LeastLinearShare) * cone.Norm.Length;
    }

    public static IEnumerable<RowHandler> Create(Model model, Row row, RowTools tools)
    {
        var cone = (ConeRow)row;
        double rounding = 1e-13 * RowNumbers.Of(row).Size;
        double room = cone.Upper + Feasibility.Allowance(row, cone.Upper) + rounding - FixedSum(model, cone.Terms);
        double most = Math.Pow(Math.Max(0, room) / cone.Scale, 2), upper = most;
        (List<Term> terms, List<RowHandler> handlers) = ([], []);
        foreach (NormEntry entry in cone.Norm)
        {
            Term[] free = FreeTerms(model, entry.Terms);
            double atZero = FixedSum(model, entry.Terms) - entry.Offset;
            if (free.Length > 1)
            {
                var square = new SquareHandler(model, row, free, atZero, most, tools);
                terms.Add(square.Value);
                handlers.Add(square);
            }
            else
            {
                upper -= atZero * atZero;
                terms.AddRange(free.Select(
                    term => term with { Coefficient = term.Coefficient * (term.Coefficient + (2 * atZero)) }));
            }
        }

        upper += 1e-12 * (most + most - upper);
        var sum = new LinearForm(Term.Collect(terms), double.NegativeInfinity, upper, LinearProgram.NoHandler);
        return [.. handlers, new SquareSum(model, cone, sum)];
    }

    /// <summary>The row's diagram handler has the last word.</summary>
    public override bool Holds(ReadOnlySpan<double> point) => true;

    public override void Relax(LinearProgram program) => program.Add(sum.Terms, sum.Lower, sum.Upper);

    public override RowHandler Fork(RowTools tools) => this;

    private static Term[] FreeTerms(Model model, Term[] terms) =>
        Array.FindAll(terms, term => !model.Variables[term.Variable].IsFixed);

    private static double FixedSum(Model model, Term[] terms) =>
        terms.Sum(term => model.Variables[term.Variable] is { IsFixed: true } held ? term.Coefficient * held.Lower : 0);
}
