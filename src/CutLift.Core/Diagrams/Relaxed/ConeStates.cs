using System.Runtime.Intrinsics;
using CutLift.Modeling;

namespace CutLift.Diagrams.Relaxed;

/// <summary>
/// The paper's recursions RSOC and RSOC-K in one. The sums are <c>a·x</c>, the squares of the norm's entries that are
/// complete, and each entry <c>d·x − h</c> that is not. An entry with one variable goes straight into the squares, so
/// a diagonal row has the two sums of RSOC-K.
/// </summary>
internal sealed class ConeStates : RowStates
{
    private const int Linear = 0, Squares = 1, FirstEntry = 2;

    private readonly double scale;

    public ConeStates(ConeRow row, CancellationToken cancellationToken)
        : base(row, Order(row), double.NegativeInfinity, row.Upper)
    {
        scale = row.Scale;
        Dictionary<int, int> layerOf = LayerOfVariable();
        NormEntry[] byLayer =
        [
            .. row.Norm.Select(entry => new NormEntry(
                entry.Terms.Select(term => term with { Variable = layerOf[term.Variable] }), entry.Offset)),
        ];
        NormEntry[] norm = TriangularNorm.Of(byLayer, cancellationToken);
        NormEntry[] open = [.. norm.Where(entry => entry.Terms.Length > 1).OrderByDescending(LastLayer)];
        Allocate(FirstEntry, [.. open.Select(LastLayer)]);
        Start = [Interval.Of(0), Interval.Of(0), .. open.Select(entry => Interval.Of(-entry.Offset))];
        SetSteps(row.Terms.Select(term => term with { Variable = layerOf[term.Variable] }), norm, open);

        // The slopes of Ω·√(squares + Σ entry²) where half of the variables are 1. Only low ends cut arcs off.
        double typicalNorm = Math.Sqrt(norm.Sum(SquaredLength) / 2) + double.Epsilon;
        Weights =
        [
            Vector128.Create(1.0, 0),
            Vector128.Create(scale / (2 * typicalNorm), 0),
            .. open.Select(entry => Vector128.Create(scale * Math.Sqrt(SquaredLength(entry)) / (2 * typicalNorm))),
        ];

        // With small whole numbers the squares are exact, and a root is either exact or far from a whole number.
        double normSize = row.Norm.Sum(entry => entry.Terms.Sum(Magnitude) + Math.Abs(entry.Offset));
        double size = row.Terms.Sum(Magnitude) + (scale * normSize);
        bool exact = norm == byLayer && size < 1 << 24 && Feasibility.Allowance(row, row.Upper) == 0;
        double underflow = 1e-150 * scale;
        Margin = exact ? 0
            : normSize < 1e150 ? RoundingMargin(Variables.Length + row.Norm.Length, size) + underflow
            : double.NaN;
    }

    public override Interval Range(ReadOnlySpan<Interval> down, ReadOnlySpan<Interval> up)
    {
        Interval squares = down[Squares] + up[Squares];
        for (int k = FirstEntry; k < up.Length; k++)
        {
            squares += (down[k] + up[k]).Square();
        }

        Vector128<double> norm = Vector128.Sqrt(Vector128.Abs(squares.Ends));
        return down[Linear] + up[Linear] + new Interval(norm * Vector128.Create(scale, -scale));
    }

    protected override void Fold(Span<Interval> state, int sum, int value) => state[Squares] += state[sum].Square();

    private static int LastLayer(NormEntry entry) => entry.Terms[^1].Variable;

    private static double Magnitude(Term term) => Math.Abs(term.Coefficient);

    private static double SquaredLength(NormEntry entry) =>
        entry.Terms.Sum(term => term.Coefficient * term.Coefficient) + (entry.Offset * entry.Offset);

    private static int[] Order(ConeRow row)
    {
        Dictionary<int, double> weights = row.Support().ToDictionary(variable => variable, _ => 0.0);
        foreach (Term term in row.Norm.SelectMany(entry => entry.Terms))
        {
            weights[term.Variable] = double.Hypot(weights[term.Variable], row.Scale * term.Coefficient);
        }

        foreach (Term term in row.Terms)
        {
            weights[term.Variable] += Magnitude(term);
        }

        return HeaviestFirst(weights);
    }

    /// <summary>All terms here are indexed by layer.</summary>
    private void SetSteps(IEnumerable<Term> linear, NormEntry[] norm, NormEntry[] open)
    {
        foreach ((int layer, double coefficient) in linear)
        {
            Steps[(2 * layer) + 1][Linear] = Interval.Of(coefficient);
        }

        foreach (NormEntry entry in norm)
        {
            if (entry.Terms is [])
            {
                Start[Squares] += Interval.Of(entry.Offset).Square();
            }
            else if (entry.Terms is [(int layer, double coefficient)])
            {
                Steps[2 * layer][Squares] += Interval.Of(entry.Offset).Square();
                Steps[(2 * layer) + 1][Squares] += Interval.Of(coefficient - entry.Offset).Square();
            }
        }

        for (int k = 0; k < open.Length; k++)
        {
            foreach ((int layer, double coefficient) in open[k].Terms)
            {
                Steps[(2 * layer) + 1][FirstEntry + k] = Interval.Of(coefficient);
            }
        }
    }
}
